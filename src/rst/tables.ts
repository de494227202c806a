import { columnWidth } from '../text/width';
import { dedent, getLine, isUnindented, joinLines, nodePosition, runEnd } from './lines';
import { report, type ParsedBlock, type Reader } from './reader';
import { sliceLine, type Line } from './source';
import type { Block } from './tree';

/** A cell's first column, and the column after its last. */
type Column = [number, number | undefined];

function parseCells(lines: Line[], columns: Column[], reader: Reader): Block[][] {
  return columns.map(([from, to]) => {
    const cell = lines.map((line) => sliceLine(line, from, from + line.text.slice(from, to).trimEnd().length));
    return reader.parseNested(dedent(cell));
  });
}

/**
 * A table is kept as plain text if its columns times its lines exceed this, because parsing it would take quadratic
 * time.
 */
const MAX_CELL_LINES = 20_000;

function makeTable(lines: Line[], start: number, end: number, rows: [Line[], Column[]][], reader: Reader): ParsedBlock {
  const node = nodePosition(lines, start, end);
  reader.hasTables = true;
  const size = rows.reduce((sum, [row, columns]) => sum + row.length * columns.length, 0);
  const cells: Block[][][] =
    size > MAX_CELL_LINES
      ? [[[{ type: 'unparsed', ...node, value: joinLines(lines.slice(start, end)) }]]]
      : rows.map(([row, columns]) => parseCells(row, columns, reader));
  return { block: { type: 'table', ...node, rows: cells }, end };
}

function rejectTable(lines: Line[], start: number, end: number, reader: Reader): ParsedBlock {
  report(reader, 'malformed-markup', getLine(lines, start), 'This starts a table whose borders do not line up.');
  return {
    block: { type: 'unparsed', ...nodePosition(lines, start, end), value: joinLines(lines.slice(start, end)) },
    end,
  };
}

const GRID_BORDER = /^\+[-=][-=+]*\+$/;

/** Splits a row where the border above it has a corner and each of its lines has a bar. */
function gridColumns(border: string, row: Line[]): Column[] {
  const edges = [...border.matchAll(/\+/g)].map(({ index }) => index);
  const bars = edges.filter((edge) => row.every(({ text }) => text.length === border.length && text[edge] === '|'));
  if (bars[0] !== 0 || bars.at(-1) !== border.length - 1) return [];
  return bars.slice(1).map((bar, index) => [(bars[index] ?? 0) + 1, bar]);
}

export function parseGridTable(lines: Line[], start: number, reader: Reader): ParsedBlock {
  const top = getLine(lines, start).text;
  const limit = runEnd(lines, start, (line) => '+|'.includes(line.text.charAt(0)));
  let end = limit;
  while (end > start + 1 && !GRID_BORDER.test(getLine(lines, end - 1).text)) end--;
  const all = lines.slice(start, end);
  const aligned = all.every(({ text }) => columnWidth(text) === top.length && '+|'.includes(text.slice(-1)));
  if (!aligned || (end < limit && end < start + 3)) return rejectTable(lines, start, limit, reader);

  const rows: [Line[], Column[]][] = [];
  let border = start;
  for (let index = start + 1; index < end; index++) {
    if (!GRID_BORDER.test(getLine(lines, index).text)) continue;
    const row = lines.slice(border + 1, index);
    const columns = gridColumns(getLine(lines, border).text, row);
    // If cells span rows or hold wide characters, the columns are not found, and the whole row is read as one cell.
    if (columns.length > 0) rows.push([row, columns]);
    else rows.push([row.map((line) => ({ ...line, text: line.text.replace(/[|+]/g, ' ') })), [[0, undefined]]]);
    border = index;
  }
  return makeTable(lines, start, end, rows, reader);
}

/**
 * The index of a simple table's bottom border, or -1. The search stops at a title, so that a broken table cannot absorb
 * the next section.
 */
function bottomBorder(lines: Line[], start: number): number {
  const top = getLine(lines, start).text;
  let borders = 0;
  for (let index = start + 1; index < lines.length; index++) {
    const { text } = getLine(lines, index);
    if (/^=[ =]*$/.test(text)) {
      if (text.length !== top.length) return -1;
      if (++borders === 2 || getLine(lines, index + 1).text === '') return index;
    } else if (/^[-~^]{4,}$/.test(text) && text.length !== top.length) return -1;
  }
  return -1;
}

function simpleColumns(border: string): Column[] {
  const runs = [...border.matchAll(/[-=]+/g)];
  return runs.map(({ index, 0: run }, at) => [index, at === runs.length - 1 ? undefined : index + run.length]);
}

/** Whether a line has text in the gap between two columns. */
function crossesGap(line: Line, columns: Column[]): boolean {
  if (columnWidth(line.text) !== line.text.length) return false;
  for (let at = 0; (columns[at]?.[1] ?? Infinity) < line.text.length; at++) {
    if (line.text.slice(columns[at]?.[1], columns[at + 1]?.[0]).trim() !== '') return true;
  }
  return false;
}

export function parseSimpleTable(lines: Line[], start: number, reader: Reader): ParsedBlock {
  const bottom = bottomBorder(lines, start);
  if (bottom < 0) return rejectTable(lines, start, runEnd(lines, start, isUnindented), reader);
  const columns = simpleColumns(getLine(lines, start).text);
  const rows: [Line[], Column[]][] = [];
  let open: [Line[], Column[]] | undefined;
  for (const line of lines.slice(start + 1, bottom)) {
    if (/^(?:=[ =]*|-[ -]*)$/.test(line.text)) {
      if (open) open[1] = simpleColumns(line.text);
      open = undefined;
    } else if (open && line.text.slice(0, columns[0]?.[1]).trim() === '') open[0].push(line);
    else {
      open = [[line], columns];
      rows.push(open);
    }
  }
  if (rows.some(([row, cells]) => row.some((line) => crossesGap(line, cells)))) {
    return rejectTable(lines, start, bottom + 1, reader);
  }
  // With wide or combining characters, an index in the text is not a column, so such a row is read as one cell.
  for (const row of rows) {
    if (row[0].some(({ text }) => columnWidth(text) !== text.length)) row[1] = [[0, undefined]];
  }
  return makeTable(lines, start, bottom + 1, rows, reader);
}
