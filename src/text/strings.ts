/** Control characters, and the invisible ones that reorder a line. Tab and line feed are not among them. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** The codes with which a program colours a terminal or moves its cursor. */
// eslint-disable-next-line no-control-regex
const TERMINAL_CODES = /\x1b(?:\[[\d;:?]*[A-Za-z]|\(B)/g;

export function withoutTerminalCodes(text: string): string {
  return text.includes('\x1b') ? text.replace(TERMINAL_CODES, '') : text;
}

/**
 * Removes terminal escape codes. Any other control character becomes a space, so that the words around it stay apart.
 */
export function blankControls(text: string): string {
  return withoutTerminalCodes(text).replace(CONTROLS, ' ');
}

/** Replaces each control character with U+FFFD, so that the text is safe on a terminal and keeps its length. */
export function showControls(text: string): string {
  return text.replace(CONTROLS, '\ufffd');
}

/** Formats JSON with all control characters escaped, so that it is safe on a terminal. */
export function toJson(value: unknown): string {
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, 2).replace(CONTROLS, escape)}\n`;
}

/** Trims the text, and replaces each run of white space, line breaks included, with one space. */
export function collapseWhitespace(text: string): string {
  return text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

/** Quotes a user's text for a message: on one line, and cut short if need be. */
export function quote(text: string): string {
  const line = collapseWhitespace(text.slice(0, 200));
  return `"${line.length > 60 ? `${line.slice(0, 57)}...` : line}"`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Joins the first three names, and counts the rest. */
export function nameFirstFew(names: string[]): string {
  return names.length > 3 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** The line below a message that further files share. */
export function describeRepeats(places: { file?: string; line?: number }[]): string {
  const names = places.map(({ file = '', line }) => (line === undefined ? file : `${file}:${line}`));
  return `  The same in ${names.length} more: ${showControls(names.join(', '))}`;
}

/** Compares by code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** The line, counted from 1, that holds `offset`. */
export function lineAt(text: string, offset: number): number {
  return splitLines(text.slice(0, offset)).length;
}

export function leadingSpaces(line: string): number {
  let count = 0;
  while (count < line.length && line.charCodeAt(count) === 32) count++;
  return count;
}

/** Replaces a text with as many spaces, so that the offsets after it do not change. */
export function blankOut(text: string): string {
  return ' '.repeat(text.length);
}

/** Makes a text one word for a shell. It gets quotes only if it needs them. */
export function quoteForShell(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Formats a git command so that the user can paste it into a shell. */
export function gitCommandLine(args: string[]): string {
  return ['git', ...args].map(quoteForShell).join(' ');
}

/** Escapes a text for use in a regular expression. */
export function escapeRegExp(text: string): string {
  return text.replace(/[^\w]/g, '\\$&');
}
