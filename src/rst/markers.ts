import { enumeratorWidth } from './enumerators';
import { getLine, indentedEnd } from './lines';
import type { Line } from './source';

export type MarkerKind =
  | 'bullet'
  | 'enumerator'
  | 'field'
  | 'option'
  | 'doctest'
  | 'line'
  | 'gridTable'
  | 'simpleTable'
  | 'explicit'
  | 'anonymous'
  | 'adornment'
  | 'text';

/** The kind of block that a line would start, and the width of its marker including the spaces after it. */
export interface Marker {
  kind: MarkerKind;
  width: number;
}

const TEXT: Marker = { kind: 'text', width: 0 };

const USUAL_BULLET: Marker = { kind: 'bullet', width: 2 };
const ARGUMENT = '(?:[a-zA-Z][\\w-]*|<[^<>]+>)';
const OPTION = new RegExp(
  `(?:[-+][a-zA-Z0-9](?: ?${ARGUMENT})?|(?:--|/)[a-zA-Z0-9][\\w-]*(?:[ =]${ARGUMENT})?)(, |  +|$)`,
  'y',
);
const SIMPLE_MARKERS: [MarkerKind, RegExp][] = [
  ['doctest', /^>>>(?: +|$)/],
  ['line', /^\|(?: +|$)/],
  ['gridTable', /^\+-[-+]+-\+$/],
  ['simpleTable', /^=+ [ =]+$/],
  ['explicit', /^\.\.(?: +|$)/],
  ['anonymous', /^__(?: +|$)/],
];

export function bulletWidth(text: string): number {
  if (text === '' || !'*-+•‣⁃'.includes(text.charAt(0))) return 0;
  let width = 1;
  while (width < text.length && text.charCodeAt(width) === 32) width++;
  return width > 1 || text.length === 1 ? width : 0;
}

/** A line of one repeated punctuation character, as under a title. */
export function isAdornment(text: string): boolean {
  if (text.charCodeAt(0) !== text.charCodeAt(text.length - 1)) return false;
  const first = text.charAt(0);
  return /[!-/:-@[-`{-~]/.test(first) && text === first.repeat(text.length);
}

/** The width of `:name: ` at the start of `text`, or 0. */
export function fieldWidth(text: string): number {
  if (text[0] !== ':' || ': '.includes(text.charAt(1))) return 0;
  for (let at = 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === ':' && ' `'.includes(text.charAt(at + 1))) {
      return text[at + 1] === '`' || text[at - 1] === ' ' ? 0 : text.length - text.slice(at + 1).trimStart().length;
    }
  }
  return 0;
}

/** The width of options such as `-v, --verbose  `, or 0 if no description follows them. */
function optionWidth(lines: Line[], index: number): number {
  const { text } = getLine(lines, index);
  OPTION.lastIndex = 0;
  let found = OPTION.exec(text);
  while (found?.[1] === ', ') found = OPTION.exec(text);
  if (!found) return 0;
  return OPTION.lastIndex < text.length || indentedEnd(lines, index + 1) > index + 1 ? OPTION.lastIndex : 0;
}

/** Parses the marker of a line that is neither blank nor indented, in the order of precedence that docutils has. */
export function markerAt(lines: Line[], index: number): Marker {
  const { text } = getLine(lines, index);
  let width = bulletWidth(text);
  if (width) return width === 2 ? USUAL_BULLET : { kind: 'bullet', width };
  // Most lines start with a word. This one test saves them all the tests below.
  if (/^[a-zA-Z0-9]+(?:[^a-zA-Z0-9.)]|\.\d|$)/.test(text)) return TEXT;
  width = enumeratorWidth(lines, index);
  if (width) return { kind: 'enumerator', width };
  if (/^[a-zA-Z0-9]/.test(text)) return TEXT;
  width = fieldWidth(text);
  if (width) return { kind: 'field', width };
  width = optionWidth(lines, index);
  if (width) return { kind: 'option', width };
  for (const [kind, pattern] of SIMPLE_MARKERS) {
    const found = pattern.exec(text);
    if (found) return { kind, width: found[0].length };
  }
  return isAdornment(text) ? { kind: 'adornment', width: text.length } : TEXT;
}
