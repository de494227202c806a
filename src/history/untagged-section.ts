/**
 * A release with no tag ends at the commit that stamped it. But a rebase or a squash can put commits under that stamp
 * which were not there when the section was written. This file finds those.
 */
import type { Commit } from '../git/log';
import { buildLines, type Evidence, type PackageFacts, type SectionText } from './commit-states';
import type { Coverage } from './coverage';
import type { PackageHistory } from './package-changes';
import type { PastRelease } from './releases';

/** The commits in the last release that its section has no entry for. Both lists are newest first. */
export interface CommitsWithoutEntry {
  /** The section should list these, so they are new. */
  missed: Commit[];
  /** These are taken as released, since the section may cover them in other words. */
  presumedCovered: Commit[];
}

export const NO_COMMITS_WITHOUT_ENTRY: CommitsWithoutEntry = { missed: [], presumedCovered: [] };

export function findCommitsWithoutEntry(
  evidence: Evidence,
  pkg: PackageFacts,
  allChanges: PackageHistory,
  { releases, last, findRelease }: Coverage,
  section: SectionText,
): CommitsWithoutEntry {
  const stamp = last && evidence.graph.find(last.commit);
  if (!stamp) return NO_COMMITS_WITHOUT_ENTRY;
  const changes = allChanges.filter(({ commit }) => commit !== stamp && findRelease(commit.id) === last);
  const findEarlierRelease = (id: string): PastRelease | undefined =>
    findRelease(id) === last ? undefined : findRelease(id);
  const lines = buildLines(evidence, pkg, { ...section, changes, findRelease: findEarlierRelease });

  // Without markers, the entries show whether the section goes commit by commit. That is only asked where a tag is to
  // be expected: in a clone without tags, or a team that makes none, entries were mostly deleted on purpose.
  const { body, markers } = section;
  const hasMarkers = markers.through.length + markers.offered.length > 0;
  const followsCommits = body.length === 0 || lines.some(({ isListed }) => isListed);
  const shouldListAll = hasMarkers || (followsCommits && releases.some(({ tag }) => tag));
  // A section in the maintainer's own words covers all commits, except those that were made after it was written.
  const stampWritten = Date.parse(stamp.date) / 1000;
  const isMissed = (commit: Commit): boolean => shouldListAll || commit.commitTime > stampWritten;
  const unlisted = lines
    .filter(({ state, commit }) => state === 'new' && !evidence.graph.cutOff.has(commit.id))
    .map(({ commit }) => commit);
  return { missed: unlisted.filter(isMissed), presumedCovered: unlisted.filter((commit) => !isMissed(commit)) };
}
