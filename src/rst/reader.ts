import { MAX_PIECES } from './budget';
import type { FaultLog } from './faults';
import { columnIn, sliceLine, indexAt, positionIn, type Line, type Position } from './source';
import type { Block, Extent, Fault, Inline, Link, Node, Substitution } from './tree';

/** Something that a link can lead to. With neither `url` nor `alias`, it is a place in the file. */
export interface LinkTarget {
  /** Empty for an anonymous target. */
  name: string;
  url: string | undefined;
  alias: string | undefined;
  where: Extent;
}

/** The state of one parse. */
export interface Reader {
  /** Whether to use the quick paths for the usual bullets and links. They give the same tree as the general code. */
  quickPaths: boolean;
  faults: FaultLog;
  links: Link[];
  targets: LinkTarget[];
  substitutions: Substitution[];
  replacements: Map<string, Inline[]>;
  customRoles: Set<string>;
  hasTables: boolean;
  /** How many blocks, bullets and pieces of inline markup have been read. See `MAX_PIECES`. */
  pieces: number;
  /** Parses the dedented lines of a list item or another container. */
  parseNested(lines: Line[]): Block[];
}

/** A block that was read, and the index of the first line after it. */
export interface ParsedBlock {
  block: Block;
  end: number;
}

const BLANK: Line = { text: '', row: 0, margin: 0, indent: 0, tabs: undefined };

/** The line at `index`, or a blank line if the index is out of range. */
export function lineOf(lines: Line[], index: number): Line {
  // The range is tested first, because reading past the end of an array makes V8 discard its optimized code.
  return index >= 0 && index < lines.length ? (lines[index] as Line) : BLANK;
}

/** The position of the lines from `start` up to `end`. */
export function nodePosition(lines: Line[], start: number, end: number): Node {
  const first = lineOf(lines, start);
  return {
    line: first.row,
    column: columnIn(first, first.indent),
    endLine: lineOf(lines, end - 1).row,
    margin: first.margin,
  };
}

export function report(reader: Reader, kind: Fault['kind'], line: Line, detail: string, block?: Block): void {
  reader.faults.add({ kind, ...positionIn(line, line.indent), detail, block });
}

const startsOfLines = new WeakMap<Line[], number[]>();

/** The position in the file of the character at `index` in the joined text of `lines`. */
function locate(lines: Line[], index: number): Position {
  if (lines.length === 1) return positionIn(lineOf(lines, 0), index);
  let starts = startsOfLines.get(lines);
  if (!starts) {
    let next = 0;
    starts = lines.map((line) => {
      const start = next;
      next += line.text.length + 1;
      return start;
    });
    startsOfLines.set(lines, starts);
  }
  const lineIndex = indexAt(starts, index);
  return positionIn(lineOf(lines, lineIndex), index - (starts[lineIndex] ?? 0));
}

export function reportInline(reader: Reader, kind: Fault['kind'], at: Extent, detail: string, entangled = false): void {
  const { line, column } = locate(at.lines, at.start);
  reader.faults.add({ kind, line, column, end: locate(at.lines, at.end), detail, entangled });
}

export function joinLines(lines: Line[]): string {
  return lines.length === 1 ? lineOf(lines, 0).text : lines.map((line) => line.text).join('\n');
}

/** The end of the lines from `start` that are indented by `minIndent` or more, without trailing blank lines. */
export function indentedEnd(lines: Line[], start: number, minIndent = 1): number {
  let end = start;
  for (let index = start; index < lines.length; index++) {
    const line = lineOf(lines, index);
    if (line.text === '') continue;
    if (line.indent < minIndent) break;
    end = index + 1;
  }
  return end;
}

/** The index of the first line from `start` that is blank or fails `test`. */
export function runEnd(lines: Line[], start: number, test: (line: Line) => boolean = () => true): number {
  let end = start;
  while (lineOf(lines, end).text !== '' && test(lineOf(lines, end))) end++;
  return end;
}

export function isUnindented(line: Line): boolean {
  return line.indent === 0;
}

/** The lines without the indentation that they share. */
export function dedent(lines: Line[]): Line[] {
  let minIndent = Infinity;
  for (const line of lines) if (line.text !== '' && line.indent < minIndent) minIndent = line.indent;
  return minIndent === 0 ? lines : lines.map((line) => sliceLine(line, minIndent));
}

/** The body that follows a marker of `width` columns: the rest of its line, and the dedented lines up to `end`. */
export function afterMarker(lines: Line[], start: number, end: number, width: number): Line[] {
  return [sliceLine(lineOf(lines, start), width)].concat(dedent(lines.slice(start + 1, end)));
}

/**
 * Counts one more piece, and returns whether the count is still within `MAX_PIECES`. The first piece too many is
 * reported at `line`.
 */
export function countPiece(reader: Reader, line: Line): boolean {
  if (reader.pieces++ === MAX_PIECES) {
    const cause = `Up to here, the file has more than ${MAX_PIECES} blocks and pieces of markup, which is past the limit.`;
    report(reader, 'past-limit', line, `${cause} Move the old releases to another file.`);
  }
  return reader.pieces <= MAX_PIECES;
}
