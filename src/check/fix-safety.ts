/**
 * Checks that fixes did no damage. A rule only proposes a fix, and this file is the one place that can reject it.
 * All lines here are indexes, counted from 0.
 */
import { blocksToContent } from '../changelog/content';
import { provenDateOrder } from '../changelog/date-order';
import { isPart, opensSeries, type Layout, type TitledSection } from '../changelog/layout';
import type { Content } from '../changelog/model';
import type { ParsedDate } from '../changelog/timestamp';
import { rowAt } from '../rst/source';
import type { Block } from '../rst/tree';
import { getOrCreate } from '../text/collections';
import { passageStarts, type LineRange } from './fix-round';
import { hasBullets } from './helpers/skipped-sections';
import type { ChangelogContext } from './rule';

export interface CheckedChangelog {
  context: ChangelogContext;
  errors: { rule: string; line: number }[];
}

/** One place where fixes did damage. It gives three ranges of the original that may hold the fix that caused it. */
export interface Damage {
  /** The heading or the passage at that place. */
  passage: LineRange;
  section: LineRange;
  file: LineRange;
  /** Why the fix is declined. It completes a sentence that ends in "because". */
  reason: string;
}

/** A line of the original at which fixes did damage. */
interface DamagedLine {
  line: number;
  reason: string;
}

function withReason(reason: string, lines: number[]): DamagedLine[] {
  return lines.map((line) => ({ line, reason }));
}

/** A title of the original, or a line of it that looks like a heading. */
interface OriginalHeading extends LineRange {
  mayBecomeRelease: boolean;
  /** The last line that would belong to it if it were a release. */
  lastContentLine: number;
  /** An ordinary title may be turned into a bullet, if it ends up inside a release. */
  mayBecomeBullet: boolean;
  isTitle: boolean;
  /** The version and date, if it starts a release or pending section. */
  versionAndDate: string | undefined;
  /** Its date, if it is a release. */
  date?: ParsedDate;
  /** Its date can settle the order of day and month in other dates. */
  provesDateOrder?: boolean;
}

/** What the comparison needs from the original, so that the original's RST tree does not have to stay in memory. */
export interface Baseline {
  /** For each line, the first line of its passage. */
  passages: Int32Array;
  headingByLine: Map<number, OriginalHeading>;
  /** For each line, the first line of the release or pending section that holds it, or -1. */
  releaseStarts: Int32Array;
  /** For each line, the first line of the section that holds it, or -1. */
  sectionStarts: Int32Array;
  /** The number of errors, by rule and passage. */
  errorCounts: Map<string, number>;
  /** How many letters and digits a reader sees in each section, by its first line. */
  lettersBySection: Map<number, number>;
  /** How many letters and digits the text of each heading has. */
  lettersByHeading: Map<OriginalHeading, number>;
}

/** Counts letters and digits. The pattern for ASCII is only there for speed. */
function countLetters(text: string): number {
  const otherCharacters = /[^\0-\x7f]/.test(text) ? /[^\p{L}\p{N}]+/gu : /[^a-zA-Z0-9]+/g;
  return text.replace(otherCharacters, '').length;
}

function visibleText(content: Content): string {
  if (content.type === 'list') return content.items.map(({ body }) => body.map(visibleText).join('')).join('');
  if (content.type === 'paragraph')
    return content.spans.map((span) => span.text + (span.type === 'link' ? span.url : '')).join('');
  return content.type === 'verbatim' ? content.text : '';
}

/** How many letters and digits a reader sees in each section, by its first line. The preamble has the key -1. */
function countLettersBySection({ document, sections }: Layout): Map<number, number> {
  const countIn = (blocks: Block[]): number => countLetters(blocksToContent(blocks).map(visibleText).join(''));
  const counts = new Map([[-1, countIn(document.preamble)]]);
  for (const { title, blocks } of sections) counts.set(title.line - 1, countIn([title, ...blocks]));
  return counts;
}

function toVersionAndDate({ heading }: TitledSection): string | undefined {
  if (heading.kind === 'pending') return `pending ${heading.version}`;
  return heading.kind === 'release' ? `${heading.version} ${heading.date?.timestamp?.iso}` : undefined;
}

