/** Keeps a release from publishing again the commits that a force push has removed from the remote. */
import { listCommitsOldestFirst } from '../../git/commits';
import { readCommits } from '../../git/log';
import { listPastCommitsNotIn } from '../../git/reflog';
import { listRemoteRefs } from '../../git/remote';
import { InputError } from '../../text/errors';
import { describeRemovedCommits } from '../drop-commits';
import type { ReleaseState } from '../state';
import { fetchBranchTip } from './release-branch';

interface PushedBranch {
  remote: string;
  name: string;
  /** Its commit on each URL that the remote pushes to. The clone has to have these commits. */
  tips: string[];
}

/** The commits of HEAD that the remote-tracking branch once had, and that `tip` lacks. */
function listRemovedCommits({ checkout }: ReleaseState, { remote, name }: PushedBranch, tip: string): string[] {
  const { root, head } = checkout;
  if (tip === head) return [];
  const past = listPastCommitsNotIn(root, `refs/remotes/${remote}/${name}`, tip);
  if (past.size === 0) return [];
  return listCommitsOldestFirst(root, head, tip).flatMap(({ id }) => (past.has(id) ? [id] : []));
}

/** The commit of the branch on the URL that the remote fetches from, which need not be one that it pushes to. */
function fetchTipOfFetchUrl({ checkout, remotes }: ReleaseState, { remote, name }: PushedBranch): string | undefined {
  const refs = remotes.find(({ address }) => address === remote) ?? listRemoteRefs(checkout.root, remote);
  const commit = refs.branches.get(name);
  return commit !== undefined && fetchBranchTip(checkout.root, { name, commit, remote: refs }) ? commit : undefined;
}

/** Throws if HEAD has commits that the remote's branch once had, and has no more. */
export async function requireNoForcePush(state: ReleaseState, branch: PushedBranch): Promise<void> {
  const { remote, name, tips } = branch;
  const { root, head } = state.checkout;
  const { branches } = state.repository.readRefs();
  if (!branches.some((each) => `${each.remote}/${each.name}` === `${remote}/${name}`)) return;
  const pushedAgain = new Set(tips.flatMap((tip) => listRemovedCommits(state, branch, tip)));
  if (pushedAgain.size === 0) return;

  // A URL that is only for pushing can be a mirror that is behind. So the fetch URL has to lack the commits too.
  const tip = fetchTipOfFetchUrl(state, branch) ?? tips[0] ?? '';
  const removedIds = listRemovedCommits(state, branch, tip);
  if (!removedIds.some((id) => pushedAgain.has(id))) return;
  const commits = await readCommits(root, { tips: [head], after: tip });
  throw new InputError(
    describeRemovedCommits({
      remote,
      branch: name,
      head,
      tip,
      removed: commits.filter(({ id }) => removedIds.includes(id)),
      own: commits.filter(({ id }) => !removedIds.includes(id)),
      hasSeveralUrls: tips.length > 1,
    }),
  );
}
