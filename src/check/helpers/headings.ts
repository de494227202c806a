/** Helpers for the rules on headings that are not read as a release. */
import { FORTHCOMING, meansPending, parseHeading } from '../../changelog/heading';
import { hasVersion, type Layout, type TitledSection } from '../../changelog/layout';
import { isBlank } from '../../rst/edits';
import { getLine } from '../../rst/lines';
import { bulletWidth, isAdornment } from '../../rst/markers';
import { rowAt, type Position, type Source } from '../../rst/source';
import type { Block, Document, Fault, Paragraph } from '../../rst/tree';

/** A line that looks like a release heading, but that RST reads as plain text. */
export interface PlainTextHeading extends Position {
  text: string;
  /** The heading in the form of REP 132, if there is only one way to write it. */
  standard: string | undefined;
  /** Its first and last line, with any overline and underline. */
  first: number;
  last: number;
  /** It has an underline or a "#", or it stands alone. So it is certainly not a wrapped line of a sentence. */
  isCertain: boolean;
}

function isAdornmentLine(source: Source, line: number): boolean {
  const text = rowAt(source, line).trim();
  return text.length > 1 && isAdornment(text);
}

/** Adds the block's lines of plain text. It does not look inside lists. */
function addTextLines(block: Block, lines: Set<number>): void {
  if (block.type === 'paragraph') block.lines.forEach(({ row }) => lines.add(row));
  else if (block.type === 'blockQuote') block.children.forEach((child) => addTextLines(child, lines));
  else if (block.type === 'definitionList') block.entries.forEach(({ line }) => lines.add(line));
}

function plainTextHeadingAt(
  { document, parts }: Layout,
  line: number,
  isOutsideList: boolean,
): PlainTextHeading | undefined {
  const { source } = document;
  const row = rowAt(source, line);
  const text = row.trim();
  if (bulletWidth(text) > 0) return undefined;
  const title = text.replace(/^#+ /, '').replace(/^\*\*(.+?)\*\*/, '$1');
  const isAboveReleases = line < (parts[0]?.title.line ?? Infinity);
  const heading = parseHeading(isAboveReleases && meansPending(title) ? FORTHCOMING : title);
  if (heading.kind === 'other') return undefined;

  const { standard } = heading;
  const below = rowAt(source, line + 1).trim();
  const isUnderlined = isAdornmentLine(source, line + 1);
  const isOverlined = isUnderlined && rowAt(source, line - 1).trim() === below && isBlank(source, line - 2);
  const first = isOverlined ? line - 1 : line;
  const last = isUnderlined ? line + 1 : line;
  const hasBlankAbove = isBlank(source, first - 1);
  const hasHeadingMarkup = isUnderlined || text.startsWith('#');
  const isComplete = heading.kind === 'pending' || !!standard?.includes('(');
  const standsAlone = hasBlankAbove && row.startsWith(text) && (below === '' || bulletWidth(below) > 0);
  const column = row.indexOf(text) + 1;
  // A bare version in a sentence is not a heading. Neither is one above the dashes that a squash merge leaves.
  const looksLikeHeading = isOutsideList
    ? hasHeadingMarkup || isComplete
    : isComplete && (hasBlankAbove || below.length >= text.length);
  if (looksLikeHeading)
    return { line, column, text, standard, first, last, isCertain: hasHeadingMarkup || standsAlone };

  // A version with no date above bullets can also be that of another program, so it gets no fix.
  const isAboveBullets = bulletWidth(below || rowAt(source, line + 2).trim()) > 0;
  if (!isOutsideList || !standsAlone || !isAboveBullets || standard === undefined) return undefined;
  return { line, column, text, standard: undefined, first, last, isCertain: true };
}

function textLinesOutsideLists({ preamble, sections }: Document): Set<number> {
  const lines = new Set<number>();
  preamble.forEach((block) => addTextLines(block, lines));
  sections.forEach(({ blocks }) => {
    if (blocks.length > 1 || blocks[0]?.type !== 'list') blocks.forEach((block) => addTextLines(block, lines));
  });
  return lines;
}

/** The faults that an indented heading causes, on its line or on its underline. */
const INDENTED_HEADING_FAULTS: Fault['kind'][] = ['misplaced-title', 'unexpected-unindent', 'unexpected-indent'];

/** Adds the lines that the parser's faults show to be indented and underlined. */
function addIndentedHeadingLines({ source, faults }: Document, lines: Set<number>): void {
  for (const { kind, line } of faults) {
    if (!INDENTED_HEADING_FAULTS.includes(kind)) continue;
    if (isAdornmentLine(source, line)) lines.add(line - 1);
    else if (isAdornmentLine(source, line + 1) && /^\s/.test(rowAt(source, line))) lines.add(line);
  }
}

/** Adds the lines in the middle of a paragraph that have an underline. */
function addUnderlinedLines(paragraph: Paragraph, lines: Set<number>): void {
  for (let index = 2; index < paragraph.lines.length; index++) {
    if (isAdornment(getLine(paragraph.lines, index).text)) lines.add(getLine(paragraph.lines, index - 1).row);
  }
}

export function collectPlainTextHeadings(
  layout: Layout,
  wrappedParagraphs: { block: Paragraph }[],
): PlainTextHeading[] {
  const { document } = layout;
  const outsideLists = textLinesOutsideLists(document);
  const candidates = new Set(outsideLists);
  addIndentedHeadingLines(document, candidates);
  wrappedParagraphs.forEach(({ block }) => addUnderlinedLines(block, candidates));
  return [...candidates]
    .sort((a, b) => a - b)
    .flatMap((line) => plainTextHeadingAt(layout, line, outsideLists.has(line)) ?? []);
}

/** Whether a section has a title such as "1.0.x" or a date, and a list of its own. */
export function isNumberedWithList({ heading, blocks }: TitledSection): boolean {
  return heading.kind === 'other' && !!heading.numbered && blocks.some(({ type }) => type === 'list');
}

/** If writing the heading `standard` at `line` would cause another finding, returns advice on what to do instead. */
export function adviseOnHeadingConflict(layout: Layout, standard: string, line: number): string | undefined {
  const heading = parseHeading(standard);
  if (heading.kind !== 'pending')
    return hasVersion(layout, standard) ? 'That version has a section already: merge the two' : undefined;
  if (line > (layout.releases[0]?.title.line ?? Infinity)) {
    const dated = `${heading.version ?? 'X.Y.Z'} (YYYY-MM-DD)`;
    return `Below a release it cannot be pending: write "${dated}", or move its text into the section above`;
  }
  return layout.pending.length > 0 ? 'There is a pending section already: merge the two' : undefined;
}
