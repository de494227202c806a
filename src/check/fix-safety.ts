/** What no fix may do. This is the only place that enforces it: a rule's fix is no more than a proposal. */
import { contentOf } from '../changelog/content';
import { isPart, opensSeries, type Layout, type TitledSection } from '../changelog/layout';
import type { Content } from '../changelog/model';
import { rowAt } from '../rst/source';
import { getOrCreate } from '../text/collections';
import { passagesOf, type LineRange } from './fix-round';
import type { ChangelogContext } from './rule';

/** A changelog, read and checked. All lines in this file are indexes, counted from 0. */
export interface Checked {
  context: ChangelogContext;
  errors: { rule: string; line: number }[];
}

/** The lines of the original whose fixes may be to blame for one harm, from the narrowest guess to the widest. */
export type Suspects = LineRange[];

/** A title of the original, or a line that reads as a heading. */
interface Landmark extends LineRange {
  /** It may become a release. */
  plain: boolean;
  /** The last line that would belong to it as a release. */
  reach: number;
  /** For a title: it must stay one. */
  lasting: boolean;
  isTitle: boolean;
  /** For a release or pending section: what its heading says. */
  meaning: string | undefined;
}

/** All that is needed of the original, so that its tree need not stay in memory. */
export interface Baseline {
  passages: Int32Array;
  /** By each of their lines. */
  landmarks: Map<number, Landmark>;
  /** For each line, the first line of the release or pending section that holds it, or -1. */
  owners: Int32Array;
  /** For each line, the first line of the section that holds it. */
  sections: Int32Array;
  /** How many errors of a rule a passage has. */
  errors: Map<string, number>;
  /** How many letters and digits a reader sees in each section, by its first line. */
  visible: Map<number, number>;
  /** The same for the text of each title or heading. */
  headings: Map<Landmark, number>;
}

function letters(text: string): number {
  return text.replace(/[^\0-\x7f]/.test(text) ? /[^\p{L}\p{N}]+/gu : /[^a-zA-Z0-9]+/g, '').length;
}

function textOf(content: Content): string {
  if (content.type === 'list') return content.items.map(({ body }) => body.map(textOf).join('')).join('');
  if (content.type === 'paragraph')
    return content.spans.map((span) => span.text + (span.type === 'link' ? span.url : '')).join('');
  return content.type === 'verbatim' ? content.text : '';
}

/** Calls back with the first line of each section, or -1 for the preamble, and the letters that a reader sees in it. */
function countVisible({ document, sections }: Layout, add: (line: number, count: number) => void): void {
  add(-1, letters(contentOf(document.preamble).map(textOf).join('')));
  for (const { title, blocks } of sections)
    add(
      title.line - 1,
      letters(
        contentOf([title, ...blocks])
          .map(textOf)
          .join(''),
      ),
    );
}

function meaningOf({ heading }: TitledSection): string | undefined {
  if (heading.kind === 'pending') return `pending ${heading.version}`;
  return heading.kind === 'release' ? `${heading.version} ${heading.date?.timestamp?.iso}` : undefined;
}

function ownersOf({ document, sections }: Layout): Int32Array {
  const owners = new Int32Array(document.source.rows.length + 1).fill(-1);
  for (const section of sections) {
    const owner = isPart(section) ? section : section.owner;
    if (owner) owners.fill(owner.title.line - 1, section.title.line - 1, section.endLine);
  }
  return owners;
}

/** For each section, the last line of it and of all sections inside it. */
function reachesOf(sections: TitledSection[]): Map<number, number> {
  const reaches = new Map<number, number>();
  const open: TitledSection[] = [];
  for (const section of sections) {
    while ((open.at(-1)?.level ?? 0) >= section.level) open.pop();
    open.push(section);
    for (const { title } of open) reaches.set(title.line - 1, section.endLine - 1);
  }
  return reaches;
}

function tally<Key>(counts: Map<Key, number>, key: Key, count: number): number {
  const sum = (counts.get(key) ?? 0) + count;
  counts.set(key, sum);
  return sum;
}

export function baselineOf({ context, errors }: Checked): Baseline {
  const { layout, source } = context;
  const base: Baseline = {
    passages: passagesOf(source),
    landmarks: new Map(),
    owners: ownersOf(layout),
    sections: new Int32Array(source.rows.length + 1).fill(-1),
    errors: new Map(),
    visible: new Map(),
    headings: new Map(),
  };
  const note = (landmark: Landmark, textLine: number): void => {
    for (let line = landmark.first; line <= landmark.last; line++) base.landmarks.set(line, landmark);
    base.headings.set(landmark, letters(rowAt(source, textLine)));
  };
  const reaches = reachesOf(layout.sections);
  for (const section of layout.sections) {
    const { title, owner, heading, endLine } = section;
    const [first, last] = [title.line - 1, title.endLine - 1];
    base.sections.fill(first, first, endLine);
    const lasting = !owner || heading.kind !== 'other' || opensSeries(section);
    const reach = reaches.get(first) ?? last;
    note({ first, last, plain: true, reach, lasting, isTitle: true, meaning: meaningOf(section) }, title.textLine);
  }
  const preambleEnd = (layout.sections[0]?.title.line ?? Infinity) - 2;
  for (const { line, first, last, plain } of context.strayHeadings()) {
    const reach = reaches.get(base.sections[line - 1] ?? -1) ?? preambleEnd;
    note({ first: first - 1, last: last - 1, plain, reach, lasting: true, isTitle: false, meaning: undefined }, line);
  }
  for (const { rule, line } of errors) tally(base.errors, `${rule} ${base.passages[line]}`, 1);
  countVisible(layout, (line, count) => base.visible.set(line, count));
  return base;
}

