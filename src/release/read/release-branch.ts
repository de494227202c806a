/** The test, the same for every route, of whether a branch is one that releases are made from. */
import { versionKey } from '../../changelog/version';
import { isAncestor, readCommitterEmail, resolveCommit } from '../../git/commits';
import type { Commit } from '../../git/log';
import { fetchObject, type RemoteRefs } from '../../git/remote';
import { makeReleaseBranchTest } from '../../history/load/release-branches';
import { isCatchUpMerge, pullRequestNumbers } from '../../history/messages';
import type { Reporter } from '../../host/reporter';
import { InputError } from '../../text/errors';
import { findPackageTags, targetBranchName, type ReleaseState, type RepositoryState } from '../state';
import { findFetchRemote, findPushRemote } from './destination';

export interface KnownBranch {
  name: string;
  commit: string;
  /** It is `undefined` if no remote was asked, and the branch is as the clone has it. */
  remote?: RemoteRefs;
}

export function listKnownBranches({ repository, remotes }: RepositoryState): KnownBranch[] {
  if (remotes.length === 0) return repository.readRefs().branches.map(({ name, commit }) => ({ name, commit }));
  return remotes.flatMap((remote) => [...remote.branches].map(([name, commit]) => ({ name, commit, remote })));
}

/** Fetches the last commit of a branch if the clone lacks it. It returns whether the clone has that commit then. */
export function fetchBranchTip(root: string, { name, commit, remote }: KnownBranch): boolean {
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
export interface CommittedRelease {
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
  return makeReleaseBranchTest(repository, {
    files: packages[0]?.files,
    defaultBranches: remotes.flatMap(({ defaultBranch }) => defaultBranch ?? []),
    hasOwnReleases: (branch, isKnownReleaseBranch) =>
      branch === current && hasOwnReleases(state, branch, release, isKnownReleaseBranch),
  });
}

function howToDeclare(branch: string): string {
  return `If you do release from ${branch}, add "--branch ${branch}", or list it under release.branches in .rep132.json.`;
}

export function describePullRequestBranch(version: string, branch: string): string {
  return `${version} is on ${branch}, which looks like the branch of its pull request. Merge that, pull the branch that it went into, then run "rep132 release --finish" there. ${howToDeclare(branch)}`;
}

/** Throws unless the branch that is pushed is a release branch, or the one of `--branch`. With --no-push it only warns. */
export function requireReleaseBranch(
  state: ReleaseState,
  branchOption: string | undefined,
  release: CommittedRelease | undefined,
  reporter: Reporter,
): void {
  const branch = targetBranchName(state);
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
