export const TOO_SHALLOW =
  'this clone is shallow, and lacks the history that is needed. Run "git fetch --unshallow --tags", or check out with fetch-depth: 0.';
