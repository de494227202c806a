/**
 * A release with no tag ends at the commit that stamped it. But a rebase or a squash can put commits under that stamp
 * which were not there when the section was written. This file finds those.
 */
import { buildLines, type Evidence, type PackageFacts, type SectionText } from './commit-states';
import type { Coverage } from './coverage';
import type { PackageHistory } from './package-changes';
import type { PastRelease } from './releases';

/** The ids of the commits in the last release that its section should list and does not. */
export function findCommitsMissedByStamp(
  evidence: Evidence,
  pkg: PackageFacts,
  allChanges: PackageHistory,
  { releases, last, findRelease }: Coverage,
  section: SectionText,
): Set<string> {
  const stamp = evidence.graph.find(last?.commit ?? '');
  if (!stamp) return new Set();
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
  const missed = lines.filter(
    ({ state, commit }) =>
      state === 'new' && !evidence.graph.cutOff.has(commit.id) && (shouldListAll || commit.commitTime > stampWritten),
  );
  return new Set(missed.map(({ commit }) => commit.id));
}