/** An ambiguous date may get one of its meanings, if a fixed heading brings in a date that settles the order. */
function isSameRelease({ versionAndDate, date }: OriginalHeading, section: TitledSection): boolean {
  if (versionAndDate === toVersionAndDate(section)) return true;
  const { heading } = section;
  if (date?.form !== 'ambiguous' || heading.kind !== 'release') return false;
  const isSameVersion = !!versionAndDate?.startsWith(`${heading.version} `);
  return (
    isSameVersion &&
    Object.values(date.readings ?? {}).some(({ timestamp }) => timestamp.iso === heading.date?.timestamp?.iso)
  );
}

function releaseStartsByLine({ document, sections }: Layout): Int32Array {
  const starts = new Int32Array(document.source.rows.length + 1).fill(-1);
  for (const section of sections) {
    const owner = isPart(section) ? section : section.owner;
    if (owner) starts.fill(owner.title.line - 1, section.title.line - 1, section.endLine);
  }
  return starts;
}

function sectionStartsByLine({ document, sections }: Layout): Int32Array {
  const starts = new Int32Array(document.source.rows.length + 1).fill(-1);
  for (const { title, endLine } of sections) starts.fill(title.line - 1, title.line - 1, endLine);
  return starts;
}

/** Maps the first line of each section to its last line, with all its subsections included. */
function lastLinesBySection(sections: TitledSection[]): Map<number, number> {
  const lastLines = new Map<number, number>();
  const open: TitledSection[] = [];
  for (const section of sections) {
    while ((open.at(-1)?.level ?? 0) >= section.level) open.pop();
    open.push(section);
    for (const { title } of open) lastLines.set(title.line - 1, section.endLine - 1);
  }
  return lastLines;
}

/** Returns the new total. */
function addToCount<Key>(counts: Map<Key, number>, key: Key, amount: number): number {
  const total = (counts.get(key) ?? 0) + amount;
  counts.set(key, total);
  return total;
}

function isOrdinaryTitle(section: TitledSection): boolean {
  return section.heading.kind === 'other' && !opensSeries(section);
}

/**
 * Makes a function that moves a last line down, past each section such as "Added" that follows it. Below a line that is
 * not a title yet, those are meant as its subsections.
 */
function makeGroupSkipper(sections: TitledSection[]): (lastLine: number) => number {
  const groupEnds = new Map<number, number>();
  for (const section of [...sections].reverse()) {
    if (isOrdinaryTitle(section) && section.blocks.some(hasBullets))
      groupEnds.set(section.title.line - 1, groupEnds.get(section.endLine) ?? section.endLine - 1);
  }
  return (lastLine) => groupEnds.get(lastLine + 1) ?? lastLine;
}

function indexHeadings(
  { layout, source, plainTextHeadings }: ChangelogContext,
  sectionStarts: Int32Array,
): Pick<Baseline, 'headingByLine' | 'lettersByHeading'> {
  const headingByLine = new Map<number, OriginalHeading>();
  const lettersByHeading = new Map<OriginalHeading, number>();
  const add = (text: string, heading: OriginalHeading): void => {
    for (let line = heading.first; line <= heading.last; line++) headingByLine.set(line, heading);
    lettersByHeading.set(heading, countLetters(text));
  };

  const lastLines = lastLinesBySection(layout.sections);
  for (const section of layout.sections) {
    const { title, heading } = section;
    add(rowAt(source, title.textLine), {
      first: title.line - 1,
      last: title.endLine - 1,
      mayBecomeRelease: true,
      lastContentLine: lastLines.get(title.line - 1) ?? title.endLine - 1,
      mayBecomeBullet: isOrdinaryTitle(section),
      isTitle: true,
      versionAndDate: toVersionAndDate(section),
      date: heading.kind === 'release' ? heading.date : undefined,
      provesDateOrder: !!provenDateOrder(heading),
    });
  }
  const preambleEnd = (layout.sections[0]?.title.line ?? Infinity) - 2;
  const withGroupsBelow = makeGroupSkipper(layout.sections);
  for (const { line, first, last, isCertain } of plainTextHeadings()) {
    add(rowAt(source, line), {
      first: first - 1,
      last: last - 1,
      mayBecomeRelease: isCertain,
      lastContentLine: withGroupsBelow(lastLines.get(sectionStarts[line - 1] ?? -1) ?? preambleEnd),
      mayBecomeBullet: false,
      isTitle: false,
      versionAndDate: undefined,
    });
  }
  return { headingByLine, lettersByHeading };
}

