/**
 * The ledger of a package: the one state of each commit that changed it. `generate`, `status` and `release` all read
 * it, and have no rule of their own. When unsure, a commit is new: a maintainer sees a duplicate, but not an omission.
 */
import { compareVersions } from '../changelog/version';
import type { Commit } from '../git/log';
import { groupBy } from '../text/collections';
import { SectionCommits, seenBy, type SectionInput, type LedgerLine } from './commit-states';
import type { DuplicateCommits } from './duplicates';
import type { Graph } from './graph';
import { NO_MARKS } from './markers';
import type { PackageHistory } from './package-changes';
import type { PastRelease } from './releases';

export type { CommitState, LedgerLine } from './commit-states';

export interface Ledger {
  /** Oldest first. */
  releases: PastRelease[];
  /** The commits that no release has as an ancestor, newest first. */
  lines: LedgerLine[];
  /** False if a shallow clone ends before the commits that are released or drafted begin. */
  complete: boolean;
  /** For a changelog that is written from nothing: see `pastLines`. */
  past?: Map<string, LedgerLine[]>;
}

export interface LedgerInput extends SectionInput {
  changes: PackageHistory;
  releases: PastRelease[];
}

function oldestFirst(graph: Graph, releases: PastRelease[]): PastRelease[] {
  return [...releases].sort(
    (a, b) => graph.position(b.commit) - graph.position(a.commit) || compareVersions(a.version, b.version),
  );
}

export function buildLedger(graph: Graph, duplicates: DuplicateCommits, input: LedgerInput): Ledger {
  const releases = oldestFirst(graph, input.releases);
  const releaseIndexes = graph.firstTipContaining(releases.map(({ commit }) => commit));
  const open = input.changes.filter(({ commit }) => !releaseIndexes.has(commit.id));
  const seen = seenBy(graph, input.marks);
  return {
    releases,
    lines: new SectionCommits(graph, duplicates, open, input, (id) => releases[releaseIndexes.get(id) ?? -1]).lines(),
    complete: [...graph.cutOff].every((id) => !graph.reached.has(id) || releaseIndexes.has(id) || seen.has(id)),
  };
}

/** For a changelog that is written from nothing: the lines that each version had before it was released. */
export function pastLines(
  graph: Graph,
  duplicates: DuplicateCommits,
  { releases }: Ledger,
  input: LedgerInput,
): Map<string, LedgerLine[]> {
  const releaseIndexes = graph.firstTipContaining(releases.map(({ commit }) => commit));
  const releaseOf = (id: string): PastRelease | undefined => releases[releaseIndexes.get(id) ?? -1];
  const blank = { ...input, body: [], marks: NO_MARKS };
  return new Map(
    [...groupBy(input.changes, ({ commit }) => releaseOf(commit.id)?.version)].flatMap(([version, changes]) => {
      const index = releases.findIndex((release) => release.version === version);
      const earlier = (id: string): PastRelease | undefined =>
        (releaseIndexes.get(id) ?? index) < index ? releaseOf(id) : undefined;
      return version === undefined
        ? []
        : [[version, new SectionCommits(graph, duplicates, changes, blank, earlier).lines()]];
    }),
  );
}

export function commitsInStates(graph: Graph, ledgers: Ledger[], ...states: string[]): Commit[] {
  const commits = new Set(
    ledgers.flatMap(({ lines }) => lines.flatMap(({ commit, state }) => (states.includes(state) ? [commit] : []))),
  );
  return [...commits].sort((a, b) => graph.position(a.id) - graph.position(b.id));
}

/** The commits that some package's section lacks, and that no rule left out. Newest first. */
export function unlistedCommits(graph: Graph, ledgers: Ledger[]): Commit[] {
  // Where a shallow clone is cut off, one commit seems to change everything. An incomplete ledger tells of that.
  return commitsInStates(graph, ledgers, 'new').filter(({ id }) => !graph.cutOff.has(id));
}
