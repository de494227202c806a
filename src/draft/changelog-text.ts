/** Makes the new text of one changelog from the ledgers of its packages. */
import { FORTHCOMING } from '../changelog/heading';
import { parseLayout, type Layout } from '../changelog/layout';
import { newestFirst } from '../changelog/version';
import { formatRstBullets, formatRstFile, formatRstHeading, type LinkNames } from '../changelog/write';
import type { Commit } from '../git/log';
import type { Graph } from '../history/graph';
import type { Ledger, LedgerLine } from '../history/ledger';
import { markerLines, type Markers } from '../history/markers';
import type { PastRelease } from '../history/releases';
import { groupBy, memoize } from '../text/collections';
import { InputError } from '../text/errors';
import { draftBullets, type BulletOptions, type Draft } from './bullets';
import { isNew, markersAfterFullRun, markersAfterPartialRun, needsNewMarkers } from './next-markers';
import { addToPending, contributorsBullet, groupBullets } from './pending';

export interface ChangelogToDraft {
  /** The name for the title of a new file. */
  name: string;
  layout: Layout | undefined;
  /** One for each package that uses this changelog. */
  ledgers: Ledger[];
  /** True if `--since` skips commits that are new. */
  skipsNewCommits: boolean;
}

export interface DraftedText {
  text: string;
  added: number;
  /** With `onlyMerges`: the new commits that came in no pull request. */
  directCommits: Commit[];
}

/** The section of one past release. It has no draft if the release did not change the package. */
interface PastSection {
  title: string;
  draft: Draft | undefined;
}

// The packages of a repository repeat the same headings and names.
const headingLines = memoize((title: string): string[] => formatRstHeading(title));
const contributorLines = memoize((names: string): string[] =>
  formatRstBullets([contributorsBullet(names.split('\n'))], new Map()),
);

function formatSection(title: string, draft: Draft | undefined, linkNames: LinkNames): string[] {
  if (!draft) return headingLines(title);
  const bullets = draft.bullets.concat(groupBullets(draft.groups));
  const lines = headingLines(title).concat(formatRstBullets(bullets, linkNames));
  if (draft.contributors.length === 0) return lines;
  const endsWithNestedBlock = (bullets.at(-1)?.length ?? 0) > 1;
  const names = draft.contributors.map(([name]) => name).join('\n');
  return lines.concat(endsWithNestedBlock ? [''] : [], contributorLines(names));
}

/** One section for each release since the first one that changed the package. The newest comes first. */
function listPastSections(graph: Graph, releases: PastRelease[], drafts: Map<string, Draft>): PastSection[] {
  const byVersion = new Map(releases.map((release) => [release.version, release]));
  const sorted = [...byVersion.values()].sort(newestFirst);
  const oldest = sorted.findLastIndex(({ version }) => drafts.has(version));
  return sorted.slice(0, oldest + 1).map(({ version, commit }) => {
    const day = graph.history.commits.get(commit)?.date.slice(0, 10);
    return { title: `${version} (${day})`, draft: drafts.get(version) };
  });
}

function formatWholeFile(name: string, pending: Draft, markers: Markers | undefined, past: PastSection[]): string {
  const linkNames: LinkNames = new Map();
  const pastLines = past.map(({ title, draft }) => formatSection(title, draft, linkNames));
  const pendingLines = formatSection(FORTHCOMING, pending, linkNames);
  return formatRstFile(name, [pendingLines, ...(markers ? [markerLines(markers)] : []), ...pastLines]);
}

/** Any subject can be escaped, but the body of a message can nest in ways that RST cannot express. */
function requireValidRst(text: string): void {
  const [fault] = parseLayout(text).document.faults;
  if (fault)
    throw new InputError(
      `a commit message cannot be written as RST (${fault.kind}). Leave it out with --exclude, or use --no-full-messages.`,
    );
}

/** Joins the ledgers of packages that share a changelog. A commit is new if it is new in any of them. */
function joinLines(graph: Graph, linesByPackage: LedgerLine[][]): LedgerLine[] {
  if (linesByPackage.length === 1) return linesByPackage.flat();
  return [...groupBy(linesByPackage.flat(), ({ commit }) => commit).values()]
    .flatMap((sameCommit) => sameCommit.find(isNew) ?? sameCommit.slice(0, 1))
    .sort(graph.byNewestCommit);
}

/** The drafts by version. The ledgers have past releases only with `--all`. */
function draftPastReleases(graph: Graph, ledgers: Ledger[], options: BulletOptions): Map<string, Draft> {
  const drafts = new Map<string, Draft>();
  for (const version of new Set(ledgers.flatMap(({ past }) => [...(past?.keys() ?? [])]))) {
    const linesByPackage = ledgers.map(({ past }) => past?.get(version) ?? []);
    drafts.set(version, draftBullets(graph, joinLines(graph, linesByPackage).filter(isNew), options));
  }
  return drafts;
}

function chooseMarkers(
  graph: Graph,
  { layout, skipsNewCommits }: ChangelogToDraft,
  lines: LedgerLine[],
  lastPermanent: string | undefined,
): Markers | undefined {
  if (!needsNewMarkers(lines)) return undefined;
  if (skipsNewCommits) return markersAfterPartialRun(layout, lines.filter(isNew));
  return markersAfterFullRun(graph, lines, lastPermanent);
}

/** `lastPermanent` is the newest commit that no rebase or squash can remove. */
export function draftChangelogText(
  graph: Graph,
  changelog: ChangelogToDraft,
  lastPermanent: string | undefined,
  options: BulletOptions,
): DraftedText {
  const { name, layout, ledgers } = changelog;
  const linesByPackage = ledgers.map((ledger) => ledger.lines);
  const lines = joinLines(graph, linesByPackage);
  const pending = draftBullets(graph, lines.filter(isNew), options);
  const past = draftPastReleases(graph, ledgers, options);
  const markers = chooseMarkers(graph, changelog, lines, lastPermanent);
  const drafts = [pending, ...past.values()];

  let text: string;
  if (ledgers[0]?.past) {
    text = formatWholeFile(name, pending, markers, listPastSections(graph, ledgers[0].releases, past));
    if (options.fullMessages || drafts.some(({ groups }) => groups.has('breaking'))) requireValidRst(text);
  } else {
    const { bullets, groups, contributors } = pending;
    text = addToPending(layout?.document.source.text, name, { bullets, groups, contributors, markers, onTop: true });
  }
  return {
    text,
    added: drafts.reduce((sum, { entryCount }) => sum + entryCount, 0),
    directCommits: drafts.flatMap(({ directCommits }) => directCommits),
  };
}
