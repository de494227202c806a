/** Finds the past releases of a package. A release contains one commit and all its ancestors. */
import type { Layout } from '../changelog/layout';
import { compareVersions, versionKey } from '../changelog/version';
import { groupBy } from '../text/collections';
import type { Graph } from './graph';
import { commitSubject, versionInSubject } from './messages';
import { commitsSettingVersion } from './old-manifests';
import type { PackageChange, PackageHistory } from './package-changes';
import { versionAndWords, type PackageTag, type TagOwner } from './tags';

export interface PastRelease {
  version: string;
  commit: string;
  tag?: PackageTag;
}

export function stampedVersions(layout: Layout | undefined): Set<string> {
  return new Set(layout?.releases.map(({ heading }) => versionKey(heading.version)));
}

/** The change that added the package to the repository. */
export function findCreation(changes: PackageHistory): PackageChange | undefined {
  return changes.findLast(({ newVersion }) => newVersion?.isNewPackage);
}

function hasVersionAsSubject({ commit }: PackageChange, version: string): boolean {
  return versionKey(versionInSubject(commitSubject(commit)) ?? '') === version;
}

/** The newest commits that all of `tips` contain. */
function findCommonAncestors(graph: Graph, tips: string[]): string[] {
  const [first = [], ...others] = tips.map((tip) => graph.ancestorsOf([tip]));
  const common = [...first].filter((id) => others.every((ancestors) => ancestors.has(id)));
  const parents = new Set(common.flatMap((id) => graph.find(id)?.parents ?? []));
  const newest = common.filter((id) => !parents.has(id));
  return newest.length === 0 && graph.history.readDownTo ? [graph.history.readDownTo] : newest;
}

/** If a version has tags on several other branches, it has released what all of them contain. */
function toReleases(graph: Graph, tags: PackageTag[], coversSection: (release: PastRelease) => boolean): PastRelease[] {
  return [...groupBy(tags, (tag) => (tag.reached ? tag : tag.version)).values()].flatMap((same) => {
    const commits = [...new Set(same.map(({ commit }) => commit))];
    const releases = same.map((tag) => ({ version: tag.version, commit: tag.commit, tag }));
    if (commits.length === 1) return releases;
    const common = findCommonAncestors(graph, commits);
    return common.map((commit) => ({ ...(releases[0] as PastRelease), commit })).filter(coversSection);
  });
}

/** A release can be tagged a second time, on a later commit. Its section does not cover the commits in between. */
function dropLaterTags(graph: Graph, tags: PackageTag[]): PackageTag[] {
  const tagsByRelease = groupBy(tags, versionAndWords);
  const hasEarlierTag = (tag: PackageTag): boolean =>
    !!tagsByRelease
      .get(versionAndWords(tag))
      ?.some(({ commit }) => commit !== tag.commit && graph.isAncestor(commit, tag.commit));
  return tags.filter((tag) => !hasEarlierTag(tag));
}

