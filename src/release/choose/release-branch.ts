/** The test, the same for every route, of whether a branch is one that releases are made from. */
import type { Branch } from '../../git/refs';
import type { RemoteRefs } from '../../git/remote';
import { isReleaseBranch } from '../../history/branches';
import { isCatchUpMerge, pullRequestNumbers } from '../../history/messages';
import type { CloneFacts, Landing, RemoteFacts } from '../facts';
import { findFetchRemote, findPushRemote, targetBranch } from './destination';

type Evidence = CloneFacts & Pick<RemoteFacts, 'remotes'>;

export interface KnownBranch {
  name: string;
  commit: string;
  /** It is `undefined` for a branch as the clone has it. */
  remote?: RemoteRefs;
}

export function listRemoteBranches(remotes: RemoteRefs[]): KnownBranch[] {
  return remotes.flatMap((remote) => [...remote.branches].map(([name, commit]) => ({ name, commit, remote })));
}

function listCloneBranches({ clone }: CloneFacts): KnownBranch[] {
  return clone.branches.map(({ name, commit }) => ({ name, commit }));
}

function listConfiguredBranches({ packages }: CloneFacts): string[] {
  return packages[0]?.config.release.branches ?? [];
}

/** A clone notes its remote's default branch only once, so the remote's own answer is newer. */
function listDefaultBranches({ remotes, clone }: Evidence): KnownBranch[] {
  const ofRemotes = remotes.flatMap((remote) => {
    const { defaultBranch: name = '', branches } = remote;
    const commit = branches.get(name);
    return commit ? { name, commit, remote } : [];
  });
  if (ofRemotes.length > 0) return ofRemotes;
  return clone.branches.flatMap(({ name, commit, isDefault }) => (isDefault ? { name, commit } : []));
}

export function findDefaultBranch(facts: Evidence): KnownBranch | undefined {
  return listDefaultBranches(facts)[0];
}

/** Whether the config, the remote's default or its name shows a release branch. */
export function isKnownReleaseBranch(facts: Evidence, name: string): boolean {
  const defaults = listDefaultBranches(facts).map((each) => each.name);
  return isReleaseBranch(name, listConfiguredBranches(facts), defaults);
}

/** The branches of the remotes that were asked, and those that the clone has from further remotes, such as a fork's upstream. */
function listAllBranches(facts: Evidence): KnownBranch[] {
  const { clone, remotes } = facts;
  if (remotes.length === 0) return listCloneBranches(facts);
  const asked = [findFetchRemote(clone), findPushRemote(clone)];
  const further = clone.branches.filter(({ remote }) => remote && !asked.includes(remote));
  return [...listRemoteBranches(remotes), ...further.map(({ name, commit }) => ({ name, commit }))];
}

/** Whether the remote can have branches that are not known here, as in a clone made with `--single-branch`. */
function mayLackBranches({ clone, remotes }: Evidence): boolean {
  const refspecs = clone.settings.get(`remote.${findFetchRemote(clone)}.fetch`);
  return remotes.length === 0 && refspecs !== undefined && !refspecs.some((refspec) => refspec.includes('*'));
}

/** Whether a forge such as GitHub made this commit, when it merged or squashed a pull request. */
function isMergeByForge(landing: Landing): boolean {
  if (isCatchUpMerge(landing) || pullRequestNumbers(landing).length === 0) return false;
  return landing.parents.length > 1 || landing.committerEmail === 'noreply@github.com';
}

/**
 * Whether releases are made from the branch that this one is for. Tags and merges count too: the branch of a pull
 * request, like that of a feature, shares the previous release with the branch that it goes into.
 */
export function isOnReleaseBranch(facts: RemoteFacts, landing?: Landing): boolean {
  const branch = targetBranch(facts);
  if (branch === undefined) return false;
  if (isKnownReleaseBranch(facts, branch)) return true;
  if (listConfiguredBranches(facts).length > 0) return false;
  if (landing && isMergeByForge(landing)) return true;
  if (mayLackBranches(facts)) return false;
  // After a merge, the branch that was merged has the previous release too.
  const wasMergedIn = landing !== undefined && landing.parents.length > 1 && !isCatchUpMerge(landing);
  return listAllBranches(facts)
    .filter(({ name }) => name !== branch && (!wasMergedIn || isKnownReleaseBranch(facts, name)))
    .every(({ commit }) => facts.tipsWithoutPreviousRelease.has(commit));
}

/** Those of `branches` that a release from here can be merged into. The checked-out branch comes first. */
function keepMergeTargets<Some extends { name: string }>(
  facts: RemoteFacts,
  branches: Some[],
  landing?: Landing,
): Some[] {
  const isOwn = ({ name }: Some): boolean => name === facts.clone.branch;
  const counts = (branch: Some): boolean => {
    if (facts.request.branch !== undefined) return branch.name === facts.request.branch;
    return isOwn(branch) ? isOnReleaseBranch(facts, landing) : isKnownReleaseBranch(facts, branch.name);
  };
  return branches.filter(counts).sort((a, b) => Number(isOwn(b)) - Number(isOwn(a)));
}

/** For `--finish`: the branches of the remote. With `--no-push`, those of the clone count, since they are pushed later. */
export function listBranchesToFinishOn(facts: RemoteFacts): KnownBranch[] {
  return facts.push ? listRemoteBranches(facts.remotes) : listCloneBranches(facts);
}

export function listMergeTargets(facts: RemoteFacts, landing: Landing | undefined): KnownBranch[] {
  return keepMergeTargets(facts, listBranchesToFinishOn(facts), landing);
}

/** For `--no-tag`, which asks no remote: the remote-tracking branches that its pull request can go into. */
export function listBaseBranches(facts: RemoteFacts): Branch[] {
  const tracking = facts.clone.branches.filter(({ remote }) => remote);
  return keepMergeTargets(
    facts,
    tracking.sort((a, b) => Number(b.isDefault) - Number(a.isDefault)),
  );
}
