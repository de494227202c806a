/**
 * Asks `restructured` which blocks a run of lines forms, and where each starts and ends.
 *
 * It never sees a user's text. Each line is masked to a stand-in that keeps only its part in the block structure, and
 * all that is indented below the run becomes one line, which the caller reads as a body of its own. That keeps its
 * slow inline rules out of play, and keeps a ragged indent from swallowing the blocks around it.
 */
import type Restructured from 'restructured';
import { getOrCreate } from '../text/collections';
import { markerAt, type MarkerKind } from './markers';
import { indentedEnd, isFlush, lineOf } from './reader';
import type { Line } from './source';

export interface Outlined {
  /** `hanging` is a marker with an indented body: a comment, or what `restructured` would misread, masked as one. */
  kind: 'paragraph' | 'item' | 'definition' | 'quote' | 'hanging';
  start: number;
  end: number;
}

/** The most unindented lines in one run. It bounds the work of one call, and the number of distinct masks. */
const RUN_LENGTH = 2;

const STAND_INS: Partial<Record<MarkerKind, string>> = {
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

function parseMask(mask: string): Outlined[] {
  // Loaded on first use: most files hold only flat lists, which never come here.
  const { default: restructured } = require('restructured') as { default: typeof Restructured };
  const rows = mask.split('\n');
  return restructured
    .parse(mask, { position: true })
    .children.flatMap((node) => (node.type.endsWith('_list') ? node.children : [node]))
    .flatMap(({ type, position }): Outlined[] => {
      const start = position.start.line - (rows[position.start.line - 1] === '' ? 0 : 1);
      const end = position.end.line - 1;
      if (type !== 'unknown') return [{ kind: KINDS[type] ?? 'paragraph', start, end }];
      // It gives up on a paragraph that an indented line cuts short. docutils reads a paragraph and a quote.
      return [
        { kind: 'paragraph', start, end: end - 1 },
        { kind: 'quote', start: end - 1, end },
      ];
    });
}

/** The blocks of the run that starts at `start`. The first one starts there. */
export function outline(lines: Line[], start: number): Outlined[] {
  const rows: string[] = [];
  const goesOn = (index: number): boolean => lineOf(lines, index).text !== '' && isFlush(lineOf(lines, index));
  let runEnd = start;
  for (; rows.length < RUN_LENGTH && goesOn(runEnd); runEnd++)
    rows.push(STAND_INS[markerAt(lines, runEnd).kind] ?? 'x');

  const tailEnd = indentedEnd(lines, runEnd);
  if (tailEnd > runEnd) rows.push(lineOf(lines, runEnd).text === '' ? '\n  x' : '  x');
  const mask = `${rows.join('\n')}\n`;
  const blocks = getOrCreate(outlinesByMask, mask, () => parseMask(mask)).map((block) => ({
    kind: block.kind,
    start: start + block.start,
    end: start + block.end > runEnd ? tailEnd : start + block.end,
  }));
  // Lines beyond a run that was cut short may change its last block, so that one starts the next run.
  return goesOn(runEnd) && blocks.length > 1 ? blocks.slice(0, -1) : blocks;
}
