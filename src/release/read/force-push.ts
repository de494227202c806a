/** Keeps a release from publishing again the commits that a force push has removed from the remote. */
import { isAncestor, listCommitsOldestFirst } from '../../git/commits';
import { readCommits } from '../../git/log';
import { listCommitsNotIn, listPastTips } from '../../git/reflog';
import { listRemoteRefs, type RemoteRefs } from '../../git/remote';
import { InputError } from '../../text/errors';
import { describeKeepingOrDropping, type RemoteBranch, type RemovedCommits } from '../removed-commits';
import type { ReleaseState } from '../state';
import { fetchBranchTip } from './release-branch';
import { findTrackingBranch, trackingRef } from './tracking-branch';

/** The commits of HEAD that the remote-tracking branch once had, and that `tip` lacks. */
function listRemovedIds({ checkout }: ReleaseState, branch: RemoteBranch, tip: string): string[] {
  const { root, head } = checkout;
  if (tip === head) return [];
  const past = listCommitsNotIn(root, listPastTips(root, trackingRef(branch)), [tip]);
  if (past.size === 0) return [];
  return listCommitsOldestFirst(root, head, tip).flatMap(({ id }) => (past.has(id) ? [id] : []));
}

/** The remote's answer from the URL that it fetches from, which need not be one that it pushes to. */
function askFetchUrl({ checkout, remotes }: ReleaseState, remote: string): RemoteRefs {
  return remotes.find(({ address }) => address === remote) ?? listRemoteRefs(checkout.root, remote);
}

function fetchTip(root: string, remote: RemoteRefs | undefined, name: string): string | undefined {
  const commit = remote?.branches.get(name);
  return commit !== undefined && fetchBranchTip(root, { name, commit, remote }) ? commit : undefined;
}

/** It returns `undefined` if HEAD has no commit that the branch has lost on its way to `tip`. */
async function readRemovedCommits(
  state: ReleaseState,
  branch: RemoteBranch,
  tip: string,
  refs: RemoteRefs | undefined,
): Promise<RemovedCommits | undefined> {
  const { root, head, branch: current } = state.checkout;
  const removedIds = new Set(listRemovedIds(state, branch, tip));
  if (removedIds.size === 0) return undefined;
  const commits = await readCommits(root, { tips: [head], after: tip });
  const localBranches = state.repository.readRefs().branches.filter(({ remote }) => !remote);
  const localBase = localBranches.find(({ name }) => name === branch.name && name !== current)?.commit;
  return {
    branch,
    head,
    tip,
    removed: commits.filter(({ id }) => removedIds.has(id)),
    own: commits.filter(({ id }) => !removedIds.has(id)),
    publishedTags: refs?.tags.flatMap(({ name, commit }) => (removedIds.has(commit) ? [name] : [])) ?? [],
    localBranches,
    isInLocalBase:
      commits.some(({ id }) => id === localBase) && [...removedIds].some((id) => isAncestor(root, id, localBase ?? '')),
  };
}

/**
 * For a release that pushes its branch: throws if HEAD has commits that the remote's branch once had, and has no more.
 * `tips` has the commit of the branch on each URL that the remote pushes to. The clone has to have these commits.
 */
export async function requireNoForcePush(state: ReleaseState, branch: RemoteBranch, tips: string[]): Promise<void> {
  if (!findTrackingBranch(state, branch)) return;
  const pushedAgain = new Set(tips.flatMap((tip) => listRemovedIds(state, branch, tip)));
  if (pushedAgain.size === 0) return;

  // A URL that is only for pushing can be a mirror that is behind. So the fetch URL has to lack the commits too.
  const refs = askFetchUrl(state, branch.remote);
  const tip = fetchTip(state.checkout.root, refs, branch.name) ?? tips[0] ?? '';
  const facts = await readRemovedCommits(state, branch, tip, refs);
  if (!facts?.removed.some(({ id }) => pushedAgain.has(id))) return;
  throw new InputError(
    describeKeepingOrDropping(facts, 'run "git pull --no-rebase", then "git push"', tips.length > 1),
  );
}
