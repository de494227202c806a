/**
 * The character classes of RST's inline markup recognition rules. ASCII is tested first, because Unicode classes are
 * slow.
 */

const unicodeClasses = new Map<string, RegExp>();

function inClass(char: string, members: string): boolean {
  let pattern = unicodeClasses.get(members);
  if (!pattern) {
    pattern = new RegExp(`[${members}]`, 'u');
    unicodeClasses.set(members, pattern);
  }
  return pattern.test(char);
}

export function isSpace(char: string): boolean {
  return char === ' ' || char === '\n' || (char > '\x7f' && char.trim() === '');
}

export function isAlphanumeric(char: string): boolean {
  if (char > '\x7f') return inClass(char, '\\p{L}\\p{N}');
  return (char >= 'a' && char <= 'z') || (char >= 'A' && char <= 'Z') || (char >= '0' && char <= '9');
}

/** Whether markup may start after `char`. The empty string stands for the start of the text. */
export function mayPrecedeMarkup(char: string): boolean {
  return char > '\x7f' ? inClass(char, '\\s\\p{Ps}\\p{Pi}\\p{Pf}\\p{Pd}\\p{Po}') : ' \n"\'(<[{-/:'.includes(char);
}

/** Whether markup may end before `char`. The empty string stands for the end of the text, and NUL for an escape. */
export function mayFollowMarkup(char: string): boolean {
  if (char > '\x7f') return inClass(char, '\\s\\p{Pe}\\p{Pi}\\p{Pf}\\p{Pd}\\p{Po}‚„');
  return ' \n\0"\')>]}-/:\\.,;!?'.includes(char);
}

const ASCII_CLOSERS: Record<string, string> = { '"': '"', "'": "'", '(': ')', '<': '>', '[': ']', '{': '}' };
const QUOTE_PAIRS = '«» »« »» ‹› ›‹ ›› ‘’ ’‘ ’’ ‘‚ ‚‘ ‚’ “” ”“ ”” “„ „“ „”'.split(' ');

/** Whether two characters are matching brackets or quotes. A mark between such a pair, as in `(*)`, is not markup. */
export function isMatchingPair(before: string, after: string): boolean {
  if (before < '\x80') return ASCII_CLOSERS[before] === after;
  if (QUOTE_PAIRS.includes(before + after)) return true;
  const distance = after.charCodeAt(0) - before.charCodeAt(0);
  return (distance === 1 || distance === 2) && inClass(before, '\\p{Ps}') && inClass(after, '\\p{Pe}');
}

function joinsName(char: string): boolean {
  return char !== '' && '-._+:'.includes(char);
}

/** Where the reference name that starts at `start` ends: letters and digits, with single `-._+:` between them. */
export function nameEnd(text: string, start: number): number {
  let end = start;
  while (isAlphanumeric(text.charAt(end))) {
    end += joinsName(text.charAt(end + 1)) && isAlphanumeric(text.charAt(end + 2)) ? 2 : 1;
  }
  return end;
}

/** Where the longest reference name that ends at `end` starts, looking no further back than `limit`. */
export function nameStart(text: string, end: number, limit: number): number {
  let start = end;
  while (start > limit && isAlphanumeric(text.charAt(start - 1))) {
    const joined = start - 2 > limit && joinsName(text.charAt(start - 2)) && isAlphanumeric(text.charAt(start - 3));
    start -= joined ? 2 : 1;
  }
  return start;
}

/**
 * Replaces the backslash of each escape with NUL, as docutils does. Offsets stay the same, and escapes are easy to
 * find.
 */
export function maskEscapes(text: string): string {
  return text.includes('\\') ? text.replace(/\\([^]?)/g, '\0$1') : text;
}

/** Removes the NULs that `maskEscapes` put in. An escaped space or line break is removed too. */
export function unmask(text: string): string {
  return text.includes('\0') ? text.replace(/\0[ \n]?/g, '') : text;
}

/** Reference names ignore case and spacing. */
export function normalizeName(name: string): string {
  return (/\s/.test(name) ? name.replace(/\s+/g, ' ').trim() : name).toLowerCase();
}
