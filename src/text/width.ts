import { eastAsianWidth } from 'get-east-asian-width';

/** Unicode marks, except three Tibetan vowels that do not combine themselves but decompose into marks that do. */
const UNICODE_MARK = /(?![\u0f73\u0f75\u0f81])\p{M}/u;

/**
 * Whether a character has a Unicode combining class other than 0, which is what docutils tests. JavaScript does not
 * give the class, but normalization sorts neighbouring marks by it. So U+0334 (the lowest class) moves in front of
 * U+0345 (the highest) only if the character between them has a class too.
 */
function isCombining(char: string): boolean {
  return UNICODE_MARK.test(char) && !`\u0345${char}\u0334`.normalize('NFD').startsWith('\u0345');
}

/** How many columns a text takes for docutils: two for a wide character, and one less for a combining one. */
export function columnWidth(text: string): number {
  // No character below U+0300 is wide or combining.
  if (!/[\u0300-\uffff]/.test(text)) return text.length;
  let width = 0;
  for (const char of text) {
    width += eastAsianWidth(char.codePointAt(0) as number);
    if (isCombining(char)) width--;
  }
  return width;
}
