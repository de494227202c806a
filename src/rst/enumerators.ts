/** The markers of numbered lists, such as `1.`, `(a)` and `iv)`. */
import { getLine } from './lines';
import type { Line } from './source';

const ENUMERATOR = /^(\(?)(\d+|[a-zA-Z#]|[ivxlcdm]+|[IVXLCDM]+)([.)])( +|$)/;
const ROMAN = /^m{0,4}(cm|cd|d?c{0,3})(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})$/i;
const NUMERALS: Record<string, number> = { i: 1, v: 5, x: 10, l: 50, c: 100, d: 500, m: 1000 };

type Counting = 'digits' | 'letters' | 'roman' | 'auto';

interface Enumerator {
  /** The width of the marker and the spaces after it. */
  width: number;
  label: string;
  /** The punctuation and the letter case, which all items of one list share. */
  style: string;
  punctuation: string;
}

function parseEnumerator(text: string): Enumerator | undefined {
  const [whole, open, label = '', close] = ENUMERATOR.exec(text) ?? [];
  if (whole === undefined || (open && close === '.')) return undefined;
  const punctuation = `${open}${close}`;
  return { width: whole.length, label, punctuation, style: punctuation + (/[A-Z]/.test(label) ? 'A' : '') };
}

/** The number that `label` stands for, or NaN if it does not fit this way of counting. */
function ordinal(label: string, counting: Counting): number {
  if (counting === 'digits') return /^\d/.test(label) ? Number(label) : NaN;
  if (counting === 'letters') return /^[a-z]$/i.test(label) ? label.toLowerCase().charCodeAt(0) - 96 : NaN;
  if (counting === 'auto' || !ROMAN.test(label)) return NaN;
  const values = [...label.toLowerCase()].map((numeral) => NUMERALS[numeral] ?? 0);
  return values.reduce((sum, value, index) => sum + (value < (values[index + 1] ?? 0) ? -value : value), 0);
}

/** How a list that starts with `label` counts. */
function detectCounting(label: string): Counting {
  if (label === '#') return 'auto';
  if (/^\d/.test(label)) return 'digits';
  return label.length > 1 || label.toLowerCase() === 'i' ? 'roman' : 'letters';
}

function follows(before: Enumerator, after: Enumerator | undefined, counting: Counting): boolean {
  if (after?.label === '#') return after.punctuation === before.punctuation;
  return after?.style === before.style && ordinal(after.label, counting) === ordinal(before.label, counting) + 1;
}

/** Whether the marker `next` continues a list whose first and last markers are `first` and `last`. */
export function continuesEnumeration(first: string, last: string, next: string): boolean {
  const [start, before] = [parseEnumerator(first), parseEnumerator(last)];
  return !!start && !!before && follows(before, parseEnumerator(next), detectCounting(start.label));
}

/**
 * The width of the enumerator that starts a list item at `index`, or 0. "A. Smith wrote" is no item when plain text
 * follows it: the next line has to be blank, indented, or the next item.
 */
export function enumeratorWidth(lines: Line[], index: number): number {
  const found = parseEnumerator(getLine(lines, index).text);
  if (!found || (detectCounting(found.label) === 'roman' && !ROMAN.test(found.label))) return 0;
  const next = getLine(lines, index + 1);
  if (next.text === '' || next.indent > 0) return found.width;
  const after = next.text.includes(' ') ? parseEnumerator(next.text) : undefined;
  const countings: Counting[] = ['digits', 'letters', 'roman'];
  return countings.some((counting) => follows(found, after, counting)) ? found.width : 0;
}