export function buildBaseline({ context, errors }: CheckedChangelog): Baseline {
  const { layout, source } = context;
  const passages = passageStarts(source);
  const sectionStarts = sectionStartsByLine(layout);
  const errorCounts = new Map<string, number>();
  for (const { rule, line } of errors) addToCount(errorCounts, `${rule} ${passages[line]}`, 1);
  return {
    passages,
    sectionStarts,
    errorCounts,
    releaseStarts: releaseStartsByLine(layout),
    lettersBySection: countLettersBySection(layout),
    ...indexHeadings(context, sectionStarts),
  };
}

/** The lines around `line` that have the same value in `values`. */
function rangeWithSameValue(values: Int32Array, line: number): LineRange {
  let first = line;
  let last = line;
  while (first > 0 && values[first - 1] === values[line]) first--;
  while (last + 1 < values.length && values[last + 1] === values[line]) last++;
  return { first, last };
}

/** One `Damage` for each heading or passage that holds one of these lines of the original. */
export function damageAtLines({ passages, sectionStarts, headingByLine }: Baseline, lines: DamagedLine[]): Damage[] {
  const sectionRanges = new Map<number, LineRange>();
  const file = { first: 0, last: passages.length - 1 };
  const onePerPassage = new Map(lines.map((each) => [headingByLine.get(each.line) ?? passages[each.line], each]));
  return [...onePerPassage.values()].map(({ line, reason }) => ({
    passage: headingByLine.get(line) ?? rangeWithSameValue(passages, line),
    section: getOrCreate(sectionRanges, sectionStarts[line] ?? -1, () => rangeWithSameValue(sectionStarts, line)),
    file,
    reason,
  }));
}

/** Compares a fixed text with its original. Each check returns the lines of the original at which it finds damage. */
export class Comparison {
  private readonly layout: Layout;
  private readonly releaseStarts: Int32Array;
  /** The sections of the fixed text, by the heading of the original that their title comes from. */
  private readonly fixedSections = new Map<OriginalHeading | undefined, TitledSection>();

  constructor(
    private readonly baseline: Baseline,
    private readonly fixed: CheckedChangelog,
    private readonly origins: number[],
    private readonly edited: Uint8Array,
  ) {
    this.layout = fixed.context.layout;
    this.releaseStarts = releaseStartsByLine(this.layout);
    for (const section of this.layout.sections)
      this.fixedSections.set(this.originalHeadingAt(section.title.textLine - 1), section);
  }

  /** Stops at the first check that finds damage, because the later checks would report the same damage again. */
  collectDamage(): Damage[] {
    const checks = [
      this.inventedReleases,
      this.unsettledDates,
      this.brokenHeadings,
      this.addedErrors,
      this.movedText,
      this.lostText,
    ];
    for (const check of checks) {
      const lines = check.call(this);
      if (lines.length > 0) return damageAtLines(this.baseline, lines);
    }
    return [];
  }

  private originalLine(fixedLine: number): number {
    return this.origins[Math.min(fixedLine, this.origins.length - 1)] ?? 0;
  }

  private originalHeadingAt(fixedLine: number): OriginalHeading | undefined {
    return fixedLine < 0 ? undefined : this.baseline.headingByLine.get(this.originalLine(fixedLine));
  }

  /** The original heading of the release or pending section that holds a line of the fixed text. */
  private releaseHeadingAbove(fixedLine: number): OriginalHeading | undefined {
    const first = this.releaseStarts[fixedLine] ?? -1;
    // This uses the second line of the title, because the first may be an overline that a fix added.
    return first < 0 ? undefined : this.originalHeadingAt(first + 1);
  }

  /** Releases that were made from a line that was not clearly a heading. */
  private inventedReleases(): DamagedLine[] {
    const lines = this.layout.parts
      .map(({ title }) => title.textLine - 1)
      .filter((line) => !this.originalHeadingAt(line)?.mayBecomeRelease)
      .map((line) => this.originalLine(line));
    return withReason('the fix would make a release of a line that may not be a heading', lines);
  }

  /** The rewritten dates that were needed to settle a date which is still there. */
  private unsettledDates(): DamagedLine[] {
    const headings = [...this.baseline.lettersByHeading.keys()];
    const isUnsettled = (original: OriginalHeading): boolean => {
      const heading = this.fixedSections.get(original)?.heading;
      return original.date?.form === 'settled' && heading?.kind === 'release' && heading.date?.form === 'ambiguous';
    };
    if (!headings.some(isUnsettled)) return [];
    const causes = headings.filter((heading) => heading.provesDateOrder && this.isEdited(heading));
    return withReason(
      'this date shows the order of day and month in another date',
      causes.map(({ first }) => first),
    );
  }

