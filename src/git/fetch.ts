/** Gets from `origin` what a clone lacks. actions/checkout fetches one commit by default. */
import { resolveCommit, isShallow, findMergeBase, requireHead } from './commits';
import { runGit, tryGit } from './run';

const DEEPER = ['--deepen=50', '--deepen=1000', '--unshallow'];

function fetchCommits(root: string, options: string[], commits: string[]): boolean {
  const quietly = ['--quiet', '--no-tags', '--no-recurse-submodules'];
  return runGit(root, ['fetch', ...quietly, ...options, '--', 'origin', ...commits]).ok;
}

/** The commit with this id, fetched if need be. */
export function fetchCommit(root: string, id: string | undefined): string | undefined {
  if (id === undefined || !/^[0-9a-f]{40,64}$/.test(id)) return undefined;
  const present = resolveCommit(root, id);
  // A depth would make a full clone shallow.
  return (
    present ?? (fetchCommits(root, isShallow(root) ? ['--depth=1'] : [], [id]) ? resolveCommit(root, id) : undefined)
  );
}

/** The commit that the first of `refs` to exist on the remote has there. */
export function fetchRef(root: string, ...refs: string[]): string | undefined {
  const lines = (tryGit(root, ['ls-remote', '--', 'origin', ...refs]) ?? '').split('\n');
  const ids = new Map(lines.map((line) => [line.split('\t')[1], line.split('\t')[0]]));
  return fetchCommit(root, refs.map((ref) => ids.get(ref)).find(Boolean));
}

export function fetchBranch(root: string, name: string): string | undefined {
  return resolveCommit(root, `refs/remotes/origin/${name}`) ?? fetchRef(root, `refs/heads/${name}`);
}

export function readDefaultBranch(root: string): string | undefined {
  const known = tryGit(root, ['ls-remote', '--symref', '--', 'origin', 'HEAD']) ?? '';
  return /^ref: refs\/heads\/(\S+)\tHEAD$/m.exec(known)?.[1];
}

/** Deepens the history of HEAD and of `others` until `find` has an answer, or there is no more to get. */
export function deepenUntil<T>(root: string, others: string[], find: () => T | undefined): T | undefined {
  let found = find();
  for (const option of DEEPER) {
    if (found !== undefined || !isShallow(root)) break;
    // The remote does not have a HEAD that an earlier step committed.
    if (!fetchCommits(root, [option], [requireHead(root), ...others]) && !fetchCommits(root, [option], others)) break;
    found = find();
  }
  return found;
}

export function fetchMergeBase(root: string, commit: string): string | undefined {
  return deepenUntil(root, [commit], () => findMergeBase(root, commit));
}
