/** Sorts the pieces of another format into sections, and writes them as a CHANGELOG.rst. */
import { FORTHCOMING, readHeading } from '../changelog/heading';
import type { Content, Span } from '../changelog/model';
import { bareText, bullets, paragraphOf, text } from '../changelog/spans';
import { versionKey } from '../changelog/version';
import { writeContent, writeFile, writeHeading, writeSpans, type LinkNames } from '../changelog/write';
import { escapeBlock } from '../rst/escape';
import { pushAll } from '../text/collections';
import type { Warning } from '../text/errors';
import { blankControls, quote, splitLines, collapseWhitespace } from '../text/strings';
import { readImportedHeading, type ImportedHeading } from './headings';
import { rewrittenWarning, type HeadingPiece, type Imported, type Piece } from './model';

interface ImportedSection {
  /** Nothing for the text above the first section. */
  title: string | undefined;
  body: Content[];
  comments: string[];
}

/** Adds content, and joins bullet lists that meet. */
function append(body: Content[], blocks: Content[]): void {
  for (const block of blocks) {
    const last = body.at(-1);
    if (last?.type === 'list' && block.type === 'list' && !last.ordered && !block.ordered)
      pushAll(last.items, block.items);
    else body.push(block);
  }
}

/** What a release's heading holds beside its version and date: other words, and links. */
function remarksOf({ spans }: HeadingPiece, { rest }: ImportedHeading): Content[] {
  const links = spans.filter((span) => span.type === 'link');
  const parts: Span[] = [text(rest), ...links.flatMap((link) => [text(' '), link])];
  return rest !== '' || links.length > 0 ? [paragraphOf(parts)] : [];
}

/** The first line is empty, so that no comment can read as a directive or a target. */
function commentLines(comment: string): string[] {
  const lines = splitLines(comment)
    .map((line) => blankControls(line).trim())
    .filter(Boolean);
  return lines.length > 0 ? ['..', ...lines.map((line) => `   ${line}`)] : [];
}

/** The headings that a template such as Keep a Changelog's puts in every release, whether it has such changes or not. */
const STOCK_GROUP =
  /^[^\p{L}\p{N}]*(?:added|changed|deprecated|removed|fixed|security|(?:new )?features|(?:bug ?)?fixes|(?:breaking )?changes|improvements|what's changed|(?:new )?contributors|other|misc(?:ellaneous)?)[^\p{L}\p{N}]*$/iu;

/** Leaves out empty bullets, and the stock groups among `groups` that have nothing else. */
function withoutEmpty(body: Content[], groups: Set<Content[]>): Content[] {
  return body.flatMap((block): Content[] => {
    if (block.type === 'paragraph') return block.spans.length > 0 ? [block] : [];
    if (block.type !== 'list') return [block];
    const items = block.items.flatMap((item) => {
      const own = withoutEmpty(item.body, groups);
      return block.ordered || own.length > (groups.has(item.body) ? 1 : 0) ? [{ ...item, body: own }] : [];
    });
    return items.length > 0 ? [{ ...block, items }] : [];
  });
}

function sectionLines({ title, body, comments }: ImportedSection, groups: Set<Content[]>, names: LinkNames): string[] {
  const blocks = [writeContent(withoutEmpty(body, groups), names), ...comments.map(commentLines)].filter(
    (lines) => lines.length > 0,
  );
  return (title === undefined ? [] : writeHeading(title)).concat(
    blocks.flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines)),
  );
}

interface Assembled {
  text: string;
  releases: number;
  warnings: Warning[];
}

type Meaning = ReturnType<typeof readImportedHeading> | 'series';

