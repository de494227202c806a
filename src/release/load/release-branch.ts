/** The test, the same for every route, that a tag goes on a release branch and that the remote has that branch's release. */
import { versionKey } from '../../changelog/version';
import {
  isAncestor,
  listCommitsOldestFirst,
  listFirstParents,
  readCommitterEmail,
  resolveCommit,
} from '../../git/commits';
import type { Commit } from '../../git/log';
import { fetchObject, type RemoteRefs } from '../../git/remote';
import { shortId } from '../../history/commits';
import { makeReleaseBranchTest } from '../../history/load/release-branches';
import { isCatchUpMerge, pullRequestNumbers } from '../../history/messages';
import type { Reporter } from '../../host/reporter';
import { InputError } from '../../text/errors';
import { plural } from '../../text/strings';
import type { EditablePackage } from '../../workspace/editable';
import { findDifferences, findTakenBack } from '../compare';
import { findPackageTags, type ReleaseState, type RepositoryState } from '../state';
import { loadCommitContents } from './committed-packages';
import { findFetchRemote, findPushRemote } from './destination';
import { requireNoForcePush } from './remote-branch';

interface KnownBranch {
  name: string;
  commit: string;
  /** It is `undefined` if no remote was asked, and the branch is as the clone has it. */
  remote?: RemoteRefs;
}

function listKnownBranches({ repository, remotes }: RepositoryState): KnownBranch[] {
  if (remotes.length === 0) return repository.readRefs().branches.map(({ name, commit }) => ({ name, commit }));
  return remotes.flatMap((remote) => [...remote.branches].map(([name, commit]) => ({ name, commit, remote })));
}

function fetchBranchTip(root: string, { name, commit, remote }: KnownBranch): boolean {
  return !remote || fetchObject(root, remote, `refs/heads/${name}`, commit);
}

/** The branches of the remotes that were asked, and those that the clone has from further remotes, such as a fork's upstream. */
function listOtherBranches(state: RepositoryState, branch: string): KnownBranch[] {
  const { repository, remotes } = state;
  const asked = new Set([findFetchRemote(repository, branch), findPushRemote(repository, branch)]);
  const ofFurtherRemotes = repository
    .readRefs()
    .branches.flatMap(({ name, commit, remote }) => (remote && !asked.has(remote) ? [{ name, commit }] : []));
  const all = [...listKnownBranches(state), ...(remotes.length > 0 ? ofFurtherRemotes : [])];
  return all.filter(({ name }) => name !== branch);
}

/** Whether it is certain that none of `branches` has the release before `version`. */
function lackPreviousRelease(state: RepositoryState, branches: KnownBranch[], version: string | undefined): boolean {
  const { root } = state.repository;
  const previous = findPackageTags(state).find((tag) => tag.version !== versionKey(version ?? ''));
  if (branches.length === 0) return true;
  if (!previous?.reached) return false;
  return branches.every(({ commit }) => resolveCommit(root, commit) && !isAncestor(root, previous.commit, commit));
}

/** Whether the remote can have branches that are not known here, as in a clone made with `--single-branch`. */
function mayLackBranches({ repository, remotes }: RepositoryState, branch: string): boolean {
  const refspecs = repository.readGitConfig().get(`remote.${findFetchRemote(repository, branch)}.fetch`);
  return remotes.length === 0 && refspecs !== undefined && !refspecs.some((refspec) => refspec.includes('*'));
}

/** Whether a forge such as GitHub made this commit, when it merged or squashed a pull request. */
function isMergeByForge(root: string, commit: Commit): boolean {
  if (pullRequestNumbers(commit).length === 0) return false;
  return commit.parents.length > 1 || readCommitterEmail(root, commit.id) === 'noreply@github.com';
}

/** A release that is committed already. `landing` is the commit that brought it into the checked-out branch. */
interface CommittedRelease {
  version: string;
  landing?: Commit;
}

/**
 * Whether tags and merges show that releases are made from a branch. The branch of a pull request, like that of a
 * feature, shares the previous release with the branch that it goes into.
 */
function hasOwnReleases(
  state: RepositoryState,
  branch: string,
  release: CommittedRelease | undefined,
  isKnownReleaseBranch: (name: string) => boolean,
): boolean {
  const landing = release?.landing;
  const wasMergedIn = landing !== undefined && landing.parents.length > 1 && !isCatchUpMerge(landing);
  if (landing && !isCatchUpMerge(landing) && isMergeByForge(state.repository.root, landing)) return true;
  if (mayLackBranches(state, branch)) return false;
  const others = listOtherBranches(state, branch);
  // After a merge, the branch that was merged has the previous release too.
  const rivals = wasMergedIn ? others.filter(({ name }) => isKnownReleaseBranch(name)) : others;
  return lackPreviousRelease(state, rivals, release?.version);
}

