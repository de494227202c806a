import { columnIn, sliceLine, type Line } from './source';
import type { Node } from './tree';

const BLANK: Line = { text: '', row: 0, margin: 0, indent: 0, tabs: undefined };

/** The line at `index`, or a blank line if the index is out of range. */
export function getLine(lines: Line[], index: number): Line {
  // The range is tested first, because reading past the end of an array makes V8 discard its optimized code.
  return index >= 0 && index < lines.length ? (lines[index] as Line) : BLANK;
}

/** The position of the lines from `start` up to `end`. */
export function nodePosition(lines: Line[], start: number, end: number): Node {
  const first = getLine(lines, start);
  return {
    line: first.row,
    column: columnIn(first, first.indent),
    endLine: getLine(lines, end - 1).row,
    margin: first.margin,
  };
}

export function joinLines(lines: Line[]): string {
  return lines.length === 1 ? getLine(lines, 0).text : lines.map((line) => line.text).join('\n');
}

/** The end of the lines from `start` that are indented by `minIndent` or more, without trailing blank lines. */
export function indentedEnd(lines: Line[], start: number, minIndent = 1): number {
  let end = start;
  for (let index = start; index < lines.length; index++) {
    const line = getLine(lines, index);
    if (line.text === '') continue;
    if (line.indent < minIndent) break;
    end = index + 1;
  }
  return end;
}

/** The index of the first line from `start` that is blank or fails `test`. */
export function runEnd(lines: Line[], start: number, test: (line: Line) => boolean = () => true): number {
  let end = start;
  while (getLine(lines, end).text !== '' && test(getLine(lines, end))) end++;
  return end;
}

export function isUnindented(line: Line): boolean {
  return line.indent === 0;
}

/** The lines without the indentation that they share. */
export function dedent(lines: Line[]): Line[] {
  let minIndent = Infinity;
  for (const line of lines) if (line.text !== '' && line.indent < minIndent) minIndent = line.indent;
  return minIndent === 0 ? lines : lines.map((line) => sliceLine(line, minIndent));
}

/** The body that follows a marker of `width` columns: the rest of its line, and the dedented lines up to `end`. */
export function afterMarker(lines: Line[], start: number, end: number, width: number): Line[] {
  return [sliceLine(getLine(lines, start), width)].concat(dedent(lines.slice(start + 1, end)));
}
