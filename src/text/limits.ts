/** The largest file that is read. Real changelogs stay far below 1 MiB. */
export const MAX_FILE_BYTES = 4 * 1024 * 1024;

/** How deep lists, quotes and directives may nest. */
export const MAX_NESTING = 40;

/** docutils refuses a document with a longer line, and a substitution that expands to more. */
export const MAX_LINE_LENGTH = 10_000;
