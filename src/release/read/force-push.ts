/** Reads from the reflog of the remote-tracking branch which commits of HEAD a force push has removed from the remote. */
import { listCommitsOldestFirst } from '../../git/commits';
import { readCommits } from '../../git/log';
import { listCommitsNotIn, listPastTips } from '../../git/reflog';
import { listRemoteRefs } from '../../git/remote';
import { branchName } from '../choose/destination';
import type { Clone, ForcePush, RemoteFacts } from '../facts';
import { fetchBranchTip } from './fetch';

/** The commits of HEAD that `trackingRef` once had, and that `tip` lacks. */
function listRemovedIds({ root, head }: Clone, trackingRef: string, tip: string): string[] {
  if (tip === head) return [];
  const past = listCommitsNotIn(root, listPastTips(root, trackingRef), [tip]);
  if (past.size === 0) return [];
  return listCommitsOldestFirst(root, head, tip).flatMap(({ id }) => (past.has(id) ? [id] : []));
}

export async function fetchForcePush(facts: RemoteFacts): Promise<ForcePush | undefined> {
  const { clone, push, remotes } = facts;
  if (push?.ref === undefined) return undefined;
  const name = branchName(push.ref);
  // The name of a remote can have a slash, so the two names are compared together.
  const isTracked = clone.branches.some(
    (each) => each.remote && `${each.remote}/${each.name}` === `${push.remote}/${name}`,
  );
  // In a shallow clone, a branch that is only ahead can look as if it had lost commits.
  const canCompare = push.tips.every(
    (tip) => tip.isInHead || (!clone.isShallow && fetchBranchTip(facts, { ...tip, name })),
  );
  const trackingRef = `refs/remotes/${push.remote}/${name}`;
  const pushedAgain =
    isTracked && canCompare ? push.tips.flatMap(({ commit }) => listRemovedIds(clone, trackingRef, commit)) : [];
  if (pushedAgain.length === 0) return undefined;

  // A URL that is only for pushing can be a mirror that is behind. So the fetch URL has to lack the commits too.
  const remote = remotes.find(({ address }) => address === push.remote) ?? listRemoteRefs(clone.root, push.remote);
  const commit = remote.branches.get(name);
  const tip = commit && fetchBranchTip(facts, { name, commit, remote }) ? commit : push.tips[0]?.commit;
  const removedIds = new Set(tip && listRemovedIds(clone, trackingRef, tip));
  if (!tip || !pushedAgain.some((id) => removedIds.has(id))) return undefined;
  const commits = await readCommits(clone.root, { tips: [clone.head], after: tip });
  return {
    tip,
    removed: commits.filter(({ id }) => removedIds.has(id)),
    own: commits.filter(({ id }) => !removedIds.has(id)),
  };
}
