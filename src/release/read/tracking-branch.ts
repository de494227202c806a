/** Finds the remote-tracking branch of the branch that a release goes into. Its reflog shows what that branch once had. */
import { listCommitsNotIn, listPastTips } from '../../git/reflog';
import type { RemoteBranch } from '../removed-commits';
import type { ReleaseState } from '../state';
import { findFetchRemote } from './destination';
import { makeBranchTest } from './release-branch';

interface TrackingBranch extends RemoteBranch {
  /** The commit of the branch when it was last fetched. */
  commit: string;
}

export function trackingRef({ remote, name }: RemoteBranch): string {
  return `refs/remotes/${remote}/${name}`;
}

export function findTrackingBranch({ repository }: ReleaseState, branch: RemoteBranch): TrackingBranch | undefined {
  // The name of a remote can have a slash, so the two names are compared together.
  const found = repository
    .readRefs()
    .branches.find(({ remote, name }) => remote && trackingRef({ remote, name }) === trackingRef(branch));
  return found && { ...branch, commit: found.commit };
}

/**
 * For a release that pushes nothing: the branch of `--branch`, or else the checked-out one if that is a release branch.
 * For the branch of a pull request, it is the release branch that has had the most of its commits.
 */
export function findBaseBranch(state: ReleaseState, branchOption: string | undefined): TrackingBranch | undefined {
  const { repository, checkout } = state;
  const { root, head, branch: current } = checkout;
  const remote = findFetchRemote(repository, current);
  if (remote === undefined) return undefined;
  if (branchOption !== undefined) return findTrackingBranch(state, { remote, name: branchOption });

  const isReleaseBranch = makeBranchTest(state, current);
  const candidates = repository
    .readRefs()
    .branches.filter((branch) => branch.remote === remote && isReleaseBranch(branch.name))
    .sort((a, b) => Number(b.isDefault) - Number(a.isDefault))
    .map(({ name, commit }) => ({ remote, name, commit }));
  const own = candidates.find(({ name }) => name === current);
  if (own || candidates.length < 2) return own ?? candidates[0];
  const counts = candidates.map(
    (branch) => listCommitsNotIn(root, [head], listPastTips(root, trackingRef(branch))).size,
  );
  return candidates[counts.indexOf(Math.min(...counts))];
}
