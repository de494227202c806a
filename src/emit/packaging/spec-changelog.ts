/** Parses the %changelog sections of a spec: their entries, and the places where a new entry can be inserted. */
import { DAY, parseTimestamp } from '../../changelog/timestamp';
import { possibleFirstLines, flattenLines, type SpecLine, type SpecNode } from './spec-outline';
import { expandMacros, type Preamble } from './spec-preamble';
import type { Diagnostics } from './update-common';

export interface SpecEntry {
  line: number;
  /** The column at which the date ends in that line. */
  dateEnd: number;
  /** Empty if the entry names no version. */
  version: string;
  /** The latest time that rpm may read from the date. It is not exact if the zone is not UTC. */
  epoch: number;
  body: SpecLine[];
}

/** A place for new entries that is outside every conditional in the section, so that rpm always sees them. */
export interface Gap {
  line: number;
  /** Whether they go above that line, and not below it. */
  isAbove: boolean;
  /** The entries between this gap and the next. */
  entries: SpecEntry[];
  /** Whether those entries are inside a conditional. */
  isConditional: boolean;
}

export interface SpecChangelog {
  line: number;
  entries: SpecEntry[];
  /** The entries that can be on top, depending on the branches that rpm takes. */
  topEntries: SpecEntry[];
  /** Whether one of them is on top in every case. */
  alwaysHasTop: boolean;
  /** The first entry outside conditionals that is newer than the one above. rpm drops it and all below it. */
  misdated: SpecEntry | undefined;
  /** The first gap is above all entries. */
  gaps: [Gap, ...Gap[]];
}

/** rpm stores a date with no time as noon. */
export const NOON = DAY / 2;
const HEADER = /^\*\s+\w{3}\s+(\w{3})\s+(\d\d?)\s+(?:(\d\d:\d\d:\d\d)\s+(\S+)\s+)?(\d{4})(?=\s)/;

/** The version at the end of the first header, where bloom and rep132 write it. */
export function findTopVersion(text: string): string | undefined {
  return / - (\d\S*)$/.exec(/^\* .*/m.exec(text)?.[0] ?? '')?.[1];
}

/** Fedora allows the version after the address, or alone in the first line of the text. */
function parseEntryVersion(signature: string, first: string, { macros }: Preamble): string {
  const close = signature.lastIndexOf('>');
  const rest = signature
    .slice(close + 1)
    .trim()
    .split(/\s+/);
  const words = [
    ...(close < 0 ? rest.slice(-1) : rest.slice(0, 2)),
    /^- (\d\S*[.-]\S+)$/.exec(first.trim())?.[1] ?? '',
  ];
  return (
    words
      .map((word) => expandMacros(word, macros)?.replace(/^[-[(]?v?|[\])]$/g, '') ?? '')
      .find((word) => /^(?:\d+:)?\d[\w.+~^]*(?:-[\w.+~^]+)?$/.test(word)) ?? ''
  );
}

function parseEntries(lines: SpecLine[], preamble: Preamble, diagnostics: Diagnostics): SpecEntry[] {
  const entries: SpecEntry[] = [];
  lines.forEach((specLine, index) => {
    const { text } = specLine;
    const open = entries.at(-1);
    // The first line of an entry's text may start with a star.
    const isText = !text.startsWith('*') || (open?.body.length === 0 && !HEADER.test(text));
    if (open && isText) open.body.push(specLine);
    else entries.push(parseHeader(specLine, lines[index + 1]?.text ?? '', preamble, diagnostics));
  });
  return entries;
}

function parseHeader(
  { line, text }: SpecLine,
  nextLine: string,
  preamble: Preamble,
  diagnostics: Diagnostics,
): SpecEntry {
  if (!text.startsWith('*')) {
    throw diagnostics.error(
      'this line is not an entry, so rep132 cannot tell which entries %changelog has. Put the entries into the spec itself, or write them to a separate file with --output.',
      line,
    );
  }
  const [header, month, day, time = '12:00:00', zone = 'UTC', year] = HEADER.exec(text) ?? [];
  const { timestamp } = parseTimestamp(`${day} ${month} ${year} ${time}`);
  if (!header || !timestamp) {
    throw diagnostics.error(
      'rpm cannot read the date of this entry, so it drops this entry and all below it. Write it as "* Tue Jan 02 2024".',
      line,
    );
  }
  return {
    line,
    dateEnd: header.length,
    version: parseEntryVersion(text.slice(header.length), nextLine, preamble),
    epoch: timestamp.epoch + (/^(?:UTC|GMT)$/.test(zone) ? 0 : NOON),
    body: [],
  };
}

/** Returns the nodes before the next section, and whether there is a next section. */
function untilSection(nodes: SpecNode[], diagnostics: Diagnostics): { inBranch: SpecNode[]; isEnded: boolean } {
  const end = nodes.findIndex((node) => flattenLines([node]).some(({ type }) => type !== 'text'));
  const last = nodes[end];
  if (!last) return { inBranch: nodes, isEnded: false };
  const [unexpected] = possibleFirstLines([last], () => true).lines.filter(({ type }) => type !== 'section');
  if (unexpected?.type === 'changelog')
    throw diagnostics.error(
      'rpm may read this as a second %changelog, which it does not allow. Merge the two.',
      unexpected.line,
    );
  if (unexpected)
    throw diagnostics.error('%changelog ends inside this conditional. Close the conditional first.', last.line);
  return { inBranch: nodes.slice(0, end), isEnded: true };
}

