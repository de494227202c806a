/** Builds one node from the lines of one block. */
import { maskEscapes } from './characters';
import { readAnonymousTarget, readExplicit } from './explicit';
import { readInlines, readText } from './inline';
import { markerAt, type Marker } from './markers';
import type { Outlined } from './outline';
import {
  afterMarker,
  dedent,
  indentedEnd,
  isFlush,
  joinLines,
  lineOf,
  nodeOf,
  report,
  reportInline,
  runEnd,
  type Reader,
  type Step,
} from './reader';
import { cut, type Line } from './source';
import type { Block, EntryList, Item, Paragraph, Text } from './tree';

export function announcesLiteral(text: string): boolean {
  return text.endsWith('::') && !maskEscapes(text).endsWith('\0::');
}

export function paragraph(lines: Line[], reader: Reader, raw?: string): Paragraph {
  const { line, column, endLine, margin } = nodeOf(lines, 0, lines.length);
  return { type: 'paragraph', line, column, endLine, margin, lines, inlines: readInlines(lines, reader, raw) };
}

export function itemOf(lines: Line[], start: number, end: number, { width }: Marker, children: Block[]): Item {
  const { line, column, endLine, margin } = nodeOf(lines, start, end);
  const marker = lineOf(lines, start).text.slice(0, width).trimEnd();
  return {
    line,
    column,
    endLine,
    margin,
    marker,
    innerMargin: children[0]?.margin ?? margin + marker.length + 1,
    children,
  };
}

/** Neighbouring lists that go on with each other are joined afterwards. */
export function listOf(lines: Line[], start: number, end: number, ordered: boolean, items: Item[]): Step {
  const { line, column, endLine, margin } = nodeOf(lines, start, end);
  return { block: { type: 'list', line, column, endLine, margin, ordered, items }, end };
}

function readItem(lines: Line[], { start, end: limit }: Outlined, marker: Marker, reader: Reader): Step {
  const { kind, width } = marker;
  const bare = lineOf(lines, start).text.length === width;
  // A line that is indented less than the item's text ends the item.
  const end = bare ? limit : indentedEnd(lines, start + 1, width);
  const body = bare ? dedent(lines.slice(start + 1, end)) : lines.slice(start, end).map((line) => cut(line, width));
  return listOf(lines, start, end, kind === 'enumerator', [itemOf(lines, start, end, marker, reader.readNested(body))]);
}

/** The literal block that a paragraph ending at `from` announced: indented, or quoted with punctuation. */
function readLiteral(lines: Line[], from: number, reader: Reader): Step | undefined {
  const start = lineOf(lines, from).text === '' ? from + 1 : from;
  let end = indentedEnd(lines, start);
  if (end === start) {
    const quote = lineOf(lines, start).text.charAt(0);
    if (!/[!-/:-@[-`{-~]/.test(quote)) return undefined;
    end = runEnd(lines, start, (line) => line.text.startsWith(quote));
    if (lineOf(lines, end).text !== '') {
      report(
        reader,
        'malformed-markup',
        lineOf(lines, end),
        'The "::" above made the lines before this one a literal block.',
      );
    }
  }
  const value = joinLines(dedent(lines.slice(start, end)));
  return { block: { type: 'literalBlock', ...nodeOf(lines, start, end), value }, end };
}

/** A paragraph, and the literal block after it if it ends in `::`. */
function readParagraph(lines: Line[], { start, end: seen }: Outlined, reader: Reader): Step[] {
  const end = runEnd(lines, seen, isFlush);
  const own = lines.slice(start, end);
  const raw = joinLines(own);
  const next = lineOf(lines, end);
  const literal = announcesLiteral(raw) ? readLiteral(lines, end, reader) : undefined;
  const shown = !literal ? raw : /(^|\s)::$/.test(raw) ? raw.slice(0, -2).trimEnd() : raw.slice(0, -1);
  const block = paragraph(own, reader, shown);
  if (next.indent > 0) report(reader, 'unexpected-indent', next, '', block);
  if (!literal && announcesLiteral(raw)) {
    reportInline(reader, 'missing-literal-block', { lines: own, start: raw.length - 2, end: raw.length }, '::');
  }
  if (!literal) return [{ block, end }];
  // A "::" that stands alone is no paragraph, but the first line of the literal block.
  return shown === ''
    ? [{ ...literal, block: { ...literal.block, line: block.line, column: block.column } }]
    : [{ block, end }, literal];
}

function entryList(
  type: EntryList['type'],
  lines: Line[],
  at: Outlined,
  label: Text,
  body: Line[],
  reader: Reader,
): Step {
  const node = nodeOf(lines, at.start, at.end);
  return { block: { type, ...node, entries: [{ ...node, label, children: reader.readNested(body) }] }, end: at.end };
}

function readHanging(lines: Line[], at: Outlined, { kind, width }: Marker, reader: Reader): Step {
  const { start } = at;
  if (kind === 'explicit') return readExplicit(lines, start, at.end, width, reader);
  if (kind === 'anonymous') return readAnonymousTarget(lines, start, width, reader);
  if (kind === 'line') {
    const end = runEnd(lines, start + 1, (line) => line.indent > 0);
    const texts = [readText(afterMarker(lines, start, end, width), reader)];
    return { block: { type: 'lineBlock', ...nodeOf(lines, start, end), texts }, end };
  }
  const first = lineOf(lines, start);
  const name = first.text.slice(0, width).trimEnd();
  const body = afterMarker(lines, start, at.end, width);
  if (kind === 'option') {
    return entryList(
      'optionList',
      lines,
      at,
      { lines: [first], inlines: [{ type: 'text', value: name }] },
      body,
      reader,
    );
  }
  return entryList('fieldList', lines, at, readText([cut(first, 1, name.length - 1)], reader), body, reader);
}

/** The inside of a block quote. There, a paragraph that starts with a dash names the source, and is only ever text. */
function readQuoted(lines: Line[], reader: Reader): Block[] {
  const parts: Block[][] = [];
  let from = lineOf(lines, 0).text === '' ? 1 : 0;
  for (let at = from + 2; at < lines.length; at++) {
    if (at < from + 2 || lineOf(lines, at - 1).text !== '' || !/^(?:---?(?!-)|—) *\S/.test(lineOf(lines, at).text))
      continue;
    const end = runEnd(lines, at + 1, ({ indent }) => indent === lineOf(lines, at + 1).indent);
    if (lineOf(lines, end).text !== '') continue;
    parts.push(reader.readNested(lines.slice(from, at)), [paragraph(lines.slice(at, end), reader)]);
    from = end + 1;
  }
  return [...parts, reader.readNested(lines.slice(from))].flat();
}

export function readOutlined(lines: Line[], at: Outlined, reader: Reader): Step[] {
  const { start, end } = at;
  switch (at.kind) {
    case 'paragraph':
      return readParagraph(lines, at, reader);
    case 'item':
      return [readItem(lines, at, markerAt(lines, start), reader)];
    case 'hanging':
      return [readHanging(lines, at, markerAt(lines, start), reader)];
    case 'definition': {
      const term = readText([lineOf(lines, start)], reader);
      return [entryList('definitionList', lines, at, term, dedent(lines.slice(start + 1, end)), reader)];
    }
    case 'quote': {
      const children = readQuoted(dedent(lines.slice(start, end)), reader);
      return [{ block: { type: 'blockQuote', ...nodeOf(lines, start, end), children }, end }];
    }
  }
}
