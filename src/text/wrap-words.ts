import { withoutTerminalCodes } from './strings';
import { columnWidth } from './width';

/**
 * Breaks one line at spaces, so that it fits a terminal of this width. Each further line starts with `indent`. A word
 * that is too long for a line is not broken, and colours take no room.
 */
export function wrapWords(line: string, width: number, indent = ''): string {
  if (width === Infinity) return line;
  const [first = '', ...others] = line.split(' ');
  let wrapped = first;
  let column = columnWidth(withoutTerminalCodes(first));
  for (const word of others) {
    const wordWidth = columnWidth(withoutTerminalCodes(word));
    const fits = column + 1 + wordWidth <= width;
    wrapped += (fits ? ' ' : `\n${indent}`) + word;
    column = (fits ? column + 1 : indent.length) + wordWidth;
  }
  return wrapped;
}