/** The run of equal numbers around `line`. */
function runAt(numbers: Int32Array, line: number): LineRange {
  let [first, last] = [line, line];
  while (first > 0 && numbers[first - 1] === numbers[line]) first--;
  while (last + 1 < numbers.length && numbers[last + 1] === numbers[line]) last++;
  return { first, last };
}

/** Compares a fixed text with its original. Each check returns the lines of the original at which it finds harm. */
export class Comparison {
  private readonly layout: Layout;
  private readonly owners: Int32Array;
  /** The sections of the fixed text, by what their title was. */
  private readonly titles = new Map<Landmark | undefined, TitledSection>();

  constructor(
    private readonly base: Baseline,
    private readonly fixed: Checked,
    private readonly origins: number[],
    private readonly edited: Uint8Array,
  ) {
    this.layout = fixed.context.layout;
    this.owners = ownersOf(this.layout);
    for (const section of this.layout.sections) this.titles.set(this.landmarkAt(section.title.textLine - 1), section);
  }

  private originOf(line: number): number {
    return this.origins[Math.min(line, this.origins.length - 1)] ?? 0;
  }

  private landmarkAt(line: number): Landmark | undefined {
    return line < 0 ? undefined : this.base.landmarks.get(this.originOf(line));
  }

  /** What the heading of the release that holds a line of the fixed text was. */
  private ownerAt(line: number): Landmark | undefined {
    const first = this.owners[line] ?? -1;
    // Its second line, since a fix may have added an overline or a blank line.
    return first < 0 ? undefined : this.landmarkAt(first + 1);
  }

  /** An error in a new release is first put down to the heading, which made the release. */
  private addedErrors(): number[] {
    const counts = new Map<string, number>();
    return this.fixed.errors.flatMap(({ rule, line }) => {
      const key = `${rule} ${this.base.passages[this.originOf(line)]}`;
      if (tally(counts, key, 1) <= (this.base.errors.get(key) ?? 0)) return [];
      const owner = this.ownerAt(line);
      return owner && owner.meaning === undefined ? owner.first : this.originOf(line);
    });
  }

  private inventedReleases(): number[] {
    const lines = this.layout.parts.map(({ title }) => title.textLine - 1);
    return lines.filter((line) => !this.landmarkAt(line)?.plain).map((line) => this.originOf(line));
  }

  /** A release stays what it is, a title stays a title, and a line that may be a heading becomes one or is left alone. */
  private spoiltHeadings(): number[] {
    return [...this.base.headings.keys()].flatMap((landmark) => {
      const { first, last, lasting, isTitle, meaning } = landmark;
      const now = this.titles.get(landmark);
      const kept = now
        ? meaning === undefined || meaning === meaningOf(now)
        : !lasting || (!isTitle && !this.edited.subarray(first, last + 1).includes(1));
      return kept ? [] : first;
    });
  }

  private movedText(): number[] {
    const lines: number[] = [];
    this.layout.document.source.rows.forEach((row, line) => {
      const origin = this.originOf(line);
      const [before, now] = [this.base.landmarks.get(this.base.owners[origin] ?? -1), this.ownerAt(line)];
      if (before === now || row.trim() === '') return;
      const isNew = now !== undefined && now.meaning === undefined;
      if (!isNew) lines.push(origin);
      else if (origin > now.reach) lines.push(now.first);
    });
    return lines;
  }

  /** Sections come and go, so letters are counted from one title that both texts have to the next. */
  private hiddenText(): number[] {
    const missing = new Map<number, number>();
    const keyed = (): ((landmark: Landmark | undefined, count: number) => void) => {
      let key = 0;
      return (landmark, count) => {
        if (landmark?.isTitle && this.titles.has(landmark)) key = landmark.first;
        tally(missing, key, count);
      };
    };
    const [addBefore, addAfter] = [keyed(), keyed()];
    this.base.visible.forEach((count, line) => addBefore(this.base.landmarks.get(line), count));
    const { source } = this.layout.document;
    countVisible(this.layout, (line, count) => {
      const landmark = this.landmarkAt(line < 0 ? line : line + 1);
      const section = landmark && this.titles.get(landmark);
      // The heading of a release may lose words, such as "Version" or the name of a month.
      const reworded = landmark && section && isPart(section);
      const dropped = reworded
        ? (this.base.headings.get(landmark) ?? 0) - letters(rowAt(source, section.title.textLine))
        : 0;
      addAfter(landmark, -count - dropped);
    });
    return [...missing].filter(([, count]) => count > 0).map(([line]) => line);
  }

  /** Nothing if the fixes did no harm. Later checks wait for earlier ones, whose harm they would only echo. */
  harms(): Suspects[] {
    const checks = [this.inventedReleases, this.spoiltHeadings, this.addedErrors, this.movedText, this.hiddenText];
    for (const check of checks) {
      const lines = check.call(this);
      if (lines.length > 0) return suspectsAround(this.base, lines);
    }
    return [];
  }
}

export function suspectsAround({ passages, sections, landmarks }: Baseline, lines: number[]): Suspects[] {
  const ranges = new Map<number, LineRange>();
  const onePerPassage = new Map(lines.map((line) => [landmarks.get(line) ?? passages[line], line]));
  return [...onePerPassage.values()].map((line) => {
    const section = getOrCreate(ranges, sections[line] ?? -1, () => runAt(sections, line));
    return [landmarks.get(line) ?? runAt(passages, line), section, { first: 0, last: passages.length - 1 }];
  });
}