/** The releases of those `tags` that the package was part of. */
export function taggedReleases(
  graph: Graph,
  changes: PackageHistory,
  tags: PackageTag[],
  { stamped, version }: TagOwner,
): PastRelease[] {
  const { history } = graph;
  const contains = (tag: PackageTag, { commit }: PackageChange): boolean => graph.isAncestor(commit.id, tag.commit);
  const versionChanges = changes.filter(({ newVersion }) => newVersion);
  const changesByVersion = groupBy(versionChanges, ({ newVersion }) => newVersion?.version);
  const creation = findCreation(changes);
  const hasPackage = (tag: PackageTag): boolean => !creation || contains(tag, creation);
  const hasVersionChange = ({ version, commit }: PastRelease): boolean =>
    !!changesByVersion.get(version)?.some((change) => graph.isAncestor(change.commit.id, commit));
  const packageHadVersion = (tag: PackageTag): boolean =>
    stamped.has(tag.version) ||
    tag.commit === history.readDownTo ||
    (tag.reached
      ? hasVersionChange(tag)
      : (tag.version === version || changesByVersion.has(tag.version)) && hasPackage(tag));
  const confirmed = new Set(tags.filter(packageHadVersion));

  // Some teams tag without raising package.xml. A tag whose version no package had released all packages that existed.
  const followsHigherRelease = (tag: PackageTag): boolean =>
    [...confirmed].some(
      (other) => compareVersions(other.version, tag.version) > 0 && graph.isAncestor(other.commit, tag.commit),
    );
  const releasedAllPackages = (tag: PackageTag): boolean =>
    tag.reached &&
    !commitsSettingVersion(history, tag.version).some((id) => graph.isAncestor(id, tag.commit)) &&
    hasPackage(tag) &&
    !followsHigherRelease(tag);

  const releaseTags = tags.filter((tag) => confirmed.has(tag) || releasedAllPackages(tag));
  // If this branch has a release commit of its own, which those tags lack, its section ends the release.
  const coversSection = (release: PastRelease): boolean => !stamped.has(release.version) || hasVersionChange(release);
  return toReleases(graph, dropLaterTags(graph, releaseTags), coversSection);
}

/**
 * Whether the package comes from another repository's history, of which `release` has no commit. The tag is then not
 * the package's release of that version, even though it has a section for it.
 */
export function isFromUnrelatedHistory(graph: Graph, changes: PackageHistory, release: PastRelease): boolean {
  const creation = findCreation(changes)?.commit.id;
  if (creation === undefined || graph.history.readDownTo || graph.isAncestor(creation, release.commit)) return false;
  const released = graph.ancestorsOf([release.commit]);
  return !graph.history.shallow && ![...graph.ancestorsOf([creation])].some((id) => released.has(id));
}

/** A section that is added after a higher version was released is a copy from another branch, and releases nothing here. */
export function isCopiedSection(graph: Graph, release: PastRelease, all: PastRelease[]): boolean {
  // If the history was read only down to a release, the commits that were read come after it.
  const { readDownTo, commits } = graph.history;
  const isEarlier = (commit: string): boolean =>
    commits.has(commit) ? commit !== release.commit && graph.isAncestor(commit, release.commit) : commit === readDownTo;
  return all.some(({ version, commit }) => compareVersions(version, release.version) > 0 && isEarlier(commit));
}

/** The commit that gave a section its version and date. */
export interface Stamp {
  commit: string;
  /** The changelog just before that commit, and in it. */
  before: Layout | undefined;
  after: Layout | undefined;
  /** The commit only wrote down a release that was made earlier, as when a changelog is started late. */
  isWrittenLate: boolean;
}

/** Earlier revisions of changelogs, by the id of their content. One that could not be read is `undefined`. */
export type OldLayouts = Map<string, Layout | undefined>;

function changelogRevisions({ changelog }: PackageChange): string[] {
  return [changelog?.before, changelog?.after].filter((id) => id !== undefined);
}

/** The versions that one commit stamped. */
function stampsInChange(change: PackageChange, layouts: OldLayouts): [version: string, stamp: Stamp][] {
  const { commit, changelog, newVersion } = change;
  const before = changelog?.before ? layouts.get(changelog.before) : undefined;
  const after = changelog?.after ? layouts.get(changelog.after) : undefined;
  if (changelog?.before && !before) return [];
  const stampedBefore = stampedVersions(before);
  const added = [...stampedVersions(after)].filter((version) => !stampedBefore.has(version));
  return added.map((version) => {
    const isReleaseCommit = newVersion?.version === version || hasVersionAsSubject(change, version);
    const isWrittenLate = (!before || added.length > 1) && !isReleaseCommit;
    return [version, { commit: commit.id, before, after, isWrittenLate }];
  });
}

/**
 * Finds the commits that stamped `versions`, among those that `taggedCommits` do not contain. Changelogs are large, so
 * the search stops at the first revision that `layouts` lacks, and returns the revisions from there on as `unread`.
 */
