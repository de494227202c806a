/** Fetches from `origin` what a CI job's clone lacks. actions/checkout fetches only one commit by default. */
import { tryOrUndefined } from '../text/errors';
import { isShallow, findMergeBase, listCommitsOldestFirst, requireHead, resolveCommit } from './commits';
import { listRemoteRefs, type RemoteRefs } from './remote';
import { runGit } from './run';
import { ignoringUserSettings } from './user-settings';

const DEEPENING_STEPS = ['--deepen=50', '--deepen=1000', '--unshallow'];

function fetchFromOrigin(root: string, options: string[], commits: string[]): boolean {
  return runGit(root, [...ignoringUserSettings('fetch'), '--quiet', ...options, '--', 'origin', ...commits]).ok;
}

function listOriginRefs(root: string): RemoteRefs | undefined {
  return tryOrUndefined(() => listRemoteRefs(root, 'origin'));
}

/** Returns the commit with this id, after fetching it if the clone lacks it. */
export function fetchCommit(root: string, id: string | undefined): string | undefined {
  if (id === undefined || !/^[0-9a-f]{40,64}$/.test(id)) return undefined;
  const present = resolveCommit(root, id);
  if (present) return present;
  // A depth would make a full clone shallow.
  const depth = isShallow(root) ? ['--depth=1'] : [];
  return fetchFromOrigin(root, depth, [id]) ? resolveCommit(root, id) : undefined;
}

/** Fetches the commit of the remote's tag `tag` or, if it has no such tag, of its branch `branch`. */
export function fetchTagOrBranch(root: string, tag: string, branch: string): string | undefined {
  const refs = listOriginRefs(root);
  return fetchCommit(root, refs?.tags.find(({ name }) => name === tag)?.commit ?? refs?.branches.get(branch));
}

export function fetchBranch(root: string, name: string): string | undefined {
  return (
    resolveCommit(root, `refs/remotes/origin/${name}`) ?? fetchCommit(root, listOriginRefs(root)?.branches.get(name))
  );
}

export function readDefaultBranch(root: string): string | undefined {
  return listOriginRefs(root)?.defaultBranch;
}

/** Deepens the history of HEAD and of `others` until `find` has an answer, or there is no more to fetch. */
export function deepenUntil<T>(root: string, others: string[], find: () => T | undefined): T | undefined {
  let found = find();
  for (const step of DEEPENING_STEPS) {
    if (found !== undefined || !isShallow(root)) break;
    // If an earlier step of the job has committed, the remote does not have HEAD, so the second try leaves that out.
    const fetched =
      fetchFromOrigin(root, [step], [requireHead(root), ...others]) || fetchFromOrigin(root, [step], others);
    if (!fetched) break;
    found = find();
  }
  return found;
}

export function fetchMergeBase(root: string, commit: string): string | undefined {
  return deepenUntil(root, [commit], () => findMergeBase(root, commit));
}

/** Fetches the commits of HEAD that `base` lacks. It returns whether a shallow clone has all of them now, and lacked some before. */
export function fetchCommitsSince(root: string, base: string): boolean {
  const hasAll = (): true | undefined =>
    listCommitsOldestFirst(root, requireHead(root), base).every(({ parents }) => parents.length > 0) || undefined;
  return isShallow(root) && !hasAll() && !!deepenUntil(root, [base], hasAll);
}
