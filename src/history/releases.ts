/** Finds the releases of a package, and the commit whose ancestors each one contains. */
import type { Layout } from '../changelog/layout';
import { compareVersions, versionKey } from '../changelog/version';
import { groupBy } from '../text/collections';
import type { Graph } from './graph';
import { commitSubject, versionInSubject } from './messages';
import { settersOf } from './old-manifests';
import type { PackageChange, PackageHistory } from './package-changes';
import type { PackageTag } from './tags';

export interface PastRelease {
  version: string;
  commit: string;
  tag?: PackageTag;
}

export interface ReleaseEvidence {
  /** The versions that have a stamped section. */
  stamped: ReadonlySet<string>;
  tags: PackageTag[];
  trail: PackageHistory;
}

/** An earlier revision of a changelog, by the id of its content. */
export type OldLayouts = (id: string) => Layout | undefined;

export function stampedVersions(layout: Layout | undefined): Set<string> {
  return new Set(layout?.releases.map(({ heading }) => versionKey(heading.version)));
}

/** The tags whose release the package was in. */
export function taggedReleases(graph: Graph, { stamped, tags, trail }: ReleaseEvidence): PastRelease[] {
  const { history } = graph;
  const setters = groupBy(
    trail.filter(({ sets }) => sets),
    ({ sets }) => sets?.version,
  );
  const holds = (tag: PackageTag, touch: PackageChange): boolean => graph.isAncestor(touch.commit.id, tag.commit);
  const isSure = (tag: PackageTag): boolean =>
    stamped.has(tag.version) ||
    tag.commit === history.readDownTo ||
    (tag.reached && !!setters.get(tag.version)?.some((touch) => holds(tag, touch)));
  const sure = new Set(tags.filter(isSure));
  const birth = trail.findLast(({ sets }) => sets?.created);
  // Some teams tag without raising package.xml. A tag whose version no package has is for all that were there.
  const isForAll = (tag: PackageTag): boolean =>
    tag.reached &&
    !settersOf(history, tag.version).some((id) => graph.isAncestor(id, tag.commit)) &&
    (!birth || holds(tag, birth)) &&
    ![...sure].some(
      (other) => compareVersions(other.version, tag.version) > 0 && graph.isAncestor(other.commit, tag.commit),
    );
  // Two tags elsewhere for one version leave open which of them this branch means.
  const elsewhere = groupBy(
    tags.filter(({ reached }) => !reached),
    ({ version }) => version,
  );
  const isPlain = (tag: PackageTag): boolean =>
    tag.reached || !!elsewhere.get(tag.version)?.every(({ commit }) => commit === tag.commit);
  return tags
    .filter((tag) => isPlain(tag) && (sure.has(tag) || isForAll(tag)))
    .map((tag) => ({ version: tag.version, commit: tag.commit, tag }));
}

function isReleaseOf({ commit }: PackageChange, version: string): boolean {
  return versionKey(versionInSubject(commitSubject(commit)) ?? '') === version;
}

export interface Stamp {
  commit: string;
  /** The changelog just before it. */
  before: Layout | undefined;
  /** It wrote down a release that was made earlier, as when a changelog is started late. */
  belated: boolean;
}

/**
 * The commits that stamped `versions`, outside what `settled` reaches. Changelogs are large, so the search stops at the
 * first revision that `layouts` lacks, and `unread` has the revisions from there on.
 */
export function findStamps(
  graph: Graph,
  trail: PackageHistory,
  versions: ReadonlySet<string>,
  settled: string[],
  layouts: OldLayouts,
): { stamps: Map<string, Stamp>; unread: string[] } {
  const stamps = new Map<string, Stamp>();
  if (versions.size === 0) return { stamps, unread: [] };
  const edits = trail.filter(({ commit, changelog }) => changelog?.after && !graph.cutOff.has(commit.id));
  const revisionsOf = ({ changelog }: PackageChange): string[] =>
    [changelog?.before ?? [], changelog?.after ?? []].flat();
  let covered = graph.ancestorsOf(settled);
  for (const [index, touch] of edits.entries()) {
    if (covered.has(touch.commit.id) || stamps.size === versions.size) continue;
    if (!revisionsOf(touch).every(layouts)) {
      const rest = edits.slice(index).filter(({ commit }) => !covered.has(commit.id));
      return { stamps, unread: rest.flatMap(revisionsOf) };
    }
    const [before, after] = [touch.changelog?.before, touch.changelog?.after].map((id) =>
      id ? layouts(id) : undefined,
    );
    const had = stampedVersions(before);
    const added = [...stampedVersions(after)].filter((version) => !had.has(version));
    for (const version of added.filter((each) => versions.has(each) && !stamps.has(each))) {
      const belated = (!before || added.length > 1) && touch.sets?.version !== version && !isReleaseOf(touch, version);
      stamps.set(version, { commit: touch.commit.id, before, belated });
      if (!belated) covered = graph.ancestorsOf((settled = [...settled, ...touch.commit.parents]));
    }
  }
  return { stamps, unread: [] };
}

function setterOf(graph: Graph, trail: PackageHistory, version: string): PackageChange | undefined {
  return trail.findLast(({ sets, commit }) => sets?.version === version && !graph.cutOff.has(commit.id));
}

/** The releases that have a section and no tag. Where no commit plainly stamped one, it ends where its version was set. */
export function untaggedReleases(
  graph: Graph,
  trail: PackageHistory,
  versions: ReadonlySet<string>,
  stamps: Map<string, Stamp>,
): PastRelease[] {
  const birth = trail.findLast(({ sets }) => sets?.created)?.commit;
  // A package that arrives with several sections was released elsewhere, and its arrival is a change here.
  const arrived = [...stamps.values()].filter(({ commit }) => commit === birth?.id).length > 1;
  return [...versions].flatMap((version) => {
    const stamp = stamps.get(version);
    const commit = stamp && !stamp.belated ? stamp.commit : setterOf(graph, trail, version)?.commit.id;
    if (commit === undefined) return [];
    return [{ version, commit: (arrived && commit === birth?.id ? birth.parents[0] : undefined) ?? commit }];
  });
}

/**
 * For a changelog that is written from nothing: the further releases that only commits tell of. Those are commits with
 * a version as their subject, versions that are tagged elsewhere and, where nothing is tagged, all but the current one.
 */
export function impliedReleases(
  graph: Graph,
  trail: PackageHistory,
  known: PastRelease[],
  current: string,
  taggedElsewhere: ReadonlySet<string>,
): PastRelease[] {
  const have = new Set(known.map(({ version }) => version));
  const untagged = known.length + taggedElsewhere.size === 0;
  return trail.flatMap((touch) => {
    const { version = '', created } = touch.sets ?? {};
    if (!touch.sets || have.has(version) || !/^\d+\.\d+\.\d+$/.test(version) || compareVersions(version, current) > 0)
      return [];
    const superseded = untagged && version !== versionKey(current);
    if (!isReleaseOf(touch, version) && (created || !(superseded || taggedElsewhere.has(version)))) return [];
    have.add(version);
    return graph.cutOff.has(touch.commit.id) ? [] : [{ version, commit: touch.commit.id }];
  });
}
