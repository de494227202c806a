/** Decides which release covers each commit of a package. That is harder where an older distribution is merged forward. */
import { compareVersions, newestFirst } from '../changelog/version';
import type { Graph } from './graph';
import type { PackageHistory } from './package-changes';
import type { PastRelease } from './releases';
import type { TagOwner } from './tags';

export interface Coverage {
  /** The releases of this branch, oldest first. */
  releases: PastRelease[];
  /** The one with the highest version. */
  last: PastRelease | undefined;
  findRelease(id: string): PastRelease | undefined;
}

/** A higher position in the graph is an older commit. Releases of the same commit are sorted by version. */
function oldestFirst(graph: Graph, releases: PastRelease[]): PastRelease[] {
  return [...releases].sort(
    (a, b) => graph.position(b.commit) - graph.position(a.commit) || compareVersions(a.version, b.version),
  );
}

/** Each release covers all of its ancestors, unless an older one does. */
export function coverAllAncestors(graph: Graph, found: PastRelease[]): Coverage {
  const releases = oldestFirst(graph, found);
  const indexes = graph.firstTipContaining(releases.map(({ commit }) => commit));
  const [last] = [...releases].reverse().sort(newestFirst);
  return { releases, last, findRelease: (id) => releases[indexes.get(id) ?? -1] };
}

/** Whether neither package.xml nor the changelog has this released version. */
export function mayBeFromOtherBranch(version: string, owner: TagOwner): boolean {
  return !owner.stamped.has(version) && compareVersions(version, owner.version) < 0;
}

/**
 * The releases that were merged in from another branch without their section, and that the last release of this branch
 * does not contain. No section here covers their commits.
 */
function findReleasesOfOtherBranches(
  graph: Graph,
  all: Coverage,
  changes: PackageHistory,
  owner: TagOwner,
): Set<PastRelease> {
  const lacksSection = ({ version, commit }: PastRelease): boolean =>
    mayBeFromOtherBranch(version, owner) && graph.history.commits.has(commit);
  const cameByMerge = ({ commit }: PastRelease): boolean => !graph.isFirstParentOfHead(commit);
  // If nobody edited the changelog for a release, it had no section that could have come along.
  const lostItsSection = (release: PastRelease): boolean =>
    lacksSection(release) &&
    cameByMerge(release) &&
    changes.some(({ commit, changelog }) => changelog && all.findRelease(commit.id) === release);

  const highestFirst = [...all.releases].sort(newestFirst);
  const last = highestFirst.find((release) => !lostItsSection(release));
  const isFromOtherBranch = (release: PastRelease): boolean => {
    if (!last || compareVersions(release.version, last.version) > 0) return true;
    if (release.version === last.version || !lacksSection(release)) return false;
    return (
      !graph.isAncestor(release.commit, last.commit) && (graph.isReachedRelease(last.commit) || cameByMerge(release))
    );
  };
  return new Set(highestFirst.filter(isFromOtherBranch));
}

/** The last release covers all of its ancestors. One that was merged in later covers its commits only with its section. */
export function findCoverage(graph: Graph, found: PastRelease[], changes: PackageHistory, owner: TagOwner): Coverage {
  const all = coverAllAncestors(graph, found);
  const ofOtherBranches = findReleasesOfOtherBranches(graph, all, changes, owner);
  if (ofOtherBranches.size === 0) return all;
  const releases = all.releases.filter((release) => !ofOtherBranches.has(release));
  const { last } = coverAllAncestors(graph, releases);
  const findRelease = (id: string): PastRelease | undefined => {
    const release = all.findRelease(id);
    if (!release || !ofOtherBranches.has(release)) return release;
    return last && graph.isAncestor(id, last.commit) ? last : undefined;
  };
  return { releases, last, findRelease };
}
