/**
 * Asks `restructured` which blocks a run of lines forms, and where each starts and ends. The library never sees the
 * user's text. It gets a mask: each line is replaced by a placeholder of the same kind, and all indented lines below
 * the run by one line, which the caller parses separately. This avoids the library's slow inline rules, and stops
 * uneven indentation from absorbing the blocks around it.
 */
import type Restructured from 'restructured';
import { getOrCreate } from '../text/collections';
import { getLine, indentedEnd, isUnindented } from './lines';
import { markerAt, type MarkerKind } from './markers';
import type { Line } from './source';

export interface Outlined {
  /**
   * `hanging` is a marker with an indented body. All such blocks are masked as comments, since `restructured` misreads
   * the other kinds.
   */
  kind: 'paragraph' | 'item' | 'definition' | 'quote' | 'hanging';
  start: number;
  end: number;
}

/** The most unindented lines in one run. It bounds the work of one call, and the number of distinct masks. */
const RUN_LENGTH = 2;

const PLACEHOLDERS: Partial<Record<MarkerKind, string>> = {
  bullet: '* x',
  enumerator: '* x',
  field: '.. x',
  option: '.. x',
  line: '.. x',
  explicit: '.. x',
  anonymous: '.. x',
};

const KINDS: Record<string, Outlined['kind']> = {
  list_item: 'item',
  definition_list_item: 'definition',
  block_quote: 'quote',
  comment: 'hanging',
};

const outlinesByMask = new Map<string, Outlined[]>();

/** It is loaded on first use, because most files have only flat lists, which do not need it. */
export function loadRestructured(): typeof Restructured {
  return (require('restructured') as { default: typeof Restructured }).default;
}

function parseMask(mask: string): Outlined[] {
  const rows = mask.split('\n');
  return loadRestructured()
    .parse(mask, { position: true })
    .children.flatMap((node) => (node.type.endsWith('_list') ? node.children : [node]))
    .flatMap(({ type, position }): Outlined[] => {
      const start = position.start.line - (rows[position.start.line - 1] === '' ? 0 : 1);
      const end = position.end.line - 1;
      if (type !== 'unknown') return [{ kind: KINDS[type] ?? 'paragraph', start, end }];
      // `restructured` cannot parse a paragraph with an indented line directly below. docutils reads a paragraph and a
      // block quote.
      return [
        { kind: 'paragraph', start, end: end - 1 },
        { kind: 'quote', start: end - 1, end },
      ];
    });
}

/** The blocks of the run that starts at `start`. The first one starts there. */
export function outline(lines: Line[], start: number): Outlined[] {
  const rows: string[] = [];
  const continuesRun = (index: number): boolean =>
    getLine(lines, index).text !== '' && isUnindented(getLine(lines, index));
  let runEnd = start;
  for (; rows.length < RUN_LENGTH && continuesRun(runEnd); runEnd++)
    rows.push(PLACEHOLDERS[markerAt(lines, runEnd).kind] ?? 'x');

  const tailEnd = indentedEnd(lines, runEnd);
  if (tailEnd > runEnd) rows.push(getLine(lines, runEnd).text === '' ? '\n  x' : '  x');
  const mask = `${rows.join('\n')}\n`;
  const blocks = getOrCreate(outlinesByMask, mask, () => parseMask(mask)).map((block) => ({
    kind: block.kind,
    start: start + block.start,
    end: start + block.end > runEnd ? tailEnd : start + block.end,
  }));
  // If the run was cut at `RUN_LENGTH`, later lines may belong to its last block. That block is left for the next run.
  return continuesRun(runEnd) && blocks.length > 1 ? blocks.slice(0, -1) : blocks;
}
