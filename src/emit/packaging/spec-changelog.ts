/** Reads the %changelog sections of a spec: their entries, and the places where rpm sees a new one in any case. */
import { DAY, readTimestamp } from '../../changelog/timestamp';
import { firstLines, linesIn, type SpecLine, type SpecNode } from './spec-outline';
import { expandMacros, type Preamble } from './spec-preamble';
import type { Remarks } from './update-common';

export interface SpecEntry {
  line: number;
  /** Where its date ends in that line. */
  dateEnd: number;
  /** Empty if it names none. */
  version: string;
  /** The latest time that rpm may take it for. */
  epoch: number;
  body: SpecLine[];
}

/** A place for new entries that no condition hides. */
export interface Gap {
  line: number;
  /** Whether they go above that line, and not below it. */
  isAbove: boolean;
  /** The entries between this gap and the next. */
  entries: SpecEntry[];
  /** Whether a condition can hide them. */
  isConditional: boolean;
}

export interface SpecChangelog {
  line: number;
  entries: SpecEntry[];
  /** The entries that rpm can see first, and whether it always sees one. */
  leading: SpecEntry[];
  alwaysLeads: boolean;
  /** The first entry that is dated after the one above it, whichever arms are taken. rpm drops all from there on. */
  misdated: SpecEntry | undefined;
  /** The first is above all entries. */
  gaps: [Gap, ...Gap[]];
}

/** rpm stores a date with no time as noon. */
export const NOON = DAY / 2;
const HEADER = /^\*\s+\w{3}\s+(\w{3})\s+(\d\d?)\s+(?:(\d\d:\d\d:\d\d)\s+(\S+)\s+)?(\d{4})(?=\s)/;

