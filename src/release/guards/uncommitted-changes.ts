import type { CommitFacts } from '../facts';
import { ALL_ROUTES, stop, stopForErrors, type Guard } from './guard';

const UNCOMMITTED = 'this file has uncommitted changes. Commit them, or stash them to keep them out of the release.';
const HIDDEN =
  'this file has uncommitted changes that "git status" does not show. Run "git update-index --no-assume-unchanged" and "git update-index --no-skip-worktree" on it, then commit or stash them.';

export const uncommittedChanges: Guard<CommitFacts> = {
  id: 'uncommitted-changes',
  routes: ALL_ROUTES,
  help: 'A file that the release reads or edits is not committed. Run `git add FILE` and `git commit`, or set the changes aside with `git stash --include-untracked`.',
  check: ({ uncommitted }) =>
    stopForErrors(uncommitted.flatMap(({ file, isHidden }) => stop(isHidden ? HIDDEN : UNCOMMITTED, { file }))),
  wrong: { 'Commit them': { uncommitted: [{}] }, 'does not show': { uncommitted: [{ isHidden: true }] } },
};
