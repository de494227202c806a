/** Finds the past releases of packages. For a release with no tag, that takes earlier revisions of the changelog. */
import { parseLayout, type Layout } from '../../changelog/layout';
import { compareVersions } from '../../changelog/version';
import { coverAllAncestors, findCoverage, type Coverage } from '../coverage';
import type { Graph } from '../graph';
import type { PackageHistory } from '../package-changes';
import {
  findStamps,
  impliedReleases,
  isCopiedSection,
  isFromUnrelatedHistory,
  taggedReleases,
  untaggedReleases,
  type OldLayouts,
  type PastRelease,
  type Stamp,
} from '../releases';
import { candidateTags, type PackageTag, type TagOwner, type VersionTag } from '../tags';
import { readTexts } from './file-contents';
import type { Repository } from './repository';

export interface ReleaseSearch {
  owner: TagOwner;
  changes: PackageHistory;
  /** The tags of its past releases. */
  tags: PackageTag[];
  /** The released versions that have a stamped section. */
  pastVersions: string[];
  /** The stamped version that is not released yet. */
  unreleasedVersion: string | undefined;
  /** The changelog is to be written from scratch. */
  fromScratch?: boolean;
}

export interface FoundReleases {
  coverage: Coverage;
  /** For each stamped version that has no tag: the commit that stamped it. */
  stamps: Map<string, Stamp>;
  /** The changelog of the last commit, if a section of the work tree is stamped and that is not committed. */
  committedLayout?: Layout;
}

interface SearchWithTags extends ReleaseSearch {
  tagged: PastRelease[];
  untaggedVersions: Set<string>;
}

function addTaggedReleases(graph: Graph, search: ReleaseSearch): SearchWithTags {
  const { owner, changes, tags, pastVersions } = search;
  const all = taggedReleases(graph, changes, tags, owner);
  const tagged = all.filter((release) => !isFromUnrelatedHistory(graph, changes, release));
  const taggedVersions = new Set(tagged.map(({ version }) => version));
  return { ...search, tagged, untaggedVersions: new Set(pastVersions.filter((each) => !taggedVersions.has(each))) };
}

/** The stamps of each package, by version. A stamp is mostly recent, so changelogs are read in batches that grow. */
function readStamps(
  repository: Repository,
  graph: Graph,
  searches: SearchWithTags[],
  layouts: OldLayouts,
): Map<string, Stamp>[] {
  for (let batchSize = 2; ; batchSize *= 4) {
    const results = searches.map(({ changes, tagged, untaggedVersions, unreleasedVersion }) => {
      const versions = new Set(unreleasedVersion ? [...untaggedVersions, unreleasedVersion] : untaggedVersions);
      const taggedCommits = tagged.map(({ commit }) => commit);
      return findStamps(graph, changes, versions, taggedCommits, layouts);
    });
    const wanted = results.flatMap(({ unread }) => unread.filter((id) => !layouts.has(id)).slice(0, batchSize));
    if (wanted.length === 0) return results.map(({ stamps }) => stamps);
    const texts = readTexts(repository, wanted);
    for (const id of wanted) {
      const text = texts.get(id);
      layouts.set(id, text === undefined ? undefined : parseLayout(text));
    }
  }
}

function buildCoverage(
  graph: Graph,
  { changes, tagged, untaggedVersions, fromScratch, owner }: SearchWithTags,
  stamps: Map<string, Stamp>,
  unreachedTags: VersionTag[],
): Coverage {
  const untagged = untaggedReleases(graph, changes, untaggedVersions, stamps);
  const all = [...tagged, ...untagged];
  const releases = [...tagged, ...untagged.filter((release) => !isCopiedSection(graph, release, all))];
  if (!fromScratch) return findCoverage(graph, releases, changes, owner);
  // Each release gets a section, so each covers its commits.
  const taggedElsewhere = new Set(candidateTags(unreachedTags, owner).map(({ version }) => version));
  const implied = impliedReleases(graph, changes, releases, owner.version, taggedElsewhere);
  return coverAllAncestors(graph, [...releases, ...implied]);
}

/** The stamped versions up to the one in package.xml, and below the one that is being released. */
export function listPastVersions({ stamped, version }: TagOwner, releasing: string | undefined): string[] {
  return [...stamped].filter((each) => compareVersions(each, version) <= 0 && isBelow(each, releasing));
}

export function isBelow(version: string, limit: string | undefined): boolean {
  return limit === undefined || compareVersions(version, limit) < 0;
}

export function readReleases(
  repository: Repository,
  graph: Graph,
  requested: ReleaseSearch[],
  allTags: VersionTag[],
): FoundReleases[] {
  const searches = requested.map((search) => addTaggedReleases(graph, search));
  const layouts: OldLayouts = new Map();
  const stampsByPackage = readStamps(repository, graph, searches, layouts);
  const unreachedTags = allTags.filter(({ reached }) => !reached);
  return searches.map((search, index) => {
    const stamps = stampsByPackage[index] ?? new Map<string, Stamp>();
    const committed = search.changes.find(({ changelog }) => changelog)?.changelog?.after;
    const coverage = buildCoverage(graph, search, stamps, unreachedTags);
    return { coverage, stamps, committedLayout: layouts.get(committed ?? '') };
  });
}
