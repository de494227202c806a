import { pushAll } from '../text/collections';
import { announcesLiteral, itemOf, listOf, paragraph, readOutlined } from './blocks';
import { continuesEnumeration } from './enumerators';
import { isAdornment, markerAt, type Marker } from './markers';
import { outline, type Outlined } from './outline';
import { admit, indentedEnd, joinLines, lineOf, nodeOf, runEnd, type Reader, type Step } from './reader';
import { cut, type Line } from './source';
import { readGridTable, readSimpleTable } from './tables';
import { readTitle } from './titles';
import type { Block, Item } from './tree';

/** The lines of the bullet at `start`, if it holds one plain paragraph. */
function flatLines(lines: Line[], start: number, width: number): Line[] | undefined {
  const own = [cut(lineOf(lines, start), width)];
  let end = start + 1;
  while (lineOf(lines, end).indent === width) own.push(cut(lineOf(lines, end++), width));
  const flat =
    lineOf(own, 0).text !== '' &&
    indentedEnd(lines, end, width) === end &&
    markerAt(own, 0).kind === 'text' &&
    !(own.length > 1 && isAdornment(lineOf(own, 1).text)) &&
    !announcesLiteral(lineOf(own, own.length - 1).text);
  return flat ? own : undefined;
}

/** Builds a run of bullets that each hold one plain paragraph, as nearly all do, without `restructured`. */
function readFlatBullets(lines: Line[], start: number, marker: Marker, reader: Reader): Step | undefined {
  const lead = lineOf(lines, start).text.slice(0, marker.width);
  const items: Item[] = [];
  let end = start;
  for (
    let text = lineOf(lines, end).text;
    text.startsWith(lead) && text[lead.length] !== ' ';
    text = lineOf(lines, end).text
  ) {
    const own = flatLines(lines, end, lead.length);
    if (!own || !admit(reader, lineOf(lines, end))) break;
    items.push(itemOf(lines, end, end + own.length, marker, [paragraph(own, reader)]));
    end += own.length;
  }
  return items.length > 0 ? listOf(lines, start, end, false, items.slice()) : undefined;
}

/** Reads the blocks that `restructured` would take for paragraphs, and the titles that it must not get to hide. */
function readByLineScan(
  lines: Line[],
  start: number,
  marker: Marker,
  topLevel: boolean,
  reader: Reader,
): Step | undefined {
  switch (marker.kind) {
    case 'text':
    case 'adornment':
      return readTitle(lines, start, marker, topLevel, reader);
    case 'gridTable':
      return readGridTable(lines, start, reader);
    case 'simpleTable':
      return readSimpleTable(lines, start, reader);
    case 'doctest': {
      const end = runEnd(lines, start);
      return {
        block: { type: 'doctestBlock', ...nodeOf(lines, start, end), value: joinLines(lines.slice(start, end)) },
        end,
      };
    }
    default:
      return undefined;
  }
}

/** Adds a list to the list before it, if it goes on with that one. */
function join(before: Block, block: Block, touching: boolean): boolean {
  if (before.type === 'list' && block.type === 'list') {
    const [first, last, item] = [before.items[0], before.items.at(-1), block.items[0]];
    if (!first || !last || !item) return false;
    const goesOn = before.ordered
      ? continuesEnumeration(first.marker, last.marker, item.marker)
      : item.marker === last.marker;
    if (!goesOn) return false;
    pushAll(before.items, block.items);
  } else if ('entries' in before && 'entries' in block && before.type === block.type) {
    // docutils starts a new list at a term that is all punctuation.
    if (block.entries.some(({ label }) => isAdornment(lineOf(label.lines, 0).text))) return false;
    before.entries.push(...block.entries);
  } else if (before.type === 'lineBlock' && block.type === 'lineBlock' && touching) {
    before.texts.push(...block.texts);
  } else return false;
  before.endLine = block.endLine;
  return true;
}

const EXPLICIT: Block['type'][] = ['comment', 'definition', 'directive'];

function needsBlankLine(before: Block, block: Block): boolean {
  if (EXPLICIT.includes(before.type)) return !EXPLICIT.includes(block.type);
  return before.type !== 'paragraph' && before.type !== 'title' && before.type !== 'unparsed';
}

function append(blocks: Block[], block: Block, reader: Reader): void {
  const before = blocks.at(-1);
  const touching = before?.endLine === block.line - 1;
  if (before && join(before, block, touching)) return;
  if (before && touching && needsBlankLine(before, block)) {
    // Before a title, the fault belongs to the section that ends there.
    const { line, column } = block.type === 'title' ? { line: before.endLine, column: 1 } : block;
    reader.faults.add({ kind: 'unexpected-unindent', line, column, detail: '', block: before, next: block });
  }
  blocks.push(block);
}

/** Reads lines that share a left edge: a whole file, or the inside of one container. */
export function readBody(lines: Line[], topLevel: boolean, reader: Reader): Block[] {
  const blocks: Block[] = [];
  let outlined: Outlined[] = [];
  let at = 0;
  while (at < lines.length) {
    const line = lineOf(lines, at);
    if (line.text === '') {
      at++;
      continue;
    }
    if (!admit(reader, line)) {
      blocks.push({ type: 'unparsed', ...nodeOf(lines, at, lines.length), value: joinLines(lines.slice(at)) });
      break;
    }
    let step: Step | undefined;
    if (line.indent === 0) {
      const marker = markerAt(lines, at);
      if (marker.kind !== 'bullet') step = readByLineScan(lines, at, marker, topLevel, reader);
      else if (reader.shortcuts) step = readFlatBullets(lines, at, marker, reader);
    }
    if (step) {
      append(blocks, step.block, reader);
      at = step.end;
      continue;
    }
    const startsHere = (block: Outlined): boolean => block.start === at;
    const next = outlined.find(startsHere) ?? (outlined = outline(lines, at)).find(startsHere);
    if (!next) throw new Error(`restructured found no block at line ${line.row}`);
    for (const { block, end } of readOutlined(lines, next, reader)) {
      append(blocks, block, reader);
      at = end;
    }
  }
  // An array that has grown keeps room for many more, and most bodies have one block.
  return blocks.slice();
}
