import { pushAll } from '../text/collections';
import { announcesLiteral, makeItem, makeList, makeParagraph, parseOutlined } from './blocks';
import { continuesEnumeration } from './enumerators';
import { getLine, indentedEnd, joinLines, nodePosition, runEnd } from './lines';
import { isAdornment, markerAt, type Marker } from './markers';
import { outline, type Outlined } from './outline';
import { countPiece, type ParsedBlock, type Reader } from './reader';
import { sliceLine, type Line } from './source';
import { parseGridTable, parseSimpleTable } from './tables';
import { parseTitle } from './titles';
import type { Block, Item } from './tree';

/** The lines of the bullet at `start` if it holds exactly one plain paragraph, or else `undefined`. */
function flatBulletLines(lines: Line[], start: number, width: number): Line[] | undefined {
  const itemLines = [sliceLine(getLine(lines, start), width)];
  let end = start + 1;
  while (getLine(lines, end).indent === width) itemLines.push(sliceLine(getLine(lines, end++), width));
  const flat =
    getLine(itemLines, 0).text !== '' &&
    indentedEnd(lines, end, width) === end &&
    markerAt(itemLines, 0).kind === 'text' &&
    !(itemLines.length > 1 && isAdornment(getLine(itemLines, 1).text)) &&
    !announcesLiteral(getLine(itemLines, itemLines.length - 1).text);
  return flat ? itemLines : undefined;
}

/** Whether a line starts with `bullet`, which includes its spaces, and has no further space after it. */
function hasSameBullet(text: string, bullet: string): boolean {
  return text.startsWith(bullet) && text[bullet.length] !== ' ';
}

/**
 * The quick path for consecutive bullets that each hold one plain paragraph, as nearly all do. It avoids
 * `restructured`.
 */
function parseFlatBullets(lines: Line[], start: number, marker: Marker, reader: Reader): ParsedBlock | undefined {
  const lead = getLine(lines, start).text.slice(0, marker.width);
  const items: Item[] = [];
  let end = start;
  while (hasSameBullet(getLine(lines, end).text, lead)) {
    const itemLines = flatBulletLines(lines, end, lead.length);
    if (!itemLines || !countPiece(reader, getLine(lines, end))) break;
    items.push(makeItem(lines, end, end + itemLines.length, marker, [makeParagraph(itemLines, reader)]));
    end += itemLines.length;
  }
  return items.length > 0 ? makeList(lines, start, end, false, items.slice()) : undefined;
}

/**
 * Parses titles, tables and doctest blocks, which `restructured` would misread. Returns `undefined` for any other block.
 */
function parseByLineScan(
  lines: Line[],
  start: number,
  marker: Marker,
  topLevel: boolean,
  reader: Reader,
): ParsedBlock | undefined {
  switch (marker.kind) {
    case 'text':
    case 'adornment':
      return parseTitle(lines, start, marker, topLevel, reader);
    case 'gridTable':
      return parseGridTable(lines, start, reader);
    case 'simpleTable':
      return parseSimpleTable(lines, start, reader);
    case 'doctest': {
      const end = runEnd(lines, start);
      return {
        block: { type: 'doctestBlock', ...nodePosition(lines, start, end), value: joinLines(lines.slice(start, end)) },
        end,
      };
    }
    default:
      return undefined;
  }
}

/** Merges `block` into `before` if it continues that list or line block. Returns whether it did. */
function mergeBlocks(before: Block, block: Block, adjacent: boolean): boolean {
  if (before.type === 'list' && block.type === 'list') {
    const [first, last, item] = [before.items[0], before.items.at(-1), block.items[0]];
    if (!first || !last || !item) return false;
    const continues = before.ordered
      ? continuesEnumeration(first.marker, last.marker, item.marker)
      : item.marker === last.marker;
    if (!continues) return false;
    pushAll(before.items, block.items);
  } else if ('entries' in before && 'entries' in block && before.type === block.type) {
    // docutils starts a new list at a term that is all punctuation.
    if (block.entries.some(({ label }) => isAdornment(getLine(label.lines, 0).text))) return false;
    before.entries.push(...block.entries);
  } else if (before.type === 'lineBlock' && block.type === 'lineBlock' && adjacent) {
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
  const adjacent = before?.endLine === block.line - 1;
  if (before && mergeBlocks(before, block, adjacent)) return;
  if (before && adjacent && needsBlankLine(before, block)) {
    // If a title follows, the problem is reported in the section that ends there.
    const { line, column } = block.type === 'title' ? { line: before.endLine, column: 1 } : block;
    reader.faults.add({ kind: 'unexpected-unindent', line, column, detail: '', block: before, next: block });
  }
  blocks.push(block);
}

/** Parses lines that share a left edge: a whole file, or the inside of one container. */
export function parseBody(lines: Line[], topLevel: boolean, reader: Reader): Block[] {
  const blocks: Block[] = [];
  let outlined: Outlined[] = [];
  let at = 0;
  while (at < lines.length) {
    const line = getLine(lines, at);
    if (line.text === '') {
      at++;
      continue;
    }
    if (!countPiece(reader, line)) {
      blocks.push({ type: 'unparsed', ...nodePosition(lines, at, lines.length), value: joinLines(lines.slice(at)) });
      break;
    }
    let step: ParsedBlock | undefined;
    if (line.indent === 0) {
      const marker = markerAt(lines, at);
      if (marker.kind !== 'bullet') step = parseByLineScan(lines, at, marker, topLevel, reader);
      else if (reader.quickPaths) step = parseFlatBullets(lines, at, marker, reader);
    }
    if (step) {
      append(blocks, step.block, reader);
      at = step.end;
      continue;
    }
    const startsHere = (block: Outlined): boolean => block.start === at;
    if (!outlined.some(startsHere)) outlined = outline(lines, at);
    const next = outlined.find(startsHere);
    if (!next) throw new Error(`restructured found no block at line ${line.row}`);
    for (const { block, end } of parseOutlined(lines, next, reader)) {
      append(blocks, block, reader);
      at = end;
    }
  }
  // The copy saves memory: V8 reserves spare room in an array that was pushed to, and most bodies have one block.
  return blocks.slice();
}
