/** The largest file that is read. Real changelogs stay far below 1 MiB. */
export const MAX_FILE_BYTES = 4 * 1024 * 1024;

/** How deep lists, quotes and directives may nest. */
export const MAX_NESTING = 40;

/** docutils refuses a document with a longer line, and a substitution that expands to more. */
export const MAX_LINE_LENGTH = 10_000;

/** Limits on the memory of one parse. A file of the largest allowed size can consist of millions of tiny parts. */

/** The most lines that are parsed. Consecutive blank lines count as one. */
export const MAX_LINES = 400_000;

/** The most blocks, bullets and pieces of inline markup that are parsed. */
export const MAX_PIECES = 200_000;

/** How many pieces a title counts as. */
export const TITLE_PIECES = 4;
