/** Bounds the memory of one parse. A file of the largest size can be made of millions of tiny parts. */

/** How many lines are read. A run of blank ones counts once. */
export const MAX_LINES = 400_000;

/** How many blocks, bullets and pieces of inline markup are read. A title counts as `TITLE_PIECES`. */
export const MAX_PIECES = 200_000;

export const TITLE_PIECES = 4;
