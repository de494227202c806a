/** Control characters, and the invisible ones that reorder a line. Tab and line feed are not among them. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** The codes with which a program colours a terminal or moves its cursor. */
// eslint-disable-next-line no-control-regex
const TERMINAL_CODES = /\x1b(?:\[[\d;:?]*[A-Za-z]|\(B)/g;

export function withoutTerminalCodes(text: string): string {
  return text.includes('\x1b') ? text.replace(TERMINAL_CODES, '') : text;
}

/** Drops terminal codes whole, and replaces any other control character with a space, so that the words on either side stay apart. */
export function blankControls(text: string): string {
  return withoutTerminalCodes(text).replace(CONTROLS, ' ');
}

/** Makes text safe to show on a terminal, at equal length. */
export function showControls(text: string): string {
  return text.replace(CONTROLS, '\ufffd');
}

/** JSON in which no character can act on a terminal. */
export function toJson(value: unknown): string {
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, 2).replace(CONTROLS, escape)}\n`;
}

/** One line, with single spaces. */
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

/** An order that is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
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

/** Spaces in place of a text, so that the offsets after it stay. */
export function blankOut(text: string): string {
  return ' '.repeat(text.length);
}

/** The arguments of git, as a shell would take them. */
export function gitCommandLine(args: string[]): string {
  return ['git', ...args]
    .map((arg) => (/^[\w@%+=:,./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`))
    .join(' ');
}

/** The source of a regular expression that matches this text. */
export function literalPattern(text: string): string {
  return text.replace(/[^\w]/g, '\\$&');
}