  private brokenHeadings(): DamagedLine[] {
    const linesInReleases = new Set(this.origins.filter((_, line) => (this.releaseStarts[line] ?? -1) >= 0));
    const headings = [...this.baseline.lettersByHeading.keys()];
    const broken = headings.filter((heading) => !this.isIntact(heading, linesInReleases));
    return withReason(
      'the fix would break a heading, or change its version or date',
      broken.map(({ first }) => first),
    );
  }

  private isEdited({ first, last }: LineRange): boolean {
    return this.edited.subarray(first, last + 1).includes(1);
  }

  /**
   * A release must keep its version and date. A title must stay a title, or become a bullet of a release. A line that
   * only looks like a heading must become a title or stay unchanged.
   */
  private isIntact(heading: OriginalHeading, linesInReleases: Set<number>): boolean {
    const section = this.fixedSections.get(heading);
    if (section) return heading.versionAndDate === undefined || isSameRelease(heading, section);
    if (heading.mayBecomeBullet) return linesInReleases.has(heading.first);
    return !heading.isTitle && !this.isEdited(heading);
  }

  /** Errors that the original did not have. In a release that a fix created, the heading counts as their cause. */
  private addedErrors(): DamagedLine[] {
    const { passages, errorCounts } = this.baseline;
    const fixedCounts = new Map<string, number>();
    return this.fixed.errors.flatMap(({ rule, line }) => {
      const key = `${rule} ${passages[this.originalLine(line)]}`;
      if (addToCount(fixedCounts, key, 1) <= (errorCounts.get(key) ?? 0)) return [];
      const heading = this.releaseHeadingAbove(line);
      const cause = heading && heading.versionAndDate === undefined ? heading.first : this.originalLine(line);
      return { line: cause, reason: `the fix would bring the error "${rule}"` };
    });
  }

  /** Text that is now in a different release. A release that a fix created may take only the text of its section. */
  private movedText(): DamagedLine[] {
    const { headingByLine, releaseStarts } = this.baseline;
    const lines: number[] = [];
    this.layout.document.source.rows.forEach((row, line) => {
      const origin = this.originalLine(line);
      const before = headingByLine.get(releaseStarts[origin] ?? -1);
      const after = this.releaseHeadingAbove(line);
      if (before === after || row.trim() === '') return;
      const isNewRelease = after !== undefined && after.versionAndDate === undefined;
      if (!isNewRelease) lines.push(origin);
      else if (origin > after.lastContentLine) lines.push(after.first);
    });
    return withReason('the fix would move text into another release, or out of its own', lines);
  }

  /**
   * Text that a reader no longer sees. Fixes can add and remove sections, so letters are counted in groups. Each group
   * starts at a title that both texts have.
   */
  private lostText(): DamagedLine[] {
    const startsGroup = (heading: OriginalHeading): boolean => heading.isTitle && this.fixedSections.has(heading);
    const lostByGroup = new Map<number, number>();

    let groupStart = 0;
    for (const [line, count] of this.baseline.lettersBySection) {
      const heading = this.baseline.headingByLine.get(line);
      if (heading && startsGroup(heading)) groupStart = heading.first;
      addToCount(lostByGroup, groupStart, count);
    }

    groupStart = 0;
    for (const [line, count] of countLettersBySection(this.layout)) {
      const heading = line < 0 ? undefined : this.originalHeadingAt(line + 1);
      if (heading && startsGroup(heading)) groupStart = heading.first;
      const allowedLoss = heading ? this.lettersDroppedFromReleaseHeading(heading) : 0;
      addToCount(lostByGroup, groupStart, -count - allowedLoss);
    }
    const lines = [...lostByGroup].filter(([, lost]) => lost > 0).map(([line]) => line);
    return withReason('the fix would hide text', lines);
  }

  /** The heading of a release is allowed to lose words, such as "Version" or the name of a month. */
  private lettersDroppedFromReleaseHeading(heading: OriginalHeading): number {
    const section = this.fixedSections.get(heading);
    if (!section || !isPart(section)) return 0;
    const fixedText = rowAt(this.layout.document.source, section.title.textLine);
    return (this.baseline.lettersByHeading.get(heading) ?? 0) - countLetters(fixedText);
  }
}
