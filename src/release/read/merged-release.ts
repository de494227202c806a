/** For `--finish`: checks that a release branch of the remote has merged the release, and still holds it. */
import { isAncestor, listFirstParents } from '../../git/commits';
import { pullRequestNumbers } from '../../history/messages';
import { InputError } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { findDifferences, findTakenBack } from '../compare';
import type { ReleaseState } from '../state';
import { loadCommitContents } from './committed-packages';
import {
  describePullRequestBranch,
  fetchBranchTip,
  listKnownBranches,
  makeBranchTest,
  type CommittedRelease,
  type KnownBranch,
} from './release-branch';
import { describeDroppingLocalCommits } from './remote-branch';

interface MergedRelease extends CommittedRelease {
  /** The commit that the release branch has to hold. */
  commit: string;
  /** The packages as that commit has them. */
  packages: EditablePackage[];
  /** The user has chosen the commit with `--commit`. */
  isChosen: boolean;
}

/** Someone else can have reverted or corrected the release since this clone last pulled. */
function requireBranchStillHolds(state: ReleaseState, branch: KnownBranch, release: MergedRelease): void {
  const { repository, checkout } = state;
  const { version, packages, isChosen } = release;
  if (!branch.remote || (!isChosen && isAncestor(repository.root, branch.commit, checkout.head))) return;
  const differences = findDifferences(packages, loadCommitContents(repository, branch.commit).packages, version);
  const takenBack = findTakenBack(differences, version);
  if (takenBack)
    throw new InputError(
      `the remote branch ${branch.name} no longer holds ${version} of ${takenBack.name}, so the release was taken back. Pull, and make a new release if you still want to.`,
    );
  const [edited] = differences.filter((each) => each.hasOtherSection);
  if (edited && !isChosen)
    throw new InputError(
      `on the remote branch ${branch.name}, the section of ${version} in ${edited.name} has changed. Pull, then run this again.`,
    );
}

/** In a fork, the pull request is merged on another remote than the one that `git push` goes to. */
function requireNotOnlyOnOtherRemote(
  { repository, checkout, destination }: ReleaseState,
  release: MergedRelease,
): void {
  if (!destination) return;
  const holder = repository
    .readRefs()
    .branches.filter(({ name, remote }) => name === checkout.branch && remote && remote !== destination.remote)
    .find(({ commit }) => isAncestor(checkout.root, release.commit, commit));
  if (!holder?.remote) return;
  throw new InputError(
    `${release.version} is merged on "${holder.remote}", but its tag would go to "${destination.remote}", which lacks the release. To push to "${holder.remote}", run "git config branch.${holder.name}.pushRemote ${holder.remote}", then run this again.`,
  );
}

/** For `--finish`, which pushes no branch: a release branch of the remote has to hold the release. It returns its name. */
export function requireMerged(state: ReleaseState, branchOption: string | undefined, release: MergedRelease): string {
  const { root, branch: current } = state.checkout;
  const { version, commit, isChosen } = release;
  // With --no-push, the clone's own branches count, since they are pushed later.
  const view = state.destination ? state : { ...state, remotes: [] };
  const all = listKnownBranches(view);
  const isReleaseBranch =
    branchOption === undefined ? makeBranchTest(view, current, release) : (name: string) => name === branchOption;
  const releaseBranches = all
    .filter(({ name }) => isReleaseBranch(name))
    .sort((a, b) => Number(b.name === current) - Number(a.name === current));

  // On any other branch than the release branch, HEAD can lack what the review changed after the merged release commit.
  const holdsRelease = (branch: KnownBranch): boolean =>
    fetchBranchTip(root, branch) &&
    (isChosen || branch.name === current
      ? isAncestor(root, commit, branch.commit)
      : listFirstParents(root, branch.commit).includes(commit));
  const holder = releaseBranches.find(holdsRelease);
  if (holder) {
    requireBranchStillHolds(state, holder, release);
    return holder.name;
  }

  const hasCurrentBranch = (branches: KnownBranch[]): boolean => branches.some(({ name }) => name === current);
  if (
    current !== undefined &&
    branchOption === undefined &&
    hasCurrentBranch(all) &&
    !hasCurrentBranch(releaseBranches)
  )
    throw new InputError(describePullRequestBranch(version, current));
  requireNotOnlyOnOtherRemote(state, release);
  const message = `the commit of ${version} is not on the remote branch${branchOption ? ` ${branchOption}` : ''}. Merge its pull request, pull the branch that it went into, then run this there.`;
  const upstream = releaseBranches.find(({ name, remote }) => remote && name === current);
  const isFromPullRequest = !!release.landing && pullRequestNumbers(release.landing).length > 0;
  if (isChosen || isFromPullRequest || !upstream || !fetchBranchTip(root, upstream)) throw new InputError(message);
  // A release commit can have been made on this branch before it went into a pull request. A squash or a rebase then
  // puts a copy of it on the remote, and pulling does not remove the original.
  throw new InputError(`${message}\nIf it is merged already: ${describeDroppingLocalCommits(state, upstream)}`);
}
