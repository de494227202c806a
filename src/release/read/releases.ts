/** Reads the picture of a repository's releases, across its branches. */
import { compareVersions, newestFirst } from '../../changelog/version';
import { findLandingCommit, isAncestor } from '../../git/commits';
import { readFileAtCommits } from '../../git/objects';
import { namesDistro } from '../../history/branches';
import { readLaterTags } from '../../history/load/later-tags';
import type { Repository } from '../../history/load/repository';
import { searchManifest } from '../../history/old-manifests';
import { candidateTags, tagsOfPastReleases } from '../../history/tags';
import { groupBy, uniqueBy } from '../../text/collections';
import { parentFolder } from '../../text/folders';
import { targetBranch } from '../choose/destination';
import { findDefaultBranch, isKnownReleaseBranch, listRemoteBranches } from '../choose/release-branch';
import { currentVersion, lastReleasedVersion } from '../choose/version';
import type { ReleaseBranch, Releases, RemoteFacts, SharedSeries } from '../facts';
import { isSameSeries, listRivalTags, versionSeries } from '../series';
import { isOnlyInClone } from '../unfinished';
import { fetchBranchTip } from './fetch';

function isOwnBranch(facts: RemoteFacts, name: string): boolean {
  return name === facts.branch || name === targetBranch(facts);
}

/** Only with `mayFetch` does it get what the clone lacks: a remote's newest commits, or the files of a partial clone. */
function fetchOtherBranches(repository: Repository, facts: RemoteFacts, mayFetch: boolean): ReleaseBranch[] {
  const { clone, remotes, packages } = facts;
  // The package with the most releases is the one that old branches have too.
  const [oldest] = [...packages].sort((a, b) => b.owner.stamped.size - a.owner.stamped.size);
  if (!oldest || (!mayFetch && repository.openBlobStore().isPartial)) return [];
  const isOther = ({ name }: { name: string }): boolean =>
    !isOwnBranch(facts, name) && isKnownReleaseBranch(facts, name);
  const onRemotes = listRemoteBranches(remotes).filter(
    (each) => isOther(each) && (!mayFetch || fetchBranchTip(facts, each)),
  );
  const others = uniqueBy([...onRemotes, ...clone.branches.filter(isOther)], ({ name, commit }) => `${name} ${commit}`);
  // If several branches have a tag, a message names the first, and the default branch has most likely made it.
  const isDefault = ({ name }: { name: string }): number => Number(name === findDefaultBranch(facts)?.name);
  others.sort((a, b) => isDefault(b) - isDefault(a));
  const tips = others.map(({ commit }) => commit);
  const manifests = readFileAtCommits(clone.root, oldest.gitPaths.manifest, tips);
  return others.flatMap(({ name, commit }) => {
    const { version } = searchManifest(manifests.get(commit)?.toString() ?? '');
    return version ? { name, commit, version } : [];
  });
}

export function fetchReleases(repository: Repository, facts: RemoteFacts, mayFetch: boolean): Releases {
  const { packages, tags, packageTags } = facts;
  const current = currentVersion(packages);
  const atCurrent = packages.filter(({ manifest }) => manifest.version === current);
  const searches = atCurrent.map(({ owner, gitPaths }) => ({ owner, folder: parentFolder(gitPaths.manifest) }));
  const laterTags = uniqueBy(readLaterTags(repository, tags, searches).flat(), ({ name }) => name).sort(newestFirst);
  const pastTags = packageTags.some(({ version }) => version === current)
    ? packageTags
    : atCurrent.flatMap(({ owner }) => tagsOfPastReleases(tags, owner));

  const fromCurrentOn = tags.filter(({ version }) => compareVersions(version, versionSeries(current)) >= 0);
  const ofPackages = uniqueBy(
    packages.flatMap(({ owner }) => candidateTags(fromCurrentOn, owner)),
    ({ name }) => name,
  );
  return {
    last: laterTags.find(({ isRelease }) => isRelease)?.version ?? lastReleasedVersion(packages, pastTags),
    laterTags,
    branches: fetchOtherBranches(repository, facts, mayFetch),
    series: groupBy(ofPackages.sort(newestFirst), ({ version }) => versionSeries(version)),
  };
}

/** Whether a tag that HEAD lacks is on this same branch of the remote, so that a pull brings it. */
export function isTagToPull(facts: RemoteFacts, commit: string): boolean {
  const { root, branches } = facts.clone;
  if (facts.push) return facts.push.tips.some(({ isInHead }) => !isInHead);
  return branches.some((each) => each.remote && isOwnBranch(facts, each.name) && isAncestor(root, commit, each.commit));
}

/** Finds out whether the newest release in the series of `version` was made on another branch. */
export function readSharedSeries(
  facts: RemoteFacts,
  releases: Releases,
  version: string,
  tagName: string | undefined,
): SharedSeries | undefined {
  const { root, head } = facts.clone;
  const { branch: own = '' } = facts;
  const tag = listRivalTags(releases, version, tagName).find(({ name }) => !isOnlyInClone(facts, name));
  const order = tag && releases.last !== undefined ? compareVersions(tag.version, releases.last) : 1;
  // Once this branch has released past the other one's tags, the series is its own.
  if (!tag || order < 0) return undefined;
  const isNewer = order > 0 && !tag.reached;
  // develop and main take turns in one line of releases. So does a pull request with the branch that it has merged.
  const hasLineOfItsOwn = ({ name }: ReleaseBranch): boolean =>
    (namesDistro(name) || namesDistro(own)) && (!tag.reached || isKnownReleaseBranch(facts, own));
  const holders = releases.branches.filter(
    (each) =>
      isSameSeries(each.version, version) &&
      (isNewer || hasLineOfItsOwn(each)) &&
      isAncestor(root, tag.commit, each.commit),
  );
  if (!tag.reached)
    return (isNewer || holders[0]) && !isTagToPull(facts, tag.commit) ? { tag, branch: holders[0]?.name } : undefined;
  // A branch that also has the commit which brought the tag to this one has got the release from here.
  const landing = holders[0] && findLandingCommit(root, tag.commit, head);
  const maker = landing && holders.find(({ commit }) => !isAncestor(root, landing, commit));
  return maker ? { tag, branch: maker.name } : undefined;
}

/** The ROS 2 core repositories develop on rolling, and keep a copy of it under one of these names. */
const NAMES_OF_COPIES = ['master', 'main', 'ros2'];

/** The remote's default branch, if it has every commit of this branch. A team that releases from main merges it into develop. */
export function fetchTrailedBranch(facts: RemoteFacts): string | undefined {
  const { request, clone, push, packages } = facts;
  const branch = targetBranch(facts) ?? '';
  const isChosen = request.branch !== undefined || !!packages[0]?.config.release.branches?.length;
  const main = findDefaultBranch(facts);
  if (isChosen || !NAMES_OF_COPIES.includes(branch) || !main || main.name === branch || main.name.startsWith('dev'))
    return undefined;
  const tip = push?.tips.find(({ isInHead }) => isInHead)?.commit ?? clone.head;
  return fetchBranchTip(facts, main) && isAncestor(clone.root, tip, main.commit) ? main.name : undefined;
}
