/**
 * Answers from the picture of a repository's releases. A series is the first two numbers of a version, and ROS keeps one for
 * each distribution's branch.
 */
import { bumpVersion, compareVersions } from '../changelog/version';
import { isStableDistroBranch } from '../history/branches';
import { parseTagName, type PackageTag } from '../history/tags';
import type { VersionedPackage } from '../workspace/editable';
import { announcedVersions, bumpForChange, currentVersion } from './choose/version';
import type { AutoBump, Releases, RemoteFacts, VersionFacts } from './facts';
import { isOnlyInClone } from './unfinished';

/** The series of 1.4.2 is 1.4. */
export function versionSeries(version: string): string {
  return version.split('.', 2).join('.');
}

export function isSameSeries(a: string, b: string): boolean {
  return versionSeries(a) === versionSeries(b);
}

/** The tags in the series of `version` that have the form of `tag`, newest first. `ros1-1.0.0` and `ros2-1.0.0` never collide. */
export function listRivalTags({ series }: Releases, version: string, tag: string | undefined): PackageTag[] {
  const words = tag === undefined ? undefined : parseTagName(tag)?.words.join();
  return (series.get(versionSeries(version)) ?? []).filter((each) => each.words.join() === words);
}

/** The start of the first series above `version` that has no tag of our form, and no branch. */
export function findFreeSeries({ releases, tag }: VersionFacts, version: string): string {
  const isUsed = (next: string): boolean =>
    listRivalTags(releases, next, tag).length > 0 || releases.branches.some((each) => isSameSeries(each.version, next));
  let next = bumpVersion(version, 'minor');
  while (isUsed(next)) next = bumpVersion(next, 'minor');
  return next;
}

/** The first version that has no tag, and is in no other branch's series. */
export function findFreeVersion(facts: VersionFacts): string {
  const { releases, branch, version, tag, sharedSeries } = facts;
  const { last = version } = releases;
  if (sharedSeries && isSameSeries(sharedSeries.tag.version, version)) {
    // A stable distribution that has a series of its own stays in it, and does not go ahead of the development branch.
    const [newestOwn] = listRivalTags(releases, last, tag);
    const canStay =
      isStableDistroBranch(branch) && !isSameSeries(last, version) && newestOwn?.version === last && newestOwn.reached;
    return canStay ? bumpVersion(last, 'patch') : findFreeSeries(facts, version);
  }
  const [newest] = listRivalTags(releases, version, tag);
  return newest && compareVersions(newest.version, version) >= 0 ? bumpVersion(newest.version, 'patch') : version;
}

/** How to release `version` in place of the planned one, such as "release with --version 1.2.0". */
export function adviseVersion(
  { request, packages }: Pick<VersionFacts, 'request'> & { packages: VersionedPackage[] },
  version: string,
): string {
  const [heading] = announcedVersions(packages).filter((each) => each.version !== version);
  const option = `release with --version ${version}${request.bump ? ', and no --bump' : ''}`;
  return heading ? `change ${heading.version} to ${version} in the headings, commit, and ${option}` : option;
}

/** Why `--bump auto` has to stay in this series although the change asks for more: another branch has a higher one. */
export function describeHigherSeries(facts: RemoteFacts, releases: Releases, { change }: AutoBump): string | undefined {
  const current = currentVersion(facts.packages, releases.last);
  if (bumpForChange(change?.kind, current) === 'patch') return undefined;
  const isHigher = ({ version }: { version: string }): boolean =>
    compareVersions(versionSeries(version), versionSeries(current)) > 0;
  const tag = [...releases.series.values()]
    .flat()
    .find((each) => isHigher(each) && !each.reached && each.match !== 'worded' && !isOnlyInClone(facts, each.name));
  if (tag) return `another branch has the tag ${tag.name}`;
  const ahead = releases.branches.find(isHigher);
  return ahead && `the branch ${ahead.name} is at ${ahead.version}`;
}
