/** Bounds the memory of one parse. A file of the largest size can be made of millions of tiny parts. */
import { report, type Reader } from './reader';
import type { Line } from './source';

/** How many lines are read. A run of blank ones counts once. */
export const MAX_LINES = 400_000;

/** How many blocks, bullets and pieces of inline markup are read. A title counts as `TITLE_PIECES`. */
export const MAX_PIECES = 200_000;

export const TITLE_PIECES = 4;

/** Counts one more piece, at `line`, and tells whether it is within the limit. */
export function admit(reader: Reader, line: Line): boolean {
  if (reader.pieces++ === MAX_PIECES) {
    const cause = `Up to here, the file has more than ${MAX_PIECES} blocks and pieces of markup, which is past the limit.`;
    report(reader, 'past-limit', line, `${cause} Move the old releases to another file.`);
  }
  return reader.pieces <= MAX_PIECES;
}