/** Fedora allows the version after the address, or alone in the first line of the text. */
function versionOf(signature: string, first: string, { macros }: Preamble): string {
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

function entriesIn(lines: SpecLine[], preamble: Preamble, remarks: Remarks): SpecEntry[] {
  const entries: SpecEntry[] = [];
  lines.forEach((own, index) => {
    const { line, text } = own;
    const [header, month, day, time = '12:00:00', zone = 'UTC', year] = HEADER.exec(text) ?? [];
    const open = entries.at(-1);
    // The first line of an entry's text may start with a star.
    if (open && (!text.startsWith('*') || (!header && open.body.length === 0))) return void open.body.push(own);
    if (!text.startsWith('*')) {
      throw remarks.refusal(
        'this line is no entry, so what %changelog holds is not known. Write the entries out, or write a file of them with --output.',
        line,
      );
    }
    const { timestamp } = readTimestamp(`${day} ${month} ${year} ${time}`);
    if (!header || !timestamp) {
      throw remarks.refusal(
        'rpm cannot read the date of this entry, and drops all from here on. Write it as "* Tue Jan 02 2024".',
        line,
      );
    }
    entries.push({
      line,
      dateEnd: header.length,
      version: versionOf(text.slice(header.length), lines[index + 1]?.text ?? '', preamble),
      epoch: timestamp.epoch + (/^(?:UTC|GMT)$/.test(zone) ? 0 : NOON),
      body: [],
    });
  });
  return entries;
}

/** The nodes up to the next section, and whether there is one. */
function untilSection(nodes: SpecNode[], remarks: Remarks): { own: SpecNode[]; isEnded: boolean } {
  const end = nodes.findIndex((node) => linesIn([node]).some(({ type }) => type !== 'text'));
  const last = nodes[end];
  if (!last) return { own: nodes, isEnded: false };
  const [stray] = firstLines([last], () => true).lines.filter(({ type }) => type !== 'section');
  if (stray?.type === 'changelog')
    throw remarks.refusal('rpm may meet this as a second %changelog. Merge the two.', stray.line);
  if (stray) throw remarks.refusal('%changelog ends inside this conditional. Close the conditional first.', last.line);
  return { own: nodes.slice(0, end), isEnded: true };
}

/** `own` is in the same arm as the heading. `shared` follows the conditionals around it. */
function changelogOf(
  heading: SpecLine,
  own: SpecNode[],
  shared: SpecNode[],
  preamble: Preamble,
  remarks: Remarks,
): SpecChangelog {
  const all = [...own, ...shared];
  const entries = entriesIn(linesIn(all), preamble, remarks);
  const byLine = new Map(entries.map((entry) => [entry.line, entry]));
  const entriesAt = (lines: SpecLine[]): SpecEntry[] => lines.flatMap(({ line }) => byLine.get(line) ?? []);

  const gaps: Gap[] = [];
  own.forEach((node, index) => {
    // A conditional can also hold a part of the entry above it, or be followed by one.
    const starts = (): boolean => {
      const { lines } = firstLines(node.type === 'conditional' ? own.slice(index) : [node], () => true);
      return entriesAt(lines).length === lines.length;
    };
    if (index === 0 || starts())
      gaps.push({ line: node.line, isAbove: true, entries: [], isConditional: node.type === 'conditional' });
    for (const entry of entriesAt(linesIn([node]))) gaps.at(-1)?.entries.push(entry);
  });
  const last = own.at(-1) ?? heading;
  const end = {
    line: last.type === 'conditional' ? last.endLine : last.line,
    isAbove: false,
    isConditional: false,
    entries: entriesAt(linesIn(shared)),
  };
  const { lines, always } = firstLines(all, ({ line }) => byLine.has(line));
  const certain = entriesAt(all.filter((node) => node.type !== 'conditional'));
  const misdated = certain.find(({ epoch }, index) => epoch > (certain[index - 1]?.epoch ?? Infinity));
  const [first = end, ...further] = [...gaps, end];
  return {
    line: heading.line,
    entries,
    leading: entriesAt(lines),
    alwaysLeads: always,
    misdated,
    gaps: [first, ...further],
  };
}

/** The entries that rpm can meet next, going down (1) or up (-1) from those of the gap at `from`. */
export function entriesFrom(gaps: Gap[], from: number, step: 1 | -1): SpecEntry[] {
  const met: Gap[] = [];
  for (let at = from; gaps[at] && (met.at(-1)?.isConditional ?? true); at += step) met.push(gaps[at] as Gap);
  return met.flatMap(({ entries }) => entries);
}

/** Each %changelog of a spec. If there is any, rpm meets one whichever arms it takes. */
export function specChangelogs(outline: SpecNode[], preamble: Preamble, remarks: Remarks): SpecChangelog[] {
  const automatic = linesIn(outline).find(({ text }) => /^\s*%\{?\??autochangelog/.test(text));
  if (automatic) {
    throw remarks.refusal(
      'this spec gets its entries from %autochangelog. Remove that line, or write a file for it with --output.',
      automatic.line,
    );
  }
  const { lines, always } = firstLines(outline, ({ type }) => type === 'changelog');
  if (lines[0] && !always) {
    throw remarks.refusal(
      'rpm sees this %changelog only under a condition, so it could miss a new entry. Move it out of the %if, or give each arm one, %else included.',
      lines[0].line,
    );
  }
  const search = (nodes: SpecNode[], outer: () => SpecNode[]): SpecChangelog[] =>
    nodes.flatMap((node, index) => {
      if (node.type === 'text' || node.type === 'section') return [];
      const following = (): { own: SpecNode[]; shared: SpecNode[] } => {
        const { own, isEnded } = untilSection(nodes.slice(index + 1), remarks);
        return { own, shared: isEnded ? [] : outer() };
      };
      if (node.type === 'conditional')
        return node.arms.flatMap((arm) => search(arm, () => Object.values(following()).flat()));
      const { own, shared } = following();
      return changelogOf(node, own, shared, preamble, remarks);
    });
  return search(outline, () => []);
}
