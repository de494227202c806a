import { MAX_PIECES } from '../text/limits';
import type { FaultLog } from './faults';
import { getLine } from './lines';
import { indexAt, positionIn, type Line, type Position } from './source';
import type { Block, Extent, Fault, Inline, Link, Substitution } from './tree';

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

export function report(reader: Reader, kind: Fault['kind'], line: Line, detail: string, block?: Block): void {
  reader.faults.add({ kind, ...positionIn(line, line.indent), detail, block });
}

const startsOfLines = new WeakMap<Line[], number[]>();

/** The position in the file of the character at `index` in the joined text of `lines`. */
function locate(lines: Line[], index: number): Position {
  if (lines.length === 1) return positionIn(getLine(lines, 0), index);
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
  return positionIn(getLine(lines, lineIndex), index - (starts[lineIndex] ?? 0));
}

export function reportInline(
  reader: Reader,
  kind: Fault['kind'],
  at: Extent,
  detail: string,
  affectsOtherText = false,
): void {
  const { line, column } = locate(at.lines, at.start);
  reader.faults.add({ kind, line, column, end: locate(at.lines, at.end), detail, affectsOtherText });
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
