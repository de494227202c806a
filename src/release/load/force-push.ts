/** Keeps a release from publishing again the commits that a force push has removed from the remote. */
import { listCommitsOldestFirst } from '../../git/commits';
import { listPastCommitsNotIn } from '../../git/reflog';
import { listRemoteRefs } from '../../git/remote';
import { shortId } from '../../history/commits';
import { InputError } from '../../text/errors';
import { plural } from '../../text/strings';
import type { ReleaseState } from '../state';
import { fetchBranchTip } from './release-branch';

interface PushedBranch {
  remote: string;
  name: string;
  /** Its commit on each URL that the remote pushes to. The clone has to have these commits. */
  tips: string[];
}

/** The commits of HEAD that the remote-tracking branch once had, and that `tip` lacks. The oldest comes first. */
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

/** The git commands that put the user's own commits on `tip`, without the removed ones. */
function describeDropping({ checkout }: ReleaseState, tip: string, removed: string[]): string {
  const own = listCommitsOldestFirst(checkout.root, checkout.head, tip).filter(({ id }) => !removed.includes(id));
  const withoutMerges = own.filter(({ parents }) => parents.length < 2).map(({ id }) => shortId(id));
  if (withoutMerges.length === own.length)
    return `"git rebase --onto ${shortId(tip)} ${shortId(removed.at(-1) ?? '')}"`;
  // After a merge of the remote's branch, that rebase would apply the remote's commits a second time.
  const reset = `"git reset --keep ${shortId(tip)}"`;
  return withoutMerges.length === 0 ? reset : `${reset} and "git cherry-pick ${withoutMerges.join(' ')}"`;
}

/** Throws if HEAD has commits that the remote's branch once had, and lost by a force push. */
export function requireNoForcePush(state: ReleaseState, branch: PushedBranch): void {
  const { remote, name, tips } = branch;
  const { branches } = state.repository.readRefs();
  if (!branches.some((each) => `${each.remote}/${each.name}` === `${remote}/${name}`)) return;
  const pushedAgain = new Set(tips.flatMap((tip) => listRemovedCommits(state, branch, tip)));
  if (pushedAgain.size === 0) return;

  // A URL that is only for pushing can be a mirror that is behind. The commits are removed only if the fetch URL lacks them too.
  const tip = fetchTipOfFetchUrl(state, branch) ?? tips[0] ?? '';
  const removed = listRemovedCommits(state, branch, tip);
  if (!removed.some((id) => pushedAgain.has(id))) return;
  throw new InputError(
    [
      `a force push has taken ${plural(removed.length, 'commit')} off ${name} on "${remote}", and this release would undo that (git log ${shortId(tip)}..${shortId(removed.at(-1) ?? '')}).`,
      `To drop the same here, run ${describeDropping(state, tip, removed)}. If a changelog has entries for what you drop, delete them and commit.`,
      'If the force push was a mistake, push the branch first.',
    ].join('\n'),
  );
}
