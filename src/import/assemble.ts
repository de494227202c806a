/** Sorts the pieces of another format into sections, and writes them as a CHANGELOG.rst. */
import { FORTHCOMING, readHeading } from '../changelog/heading';
import type { Content, Span } from '../changelog/model';
import { bareText, bullets, paragraphOf, text } from '../changelog/spans';
import { versionKey } from '../changelog/version';
import { writeContent, writeFile, writeHeading, writeSpans, type LinkNames } from '../changelog/write';
import { escapeBlock } from '../rst/escape';
import { pushAll } from '../text/collections';
import type { Warning } from '../text/errors';
import { blankControls, quote, splitLines, squeeze } from '../text/strings';
import { readImportedHeading, type ImportedHeading } from './headings';
import type { HeadingPiece, Imported, Piece } from './model';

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

function sectionLines({ title, body, comments }: ImportedSection, names: LinkNames): string[] {
  const blocks = [writeContent(body, names), ...comments.map(commentLines)].filter((lines) => lines.length > 0);
  return (title === undefined ? [] : writeHeading(title)).concat(
    blocks.flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines)),
  );
}

export interface Assembled {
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
  const meanings = headings.map(({ spans, freeText }) => (freeText ? 'odd' : readImportedHeading(bareText(spans))));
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
  const words = squeeze(blankControls(bareText(spans)));
  const fits =
    /^.{1,200}$/.test(words) &&
    spans.every(({ type }) => type !== 'link') &&
    /^(?:other|nearMiss)$/.test(readHeading(words).kind);
  const [title = 'Notes'] = fits
    ? escapeBlock([writeSpans([text(words)], new Map())].filter((line) => line.trim()))
    : [];
  return { title, body: fits ? [] : [paragraphOf(spans)], comments: [] };
}

class Sorter {
  readonly warnings: Warning[] = [];
  readonly releases = new Map<string, ImportedSection>();
  private section: ImportedSection = { title: undefined, body: [], comments: [] };
  readonly sections = [this.section];
  /** The headings inside the current section that are still open. */
  private open: { depth: number; body: Content[] }[] = [];

  /** `topDepth` is that of the outermost release. No deeper heading ends one: release-please nests patch releases. */
  constructor(private readonly topDepth: number) {}

  add(body: Content[]): void {
    append(this.open.at(-1)?.body ?? this.section.body, body);
  }

  addComment(comment: string): void {
    this.section.comments.push(comment);
  }

  addHeading(heading: HeadingPiece, meaning: Meaning): void {
    const { depth, spans, line } = heading;
    const words = squeeze(bareText(spans));
    const warn = (message: string): void => void this.warnings.push({ line, message: `${quote(words)} ${message}` });
    if (typeof meaning === 'object') {
      const earlier = this.releases.get(meaning.key);
      this.enter(earlier ?? { title: meaning.title, body: remarksOf(heading, meaning), comments: [] }, !earlier);
      this.releases.set(meaning.key, this.section);
      if (earlier) this.nest(heading);
      if (earlier) warn("repeats a version, so it becomes a bullet in that version's section.");
      else if (!meaning.dated) warn('has no date that can be read, so bloom will skip it. Add one.');
    } else if (!meaning && this.sections.length === 1) {
      const isTitle =
        /^change ?(?:log|list)(?: for package \S+)?$/i.test(words) && spans.every(({ type }) => type !== 'link');
      if (!isTitle) this.add([paragraphOf(spans)]);
    } else if (!meaning && (depth > this.topDepth || GROUP_NAMES.test(words))) {
      this.nest(heading);
    } else {
      if (meaning !== 'series') warn('is no X.Y.Z release, so its section is free text, which bloom leaves out.');
      this.enter(freeSection(heading), true);
    }
  }

  private enter(section: ImportedSection, isNew: boolean): void {
    if (isNew) this.sections.push(section);
    [this.section, this.open] = [section, []];
  }

  /** A heading such as "Added" becomes a bullet, with what follows nested below it. */
  private nest({ depth, spans }: HeadingPiece): void {
    while ((this.open.at(-1)?.depth ?? 0) >= depth) this.open.pop();
    const body = [paragraphOf(spans)];
    this.add([bullets([body])]);
    this.open.push({ depth, body });
  }
}

export function assemble({ pieces, warnings }: Imported, packageName: string): Assembled {
  const meanings = meaningsOf(pieces);
  const sorter = new Sorter(
    [...meanings].reduce(
      (least, [{ depth }, meaning]) => (typeof meaning === 'object' ? Math.min(least, depth) : least),
      Infinity,
    ),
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
  const written = sorter.sections.map((section) => sectionLines(section, names)).filter((lines) => lines.length > 0);
  return {
    text: writeFile(packageName, written),
    releases: sorter.releases.size,
    warnings: warnings.concat(sorter.warnings).sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  };
}
