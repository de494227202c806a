import { leadingSpaces } from '../text/strings';

/** A place in the file. Both numbers count from 1. */
export interface Position {
  line: number;
  column: number;
}

/**
 * The tabs of a line. For each, `indexes` has its index in the original line, and `ends` the column after it once it is
 * expanded.
 */
interface Tabs {
  indexes: number[];
  ends: number[];
}

/** A line as RST sees it: tabs expanded, no trailing space, and the indentation of its container cut off. */
export interface Line {
  text: string;
  /** Its line number in the file, counted from 1. */
  row: number;
  /** How many columns were cut off its left. */
  margin: number;
  /** How many spaces `text` starts with. */
  indent: number;
  tabs: Tabs | undefined;
}

/** A file's text, split into lines. */
export interface Source {
  text: string;
  /** The lines as they stand in the file, without their endings. */
  rows: string[];
  /** The offset of each row. */
  starts: number[];
  /** The file's first line ending, which new lines get too. */
  eol: string;
}

export function splitSource(text: string): Source {
  const hasReturns = text.includes('\r');
  const rows = hasReturns ? text.split(/\r\n?|\n/) : text.split('\n');
  const starts: number[] = [];
  let offset = 0;
  for (let index = 0; index < rows.length; index++) {
    starts.push(offset);
    offset += (rows[index] as string).length;
    offset += hasReturns && text.startsWith('\r\n', offset) ? 2 : 1;
  }
  if (rows.at(-1) === '') rows.pop();
  return { text, rows, starts, eol: /\r\n?|\n/.exec(text)?.[0] ?? '\n' };
}

/** The offset at which a line starts; the end of the text for a line past the last. */
export function lineStart(source: Source, line: number): number {
  return source.starts[line - 1] ?? source.text.length;
}

/** The offset at which a line's ending starts. */
export function lineEnd(source: Source, line: number): number {
  return lineStart(source, line) + rowAt(source, line).length;
}

export function rowAt(source: Source, line: number): string {
  return source.rows[line - 1] ?? '';
}

/** Binary search: the index of the last value in the ascending `starts` that is not greater than `offset`. */
export function indexAt(starts: number[], offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function positionAt(source: Source, offset: number): Position {
  const line = indexAt(source.starts, offset) + 1;
  return { line, column: offset - lineStart(source, line) + 1 };
}

export function offsetAt(source: Source, { line, column }: Position): number {
  return lineStart(source, line) + column - 1;
}

function makeLine(text: string, row: number, tabs: Tabs | undefined): Line {
  return { text, row, margin: 0, indent: leadingSpaces(text), tabs };
}

const TAB_SPACES = ' '.repeat(8);

/** Makes a `Line` from a line of the file: removes trailing space, and expands tabs to every eighth column. */
export function expandLine(raw: string, row: number): Line {
  const text = raw.trimEnd();
  if (!text.includes('\t')) return makeLine(text, row, undefined);
  const [indexes, ends]: [number[], number[]] = [[], []];
  let added = 0;
  const expanded = text.replace(/\t/g, (_: string, index: number) => {
    const width = 8 - ((index + added) % 8);
    indexes.push(index);
    ends.push(index + added + width);
    added += width - 1;
    return TAB_SPACES.slice(0, width);
  });
  return makeLine(expanded, row, { indexes: indexes.slice(), ends: ends.slice() });
}

/** Converts a column of the line with expanded tabs to an index in the original line. */
function indexBeforeTabExpansion({ indexes, ends }: Tabs, column: number): number {
  const passed = column < (ends[0] ?? 0) ? -1 : indexAt(ends, column);
  const index = passed < 0 ? column : (indexes[passed] ?? 0) + 1 + column - (ends[passed] ?? 0);
  return Math.min(index, indexes[passed + 1] ?? Infinity);
}

/** The lines to parse, up to `maxLines`. Consecutive blank lines mean the same as one, so only one is kept. */
export function prepareLines({ text, rows }: Source, maxLines: number): Line[] {
  const onlySpaces = !/[\t\0\v\f]/.test(text);
  const lines: Line[] = [];
  let blank = true;
  for (let row = 1; row <= rows.length && lines.length < maxLines; row++) {
    const raw = rows[row - 1] ?? '';
    const line = onlySpaces ? makeLine(raw.trimEnd(), row, undefined) : expandLine(raw.replace(/[\0\v\f]/g, ' '), row);
    if (line.text !== '' || !blank) lines.push(line);
    blank = line.text === '';
  }
  return lines;
}

/** The line without its first `count` columns. */
export function sliceLine(line: Line, count: number, end?: number): Line {
  if (line.text === '') return line;
  const text = line.text.slice(count, end);
  return { text, row: line.row, margin: line.margin + count, indent: leadingSpaces(text), tabs: line.tabs };
}

/** Where the character at `index` of a line's text stands in the file. */
export function columnIn(line: Line, index: number): number {
  const column = line.margin + index;
  return (line.tabs ? indexBeforeTabExpansion(line.tabs, column) : column) + 1;
}

export function positionIn(line: Line, index: number): Position {
  return { line: line.row, column: columnIn(line, index) };
}