/** Makes the test of whether releases are made from a branch. Tags and merges count as evidence only for `current`. */
export function makeBranchTest(
  state: RepositoryState,
  current: string | undefined,
  release?: CommittedRelease,
): (branch: string) => boolean {
  const { repository, packages, remotes } = state;
  const evidence = {
    files: packages[0]?.files,
    defaultBranches: remotes.flatMap(({ defaultBranch }) => defaultBranch ?? []),
  };
  const isKnownReleaseBranch = makeReleaseBranchTest(repository, evidence);
  return makeReleaseBranchTest(repository, {
    ...evidence,
    hasOwnReleases: (branch) => branch === current && hasOwnReleases(state, branch, release, isKnownReleaseBranch),
  });
}

function howToDeclare(branch: string): string {
  return `If you do release from ${branch}, add "--branch ${branch}", or list it under release.branches in .rep132.json.`;
}

function describePullRequestBranch(version: string, branch: string): string {
  return `${version} is on ${branch}, which looks like the branch of its pull request. Merge that, pull the branch that it went into, then run "rep132 release --finish" there. ${howToDeclare(branch)}`;
}

/** Throws unless the branch that is pushed is a release branch, or the one of `--branch`. With --no-push it only warns. */
export function requireReleaseBranch(
  state: ReleaseState,
  branchOption: string | undefined,
  release: CommittedRelease | undefined,
  reporter: Reporter,
): void {
  const branch = state.destination?.ref?.replace('refs/heads/', '') ?? state.checkout.branch;
  if (branch === undefined || branch === branchOption) return;
  const isReleaseBranch = makeBranchTest(state, branch, release);
  if (isReleaseBranch(branch)) {
    if (branchOption !== undefined && state.destination)
      reporter.note(`The release is pushed to ${branch}. "--branch ${branchOption}" does not change that.`);
    return;
  }
  const message = release
    ? describePullRequestBranch(release.version, branch)
    : `${branch} does not look like a release branch, and a tag cannot be taken back. For a pull request, use --no-tag. ${howToDeclare(branch)}`;
  if (state.destination) throw new InputError(message);
  reporter.warn(undefined, { message });
}

/** For a release that pushes its branch: the remote's branch has to be a part of this one, so it will hold the release. */
export function requireUpToDate(state: ReleaseState): void {
  const { destination, pushTargets } = state;
  const { root, head } = state.checkout;
  const name = destination?.ref?.replace('refs/heads/', '') ?? '';
  const tips = pushTargets.flatMap(({ branches }) => branches.get(name) ?? []);
  if (tips.every((tip) => tip === head || isAncestor(root, tip, head))) return requireNoForcePush(state);
  throw new InputError(
    `the branch on "${destination?.remote}" has commits that this one lacks, so the push would be rejected. Pull, then run this again.`,
  );
}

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
      `the remote branch ${branch.name} no longer holds ${version} of ${takenBack.name}, so the release was taken back. Pull, and release anew if you still want to.`,
    );
  const [edited] = differences.filter((each) => each.hasOtherSection);
  if (edited && !isChosen)
    throw new InputError(
      `on the remote branch ${branch.name}, the section of ${version} in ${edited.name} has changed. Pull, then run this again.`,
    );
}

/**
 * A release commit can have been made on this branch before it went into a pull request. A squash or a rebase then puts
 * a copy of it on the remote, and pulling does not remove the original.
 */
function describeDroppingLocalCommits(
  { checkout: { root, head } }: ReleaseState,
  { name, commit }: KnownBranch,
): string {
  const count = plural(listCommitsOldestFirst(root, head, commit).length, 'commit');
  const tip = shortId(commit);
  return `If it is merged already: ${name} in this clone has ${count} that the remote lacks (git log ${tip}..). To drop what the remote lacks, run "git reset --keep ${tip}", then run this again.`;
}

/** For `--finish`, which pushes no branch: a release branch of the remote has to hold the release. */
export function requireMerged(state: ReleaseState, branchOption: string | undefined, release: MergedRelease): void {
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
  if (holder) return requireBranchStillHolds(state, holder, release);

  const hasCurrentBranch = (branches: KnownBranch[]): boolean => branches.some(({ name }) => name === current);
  if (
    current !== undefined &&
    branchOption === undefined &&
    hasCurrentBranch(all) &&
    !hasCurrentBranch(releaseBranches)
  )
    throw new InputError(describePullRequestBranch(version, current));
  const message = `the commit of ${version} is not on the remote branch${branchOption ? ` ${branchOption}` : ''}. Merge its pull request, pull the branch that it went into, then run this there.`;
  const upstream = releaseBranches.find(({ name, remote }) => remote && name === current);
  if (isChosen || !upstream || !fetchBranchTip(root, upstream)) throw new InputError(message);
  throw new InputError(`${message}\n${describeDroppingLocalCommits(state, upstream)}`);
}
