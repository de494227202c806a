/**
 * The ledger of a package: the one state of each commit that changed it. `generate`, `status` and `release` all read
 * it, and have no rule of their own. When unsure, a commit is new: a maintainer sees a duplicate, but not an omission.
 */
import type { Commit } from '../git/log';
import { groupBy } from '../text/collections';
import {
  buildLines,
  commitsCoveredByMarkers,
  type Evidence,
  type LedgerLine,
  type PackageFacts,
  type SectionText,
} from './commit-states';
import type { Coverage } from './coverage';
import type { Graph } from './graph';
import { NO_MARKERS } from './markers';
import type { PackageHistory } from './package-changes';
import type { PastRelease } from './releases';
import { findCommitsWithoutEntry, NO_COMMITS_WITHOUT_ENTRY } from './untagged-section';

export type { CommitState, LedgerLine } from './commit-states';

export interface Ledger {
  /** Oldest first. */
  releases: PastRelease[];
  /** The commits that no release covers, newest first. */
  lines: LedgerLine[];
  /** False if a shallow clone is cut off above the commits that are released or drafted. */
  complete: boolean;
  /** False if a shallow clone lacks any commit since the last release, even one that has an entry. */
  hasAllCommits: boolean;
  /** If the last release has no tag: its commits that have no entry, and that its section may cover in other words. */
  presumedCovered: Commit[];
  /** For a changelog that is written from scratch: the lines of each past version. */
  past?: Map<string, LedgerLine[]>;
}

export interface LedgerInput extends PackageFacts {
  /** With the merges that make edits of their own. */
  changes: PackageHistory;
  coverage: Coverage;
  /** The section that is not released yet. */
  section: SectionText;
  /** The section of the last release, if that has no tag. */
  untagged: SectionText | undefined;
}

export function buildLedger(evidence: Evidence, input: LedgerInput): Ledger {
  const { graph } = evidence;
  const { coverage, section, untagged } = input;
  const withoutEntry = untagged
    ? findCommitsWithoutEntry(evidence, input, input.changes, coverage, untagged)
    : NO_COMMITS_WITHOUT_ENTRY;
  const missed = new Set(withoutEntry.missed.map(({ id }) => id));
  const findRelease = (id: string): PastRelease | undefined => (missed.has(id) ? undefined : coverage.findRelease(id));
  const changes = input.changes.filter(({ commit }) => !findRelease(commit.id));
  const lines = buildLines(evidence, input, { ...section, changes, findRelease });
  for (const line of lines)
    if (line.state === 'new' && missed.has(line.commit.id))
      line.reason = `the section of ${coverage.last?.version} lacks it, and that version has no tag yet`;

  const covered = commitsCoveredByMarkers(graph, section.markers);
  const unreleasedCuts = [...graph.cutOff].filter((id) => graph.reached.has(id) && !findRelease(id));
  return {
    releases: coverage.releases,
    lines,
    complete: unreleasedCuts.every((id) => covered.has(id)),
    hasAllCommits: unreleasedCuts.length === 0,
    presumedCovered: withoutEntry.presumedCovered,
  };
}

/** The changes of one past version of a package. */
export interface PastSection {
  version: string;
  changes: PackageHistory;
}

export function listPastSections({ changes, coverage }: Pick<LedgerInput, 'changes' | 'coverage'>): PastSection[] {
  const byVersion = groupBy(changes, ({ commit }) => coverage.findRelease(commit.id)?.version);
  return [...byVersion].flatMap(([version, changes]) => (version === undefined ? [] : { version, changes }));
}

/** For a changelog that is written from scratch: the lines that a version had just before it was released. */
export function buildPastLines(
  evidence: Evidence,
  { folders, filters, versionFiles, coverage }: Omit<PackageFacts, 'versions'> & { coverage: Coverage },
  { version, changes }: PastSection,
): LedgerLine[] {
  const { releases } = coverage;
  const index = releases.findIndex((release) => release.version === version);
  const findRelease = (id: string): PastRelease | undefined => {
    const release = coverage.findRelease(id);
    return release && releases.indexOf(release) < index ? release : undefined;
  };
  const facts = { folders, filters, versionFiles, versions: [version] };
  return buildLines(evidence, facts, { changes, body: [], markers: NO_MARKERS, findRelease });
}

/** The commits that have one of `states` in any of the ledgers, newest first. */
export function commitsInStates(graph: Graph, ledgers: Ledger[], ...states: string[]): Commit[] {
  const lines = ledgers.flatMap((ledger) => ledger.lines).filter(({ state }) => states.includes(state));
  return graph.sortNewestFirst(lines.map(({ commit }) => commit));
}

/** The commits that some package's section lacks, and that no rule left out. Newest first. */
export function unlistedCommits(graph: Graph, ledgers: Ledger[]): Commit[] {
  // The commit at which a shallow clone is cut off seems to change everything. `complete` is false for that.
  return commitsInStates(graph, ledgers, 'new').filter(({ id }) => !graph.cutOff.has(id));
}
