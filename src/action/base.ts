/** Finds the commit that a pull request or a push is compared with, and fetches it if the clone is too shallow. */
import { commitOf, isShallow, runGit, tryGit } from '../host/git';
import { readWith } from '../host/read';
import { RunError } from '../text/errors';
import { parseJson } from '../text/json';

interface Event {
  before?: string;
  pull_request?: { base?: { sha?: string }; head?: { sha?: string } };
  merge_group?: { base_sha?: string };
}

function present(root: string, commit: string): boolean {
  if (commitOf(root, commit)) return true;
  // A depth would make a full clone shallow.
  const depth = isShallow(root) ? ['--depth=1'] : [];
  return (
    runGit(root, ['fetch', '--quiet', '--no-tags', ...depth, '--', 'origin', commit]).ok && !!commitOf(root, commit)
  );
}

/** Nothing where there is no base, as on a schedule or the first push of a branch. */
export function findBase(root: string, env: NodeJS.ProcessEnv): string | undefined {
  const event = (env.GITHUB_EVENT_PATH ? (readWith(env.GITHUB_EVENT_PATH, parseJson) ?? {}) : {}) as Event;
  const request = event.pull_request;
  if (!request && !env.GITHUB_EVENT_NAME?.startsWith('pull_request')) {
    const before = event.merge_group?.base_sha ?? event.before;
    return before && /^[0-9a-f]*[1-9a-f][0-9a-f]*$/.test(before) && present(root, before) ? before : undefined;
  }
  // The first parent of GitHub's merge commit is exact, while the event's base can be older. A shallow commit still names its parents.
  const header = (tryGit(root, ['cat-file', 'commit', 'HEAD']) ?? '').split('\n\n')[0] ?? '';
  const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, id]) => id);
  const isMergeRef = parents.length === 2 && commitOf(root, 'HEAD') !== request?.head?.sha;
  const base = isMergeRef ? parents[0] : request?.base?.sha;
  if (base && present(root, base)) return base;
  throw new RunError(
    'the base of the pull request is not in the clone, and cannot be fetched. Give actions/checkout "fetch-depth: 2".',
  );
}