/** Headings that belong to the release above them, even where they are as deep as it is. */
const GROUP_NAMES =
  /^\W*(?:added|changed|deprecated|removed|fixed|security|features|bug fixes|breaking|what's changed|(?:new )?contributors)\b/i;

/** What each heading means. One with no date, directly above a deeper release, is the heading of a series. */
function meaningsOf(pieces: Piece[]): Map<HeadingPiece, Meaning> {
  const headings = pieces.filter((piece) => piece.type === 'heading');
  const read = headings.map(({ spans, freeText }) => (freeText ? 'odd' : readImportedHeading(bareText(spans))));
  const sureDepth = headings.reduce((least, { depth }, index) => {
    const meaning = read[index];
    return typeof meaning === 'object' && !meaning.doubtful ? Math.min(least, depth) : least;
  }, Infinity);
  // Inside a release, "Gazebo 11.0.0" is a topic.
  const meanings = read.map((meaning, index) =>
    typeof meaning === 'object' && meaning.doubtful && (headings[index]?.depth ?? 0) > sureDepth ? undefined : meaning,
  );
  return new Map(
    headings.map((heading, index): [HeadingPiece, Meaning] => {
      const [own, next] = [meanings[index], meanings[index + 1]];
      const leads = typeof next === 'object' && (headings[index + 1]?.depth ?? 0) > heading.depth;
      return [
        heading,
        typeof own === 'object' && !own.dated && leads && next.key.startsWith(own.key.replace(/\d+$/, ''))
          ? 'series'
          : own,
      ];
    }),
  );
}

/** A section that is no release. Its heading is repeated in its text if a title has no room for it, or would read as a release. */
function freeSection({ spans }: HeadingPiece): ImportedSection {
  const words = collapseWhitespace(blankControls(bareText(spans)));
  const fits =
    /^.{1,200}$/.test(words) &&
    spans.every(({ type }) => type !== 'link') &&
    /^(?:other|nearMiss)$/.test(readHeading(words).kind);
  const [title = 'Notes'] = fits
    ? escapeBlock([writeSpans([text(words)], new Map())].filter((line) => line.trim()))
    : [];
  return { title, body: fits ? [] : [paragraphOf(spans)], comments: [] };
}

const TITLE = /^change ?(?:log|list)(?: for package \S+)?$/i;

function isSameName(a: string, b: string | undefined): boolean {
  const [one, other] = [a, b].map((name) => name?.toLowerCase().replace(/[ -]/g, '_'));
  return one === other;
}

class Sorter {
  readonly warnings: Warning[] = [];
  readonly releases = new Map<string, ImportedSection>();
  private section: ImportedSection = { title: undefined, body: [], comments: [] };
  readonly sections = [this.section];
  readonly stockGroups = new Set<Content[]>();
  /** The names before a version that there was a warning for. */
  private readonly names = new Set<string>();
  private hasHeading = false;
  /** The headings inside the current section that are still open. */
  private open: { depth: number; body: Content[] }[] = [];

  /** `topDepth` is that of the outermost release. No deeper heading ends one: release-please nests patch releases. */
  constructor(
    private readonly topDepth: number,
    private readonly packageName: string | undefined,
  ) {}

  add(body: Content[]): void {
    append(this.open.at(-1)?.body ?? this.section.body, body);
  }

  addComment(comment: string): void {
    this.section.comments.push(comment);
  }

  addHeading(heading: HeadingPiece, meaning: Meaning): void {
    const { depth, spans, line } = heading;
    const words = collapseWhitespace(bareText(spans));
    const warn = (message: string): void => void this.warnings.push({ line, message: `${quote(words)} ${message}` });
    const isFirst = !this.hasHeading;
    this.hasHeading = true;
    if (typeof meaning === 'object') {
      const earlier = this.releases.get(meaning.key);
      this.enter(earlier ?? { title: meaning.title, body: remarksOf(heading, meaning), comments: [] }, !earlier);
      this.releases.set(meaning.key, this.section);
      if (earlier) this.nest(heading);
      if (earlier) warn("repeats a version, so it becomes a bullet in that version's section.");
      else if (!meaning.dated) warn('has no date that can be read, so bloom will skip it. Add one.');
      if (!earlier) this.keepChanged(words, meaning, line);
    } else if (!meaning && this.sections.length === 1 && (isFirst || depth !== this.topDepth || TITLE.test(words))) {
      if (!TITLE.test(words) || spans.some(({ type }) => type === 'link')) this.add([paragraphOf(spans)]);
    } else if (!meaning && (depth > this.topDepth || GROUP_NAMES.test(words))) {
      this.nest(heading);
    } else {
      if (meaning !== 'series') warn('is no X.Y.Z release, so its section is free text, which bloom leaves out.');
      this.enter(freeSection(heading), true);
    }
  }

  /** A heading that loses a name or a part of its version stays as a comment. */
  private keepChanged(words: string, { name, rewritten }: ImportedHeading, line: number): void {
    const losesName = name !== undefined && !isSameName(name, this.packageName);
    if (rewritten) this.warnings.push(rewrittenWarning(rewritten.from, rewritten.to, line));
    if (losesName || rewritten?.from.includes('+')) this.addComment(words);
    if (!losesName || this.names.has(name)) return;
    this.names.add(name);
    const message = `bloom reads no name before a version, so each heading with ${quote(name)} is kept as a comment in its release.`;
    this.warnings.push({ line, message });
  }

  private enter(section: ImportedSection, isNew: boolean): void {
    if (isNew) this.sections.push(section);
    [this.section, this.open] = [section, []];
  }

  /** A heading such as "Added" becomes a bullet, with what follows nested below it. */
  private nest({ depth, spans }: HeadingPiece): void {
    while ((this.open.at(-1)?.depth ?? 0) >= depth) this.open.pop();
    const body = [paragraphOf(spans)];
    if (STOCK_GROUP.test(bareText(spans))) this.stockGroups.add(body);
    this.add([bullets([body])]);
    this.open.push({ depth, body });
  }
}

export function assemble({ pieces, warnings }: Imported, packageName: string | undefined): Assembled {
  const meanings = meaningsOf(pieces);
  const sorter = new Sorter(
    [...meanings].reduce(
      (least, [{ depth }, meaning]) => (typeof meaning === 'object' ? Math.min(least, depth) : least),
      Infinity,
    ),
    packageName,
  );
  for (const piece of pieces) {
    if (piece.type === 'heading') sorter.addHeading(piece, meanings.get(piece));
    else if (piece.type === 'content') sorter.add(piece.body);
    else sorter.addComment(piece.text);
  }
  const pending = sorter.releases.get(FORTHCOMING);
  const announced = pending?.title?.split(' ')[0] ?? '';
  if (pending && announced !== FORTHCOMING && sorter.releases.has(versionKey(announced))) {
    // That version is released already, and one version cannot have two sections.
    pending.title = FORTHCOMING;
    pending.body.unshift(paragraphOf([text(announced)]));
  }
  const names: LinkNames = new Map();
  const written = sorter.sections
    .map((section) => sectionLines(section, sorter.stockGroups, names))
    .filter((lines) => lines.length > 0);
  return {
    text: writeFile(packageName, written),
    releases: sorter.releases.size,
    warnings: warnings.concat(sorter.warnings).sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  };
}
