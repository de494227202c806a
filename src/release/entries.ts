/** Compares the entries of a release with its commits. */
import { partToContent } from '../changelog/content';
import { parseLayout, type Layout } from '../changelog/layout';
import { addToPending, countEntries } from '../draft/pending';
import { unlistedCommits } from '../history/ledger';
import type { Ledgers } from '../history/load/ledgers';
import { markerComments } from '../history/markers';
import { inFile } from '../text/errors';
import type { VersionedPackage } from '../workspace/editable';
import type { CommitFacts, Entries, Package, VersionFacts } from './facts';
import { findReleaseSection, findSectionToRelease, releasedContent } from './stamp';

export function hasMarkers(layout: Layout | undefined): boolean {
  return markerComments(layout?.pending[0]).length > 0;
}

/** Whether the sections have markers of `generate`, or had them until they were stamped. */
export function hadMarkers(ledgers: Ledgers['ledgers']): boolean {
  return ledgers.some(({ markers }) => markers.through.length + markers.offered.length > 0);
}

export function hasPendingEntry({ layout }: VersionedPackage): boolean {
  return !!layout?.pending.some((section) => countEntries(partToContent(section)) > 0);
}

/** `needEntries` tells for each ledger whether its package has, or would get, a changelog. */
export function summarizeEntries(
  { graph, ledgers, outside }: Ledgers,
  needEntries: boolean[],
  committed?: string,
): Entries {
  const ledgersThatNeedEntries = ledgers.filter((_, index) => needEntries[index]);
  const needingEntry = new Set(unlistedCommits(graph, ledgersThatNeedEntries));
  const count = (layout: Layout | undefined): number =>
    committed ? countEntries(releasedContent(layout, committed)) : 0;
  return {
    unlisted: unlistedCommits(graph, ledgers).map((commit) => ({
      commit,
      needsEntry: needingEntry.has(commit),
      isInEarlierTag: false,
      isReleaseCommit: ledgers.some(({ stamp }) => stamp?.commit === commit.id),
    })),
    isComplete: ledgers.every(({ complete }) => complete),
    hadMarkers: hadMarkers(ledgers),
    addedByReleaseCommit: ledgers.some(({ stamp }) => stamp && count(stamp.after) > count(stamp.before)),
    hasSubjects: ledgers.some(({ lines }) => lines.some(({ isMarked }) => isMarked)),
    outsideCount: outside.length,
  };
}

/** Whether the team drafts its entries with `generate`. If nothing shows that, it writes them by hand. */
export function usesGenerate(facts: Pick<VersionFacts, 'request' | 'packages' | 'otherPackages' | 'entries'>): boolean {
  const { request, packages, otherPackages, entries } = facts;
  if (packages.some(({ layout }) => hasMarkers(layout)) || otherPackages.some((pkg) => pkg.hasMarkers)) return true;
  // `release --generate` leaves no markers. Its sign is a release commit that adds entries with the subjects of commits.
  return !!entries?.hadMarkers || (!!entries?.addedByReleaseCommit && (entries.hasSubjects || !!request.generate));
}

/** In a release that is committed already, a pending section is for the next one, so only a stamped section counts. */
export function listReleasedPackages({ route, released, existing, version }: CommitFacts): VersionedPackage[] {
  if (route.kind === 'new') return released;
  return (existing?.packages ?? released).filter(({ layout }) => findReleaseSection(layout, version));
}

/** A team that turns `changelog-missing` off means to have packages with no changelog. */
export function isMeantToLackChangelog({ layout, config }: Package): boolean {
  return !layout && config.settings['changelog-missing'] === 'off';
}

export function isEmptyRelease(facts: CommitFacts): boolean {
  if (facts.released.every(isMeantToLackChangelog)) return false;
  return listReleasedPackages(facts).every(({ layout }) => countEntries(releasedContent(layout, facts.version)) === 0);
}

export function listPackagesWithoutSection({
  released,
  version,
}: Pick<VersionFacts, 'released' | 'version'>): Package[] {
  return released.filter(
    (pkg) => !pkg.config.ignored && !isMeantToLackChangelog(pkg) && !findSectionToRelease(pkg.layout, version),
  );
}

/** A changelog with no pending section gets an empty one, which bloom asks for. */
export function addMissingSections(facts: VersionFacts): Package[] {
  const lacking = listPackagesWithoutSection(facts);
  return facts.released.map((pkg) => {
    const { layout, manifest, changelogPath } = pkg;
    if (!layout || !lacking.includes(pkg)) return pkg;
    const text = inFile(changelogPath, () => addToPending(layout.document.source.text, manifest.name, { bullets: [] }));
    return { ...pkg, layout: parseLayout(text) };
  });
}
