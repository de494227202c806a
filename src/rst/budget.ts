/** Limits on the memory of one parse. A file of the largest allowed size can consist of millions of tiny parts. */

/** The most lines that are parsed. Consecutive blank lines count as one. */
export const MAX_LINES = 400_000;

/** The most blocks, bullets and pieces of inline markup that are parsed. */
export const MAX_PIECES = 200_000;

/** How many pieces a title counts as. */
export const TITLE_PIECES = 4;
