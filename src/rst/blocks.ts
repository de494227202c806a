/** Builds one node from the lines of one block. */
import { maskEscapes } from './characters';
import { parseAnonymousTarget, parseExplicit } from './explicit';
import { parseInlines, parseText } from './inline';
import { afterMarker, dedent, getLine, indentedEnd, isUnindented, joinLines, nodePosition, runEnd } from './lines';
import { markerAt, type Marker } from './markers';
import type { Outlined } from './outline';
import { report, reportInline, type ParsedBlock, type Reader } from './reader';
import { sliceLine, type Line } from './source';
import type { Block, EntryList, Item, Paragraph, Text } from './tree';

/** Whether a paragraph ends in an unescaped `::`, which means that a literal block follows. */
export function announcesLiteral(text: string): boolean {
  return text.endsWith('::') && !maskEscapes(text).endsWith('\0::');
}

export function makeParagraph(lines: Line[], reader: Reader, raw?: string): Paragraph {
  const { line, column, endLine, margin } = nodePosition(lines, 0, lines.length);
  return { type: 'paragraph', line, column, endLine, margin, lines, inlines: parseInlines(lines, reader, raw) };
}

export function makeItem(lines: Line[], start: number, end: number, { width }: Marker, children: Block[]): Item {
  const { line, column, endLine, margin } = nodePosition(lines, start, end);
  const marker = getLine(lines, start).text.slice(0, width).trimEnd();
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

/** Makes a list block. `parseBody` later merges it into the list before it, if it continues that one. */
export function makeList(lines: Line[], start: number, end: number, ordered: boolean, items: Item[]): ParsedBlock {
  const { line, column, endLine, margin } = nodePosition(lines, start, end);
  return { block: { type: 'list', line, column, endLine, margin, ordered, items }, end };
}

function parseItem(lines: Line[], { start, end: limit }: Outlined, marker: Marker, reader: Reader): ParsedBlock {
  const { kind, width } = marker;
  const markerIsAlone = getLine(lines, start).text.length === width;
  // A line that is indented less than the item's text ends the item.
  const end = markerIsAlone ? limit : indentedEnd(lines, start + 1, width);
  const body = markerIsAlone
    ? dedent(lines.slice(start + 1, end))
    : lines.slice(start, end).map((line) => sliceLine(line, width));
  return makeList(lines, start, end, kind === 'enumerator', [
    makeItem(lines, start, end, marker, reader.parseNested(body)),
  ]);
}

/**
 * Parses the literal block after a paragraph that ends at `from`. Its lines are indented, or all start with the same
 * punctuation mark.
 */
function parseLiteral(lines: Line[], from: number, reader: Reader): ParsedBlock | undefined {
  const start = getLine(lines, from).text === '' ? from + 1 : from;
  let end = indentedEnd(lines, start);
  if (end === start) {
    const quote = getLine(lines, start).text.charAt(0);
    if (!/[!-/:-@[-`{-~]/.test(quote)) return undefined;
    end = runEnd(lines, start, (line) => line.text.startsWith(quote));
    if (getLine(lines, end).text !== '') {
      report(
        reader,
        'malformed-markup',
        getLine(lines, end),
        'The "::" above made the lines before this one a literal block.',
      );
    }
  }
  const value = joinLines(dedent(lines.slice(start, end)));
  return { block: { type: 'literalBlock', ...nodePosition(lines, start, end), value }, end };
}

/** `Text::` is shown as `Text:`, and `Text ::` as `Text`. */
function withoutLiteralMarker(text: string): string {
  return /(^|\s)::$/.test(text) ? text.slice(0, -2).trimEnd() : text.slice(0, -1);
}

/** Parses a paragraph, and the literal block after it if it ends in `::`. */
function parseParagraph(lines: Line[], { start, end: seen }: Outlined, reader: Reader): ParsedBlock[] {
  const end = runEnd(lines, seen, isUnindented);
  const paragraphLines = lines.slice(start, end);
  const raw = joinLines(paragraphLines);
  const next = getLine(lines, end);
  const literal = announcesLiteral(raw) ? parseLiteral(lines, end, reader) : undefined;
  const shown = literal ? withoutLiteralMarker(raw) : raw;
  const block = makeParagraph(paragraphLines, reader, shown);
  if (next.indent > 0) report(reader, 'unexpected-indent', next, '', block);
  if (!literal && announcesLiteral(raw)) {
    reportInline(
      reader,
      'missing-literal-block',
      { lines: paragraphLines, start: raw.length - 2, end: raw.length },
      '::',
    );
  }
  if (!literal) return [{ block, end }];
  // A "::" on its own is not a paragraph. It counts as the first line of the literal block.
  return shown === ''
    ? [{ ...literal, block: { ...literal.block, line: block.line, column: block.column } }]
    : [{ block, end }, literal];
}

function makeEntryList(
  type: EntryList['type'],
  lines: Line[],
  at: Outlined,
  label: Text,
  body: Line[],
  reader: Reader,
): ParsedBlock {
  const node = nodePosition(lines, at.start, at.end);
  return { block: { type, ...node, entries: [{ ...node, label, children: reader.parseNested(body) }] }, end: at.end };
}

/** Parses a block that is a marker with an indented body: explicit markup, a line block, an option or a field. */
function parseHanging(lines: Line[], at: Outlined, { kind, width }: Marker, reader: Reader): ParsedBlock {
  const { start } = at;
  if (kind === 'explicit') return parseExplicit(lines, start, at.end, width, reader);
  if (kind === 'anonymous') return parseAnonymousTarget(lines, start, width, reader);
  if (kind === 'line') {
    const end = runEnd(lines, start + 1, (line) => line.indent > 0);
    const texts = [parseText(afterMarker(lines, start, end, width), reader)];
    return { block: { type: 'lineBlock', ...nodePosition(lines, start, end), texts }, end };
  }
  const first = getLine(lines, start);
  const name = first.text.slice(0, width).trimEnd();
  const body = afterMarker(lines, start, at.end, width);
  if (kind === 'option') {
    return makeEntryList(
      'optionList',
      lines,
      at,
      { lines: [first], inlines: [{ type: 'text', value: name }] },
      body,
      reader,
    );
  }
  return makeEntryList('fieldList', lines, at, parseText([sliceLine(first, 1, name.length - 1)], reader), body, reader);
}

/**
 * Parses the inside of a block quote. A paragraph that starts with a dash is the attribution, and is never read as
 * another kind of block.
 */
function parseQuoted(lines: Line[], reader: Reader): Block[] {
  const parts: Block[][] = [];
  let from = getLine(lines, 0).text === '' ? 1 : 0;
  for (let at = from + 2; at < lines.length; at++) {
    if (at < from + 2 || getLine(lines, at - 1).text !== '' || !/^(?:---?(?!-)|—) *\S/.test(getLine(lines, at).text))
      continue;
    const end = runEnd(lines, at + 1, ({ indent }) => indent === getLine(lines, at + 1).indent);
    if (getLine(lines, end).text !== '') continue;
    parts.push(reader.parseNested(lines.slice(from, at)), [makeParagraph(lines.slice(at, end), reader)]);
    from = end + 1;
  }
  return [...parts, reader.parseNested(lines.slice(from))].flat();
}

/** Builds the nodes for a block whose kind and lines `outline` has found. */
export function parseOutlined(lines: Line[], at: Outlined, reader: Reader): ParsedBlock[] {
  const { start, end } = at;
  switch (at.kind) {
    case 'paragraph':
      return parseParagraph(lines, at, reader);
    case 'item':
      return [parseItem(lines, at, markerAt(lines, start), reader)];
    case 'hanging':
      return [parseHanging(lines, at, markerAt(lines, start), reader)];
    case 'definition': {
      const term = parseText([getLine(lines, start)], reader);
      return [makeEntryList('definitionList', lines, at, term, dedent(lines.slice(start + 1, end)), reader)];
    }
    case 'quote': {
      const children = parseQuoted(dedent(lines.slice(start, end)), reader);
      return [{ block: { type: 'blockQuote', ...nodePosition(lines, start, end), children }, end }];
    }
  }
}