/** The nodes that make up one %changelog section. */
interface SectionNodes {
  /** The nodes in the same branch as the `%changelog` line. */
  inBranch: SpecNode[];
  /** The nodes after the conditionals around that line. Sections in other branches continue with them too. */
  shared: SpecNode[];
}

function collectGaps(
  heading: SpecLine,
  { inBranch, shared }: SectionNodes,
  entriesAt: (lines: SpecLine[]) => SpecEntry[],
): SpecChangelog['gaps'] {
  // A conditional can also contain a part of the entry above it, or be followed by such a part.
  const startsEntry = (node: SpecNode, index: number): boolean => {
    const { lines } = possibleFirstLines(node.type === 'conditional' ? inBranch.slice(index) : [node], () => true);
    return entriesAt(lines).length === lines.length;
  };
  const gaps: Gap[] = [];
  inBranch.forEach((node, index) => {
    if (index === 0 || startsEntry(node, index))
      gaps.push({ line: node.line, isAbove: true, entries: [], isConditional: node.type === 'conditional' });
    for (const entry of entriesAt(flattenLines([node]))) gaps.at(-1)?.entries.push(entry);
  });
  const last = inBranch.at(-1) ?? heading;
  const end: Gap = {
    line: last.type === 'conditional' ? last.endLine : last.line,
    isAbove: false,
    isConditional: false,
    entries: entriesAt(flattenLines(shared)),
  };
  const [first, ...others] = gaps;
  return first ? [first, ...others, end] : [end];
}

function parseSection(
  heading: SpecLine,
  nodes: SectionNodes,
  preamble: Preamble,
  diagnostics: Diagnostics,
): SpecChangelog {
  const all = [...nodes.inBranch, ...nodes.shared];
  const entries = parseEntries(flattenLines(all), preamble, diagnostics);
  const byLine = new Map(entries.map((entry) => [entry.line, entry]));
  const entriesAt = (lines: SpecLine[]): SpecEntry[] => lines.flatMap(({ line }) => byLine.get(line) ?? []);
  const { lines, always } = possibleFirstLines(all, ({ line }) => byLine.has(line));
  const unconditional = entriesAt(all.filter((node) => node.type !== 'conditional'));
  return {
    line: heading.line,
    entries,
    topEntries: entriesAt(lines),
    alwaysHasTop: always,
    misdated: unconditional.find(({ epoch }, index) => epoch > (unconditional[index - 1]?.epoch ?? Infinity)),
    gaps: collectGaps(heading, nodes, entriesAt),
  };
}

/**
 * Returns the entries of the gap at `from`. While those are conditional, it adds the entries of the next gap below
 * (step 1) or above (step -1), because rpm may see these in their place.
 */
export function adjacentEntries(gaps: Gap[], from: number, step: 1 | -1): SpecEntry[] {
  const visited: Gap[] = [];
  for (let at = from; gaps[at] && (visited.at(-1)?.isConditional ?? true); at += step) visited.push(gaps[at] as Gap);
  return visited.flatMap(({ entries }) => entries);
}

/** Throws unless the spec lists its entries itself, and rpm sees a %changelog either in every case or in none. */
function requireEditableChangelog(outline: SpecNode[], diagnostics: Diagnostics): void {
  const automatic = flattenLines(outline).find(({ text }) => /^\s*%\{?\??autochangelog/.test(text));
  if (automatic) {
    throw diagnostics.error(
      'this spec gets its entries from %autochangelog. Remove that line, or write the entries to a separate file with --output.',
      automatic.line,
    );
  }
  const { lines, always } = possibleFirstLines(outline, ({ type }) => type === 'changelog');
  if (lines[0] && !always) {
    throw diagnostics.error(
      'rpm sees this %changelog only under a condition, so it could miss a new entry. Move it out of the %if, or give each branch its own, the %else branch too.',
      lines[0].line,
    );
  }
}

/** Parses every %changelog of a spec. There can be several, in different branches of a conditional. */
export function parseSpecChangelogs(
  outline: SpecNode[],
  preamble: Preamble,
  diagnostics: Diagnostics,
): SpecChangelog[] {
  requireEditableChangelog(outline, diagnostics);
  // `outer` returns the nodes after the enclosing conditionals. It can throw, so it runs only for a %changelog.
  const search = (nodes: SpecNode[], outer: () => SpecNode[]): SpecChangelog[] =>
    nodes.flatMap((node, index) => {
      if (node.type === 'text' || node.type === 'section') return [];
      const following = (): SectionNodes => {
        const { inBranch, isEnded } = untilSection(nodes.slice(index + 1), diagnostics);
        return { inBranch, shared: isEnded ? [] : outer() };
      };
      if (node.type !== 'conditional') return parseSection(node, following(), preamble, diagnostics);
      const afterConditional = (): SpecNode[] => {
        const { inBranch, shared } = following();
        return [...inBranch, ...shared];
      };
      return node.branches.flatMap((branch) => search(branch, afterConditional));
    });
  return search(outline, () => []);
}