export function findStamps(
  graph: Graph,
  changes: PackageHistory,
  versions: ReadonlySet<string>,
  taggedCommits: string[],
  layouts: OldLayouts,
): { stamps: Map<string, Stamp>; unread: string[] } {
  const stamps = new Map<string, Stamp>();
  if (versions.size === 0) return { stamps, unread: [] };
  const edits = changes.filter(({ commit, changelog }) => changelog?.after && !graph.cutOff.has(commit.id));
  const releasedTips = [...taggedCommits];
  let released = graph.ancestorsOf(releasedTips);
  for (const [index, edit] of edits.entries()) {
    if (stamps.size === versions.size) break;
    if (released.has(edit.commit.id)) continue;
    if (!changelogRevisions(edit).every((id) => layouts.has(id))) {
      const remaining = edits.slice(index).filter(({ commit }) => !released.has(commit.id));
      return { stamps, unread: remaining.flatMap(changelogRevisions) };
    }
    for (const [version, stamp] of stampsInChange(edit, layouts)) {
      if (!versions.has(version) || stamps.has(version)) continue;
      stamps.set(version, stamp);
      if (stamp.isWrittenLate) continue;
      releasedTips.push(...edit.commit.parents);
      released = graph.ancestorsOf(releasedTips);
    }
  }
  return { stamps, unread: [] };
}

function findCommitSettingVersion(graph: Graph, changes: PackageHistory, version: string): string | undefined {
  return changes.findLast(({ newVersion, commit }) => newVersion?.version === version && !graph.cutOff.has(commit.id))
    ?.commit.id;
}

/** The releases that have a section and no tag. Each ends at its stamp or, failing that, where its version was set. */
export function untaggedReleases(
  graph: Graph,
  changes: PackageHistory,
  versions: ReadonlySet<string>,
  stamps: Map<string, Stamp>,
): PastRelease[] {
  const creation = findCreation(changes)?.commit;
  // A package that arrives with several sections was released in another repository. Its arrival is not part of that.
  const cameFromElsewhere = [...stamps.values()].filter(({ commit }) => commit === creation?.id).length > 1;
  return [...versions].flatMap((version) => {
    const stamp = stamps.get(version);
    const commit = stamp && !stamp.isWrittenLate ? stamp.commit : findCommitSettingVersion(graph, changes, version);
    if (commit === undefined) return [];
    if (cameFromElsewhere && commit === creation?.id) return [{ version, commit: creation.parents[0] ?? commit }];
    return [{ version, commit }];
  });
}

/**
 * For a changelog that is written from scratch: the releases that have neither a section nor a tag on this branch.
 * A commit that sets a version is such a release if its subject is that version, if another branch has the tag, or if
 * the package has no tags at all and has moved on to a later version.
 */
export function impliedReleases(
  graph: Graph,
  changes: PackageHistory,
  known: PastRelease[],
  currentVersion: string,
  taggedElsewhere: ReadonlySet<string>,
): PastRelease[] {
  const foundVersions = new Set(known.map(({ version }) => version));
  const hasNoTags = known.length + taggedElsewhere.size === 0;
  const releases: PastRelease[] = [];
  for (const change of changes) {
    if (!change.newVersion) continue;
    const { version, isNewPackage } = change.newVersion;
    if (foundVersions.has(version) || !/^\d+\.\d+\.\d+$/.test(version)) continue;
    if (compareVersions(version, currentVersion) > 0) continue;
    const seemsReleased = taggedElsewhere.has(version) || (hasNoTags && version !== versionKey(currentVersion));
    if (!hasVersionAsSubject(change, version) && (isNewPackage || !seemsReleased)) continue;
    foundVersions.add(version);
    if (!graph.cutOff.has(change.commit.id)) releases.push({ version, commit: change.commit.id });
  }
  return releases;
}
