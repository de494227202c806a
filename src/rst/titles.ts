import { TITLE_PIECES } from '../text/limits';
import { columnWidth } from '../text/width';
import { FaultLog } from './faults';
import { parseInlines, parseText } from './inline';
import { getLine, joinLines, nodePosition } from './lines';
import { isAdornment, type Marker } from './markers';
import { countPiece, report, type ParsedBlock, type Reader } from './reader';
import { sliceLine, type Line } from './source';
import type { FaultKind, Title } from './tree';

/** A line of punctuation shorter than this is plain text, unless it is at least as long as its title. */
const MIN_ADORNMENT_LENGTH = 4;

/** The only cause of a malformed title after which docutils continues to parse. */
export const DOUBLE_RULE = 'Two lines of punctuation follow each other.';

function makeTitle(lines: Line[], start: number, overlined: boolean, reader: Reader, malformed = false): ParsedBlock {
  const text = getLine(lines, overlined ? start + 1 : start);
  const end = start + (overlined ? 3 : 2);
  const underline = getLine(lines, end - 1);
  const { line, column, endLine, margin } = nodePosition(lines, start, end);
  const titleLines = [text.indent > 0 ? sliceLine(text, text.indent) : text];
  for (let count = 1; count < TITLE_PIECES; count++) countPiece(reader, text);
  const block: Title = {
    type: 'title',
    line,
    column,
    endLine,
    margin,
    lines: titleLines,
    inlines: parseInlines(titleLines, reader),
    adornment: underline.text.charAt(0),
    overlined,
    textLine: text.row,
    malformed,
  };
  if (malformed) {
    report(reader, 'malformed-title', text, 'The lines above and below this title differ.', block);
  } else if (columnWidth(text.text) > underline.text.length) {
    report(reader, 'short-underline', underline, text.text, block);
  }
  return { block, end };
}

/** Keeps the text of lines that docutils rejects, with a fault on the line at `at`. */
function rejectLines(
  lines: Line[],
  start: number,
  end: number,
  at: number,
  kind: FaultKind,
  detail: string,
  reader: Reader,
): ParsedBlock {
  const block = {
    type: 'unparsed',
    ...nodePosition(lines, start, end),
    value: joinLines(lines.slice(start, end)),
  } as const;
  report(reader, kind, getLine(lines, at), detail, block);
  return { block, end };
}

/** Parses a line of punctuation at the top level, which is a transition or the overline of a title. */
function parseOverlineOrTransition(lines: Line[], start: number, reader: Reader): ParsedBlock | undefined {
  const [rule, text, under] = [
    getLine(lines, start).text,
    getLine(lines, start + 1).text,
    getLine(lines, start + 2).text,
  ];
  const short = rule.length < MIN_ADORNMENT_LENGTH;
  if (text !== '' && !isAdornment(text) && under === rule && !(short && columnWidth(text) > rule.length)) {
    return makeTitle(lines, start, true, reader);
  }
  if (short) return undefined;
  if (text === '') return { block: { type: 'transition', ...nodePosition(lines, start, start + 1) }, end: start + 1 };
  if (isAdornment(text)) {
    return rejectLines(lines, start, start + 2, start, 'malformed-title', DOUBLE_RULE, reader);
  }
  if (isAdornment(under)) return makeTitle(lines, start, true, reader, true);
  const cause = 'Text directly below a line of punctuation is read as a title with no underline.';
  return rejectLines(
    lines,
    start,
    Math.min(start + (under ? 3 : 2), lines.length),
    start,
    'malformed-title',
    cause,
    reader,
  );
}

/** Parses a title or a transition at `start`, if there is one. Below the top level, either is a fault. */
export function parseTitle(
  lines: Line[],
  start: number,
  marker: Marker,
  topLevel: boolean,
  reader: Reader,
): ParsedBlock | undefined {
  if (marker.kind === 'adornment') {
    if (!topLevel && marker.width >= MIN_ADORNMENT_LENGTH)
      return rejectLines(lines, start, start + 1, start, 'misplaced-title', '', reader);
    const step = topLevel ? parseOverlineOrTransition(lines, start, reader) : undefined;
    if (step) return step;
  }
  const underline = getLine(lines, start + 1).text;
  if (!isAdornment(underline)) return undefined;
  if (underline.length < MIN_ADORNMENT_LENGTH && columnWidth(getLine(lines, start).text) > underline.length)
    return undefined;
  if (topLevel) return makeTitle(lines, start, false, reader);
  // docutils reports no problems inside a misplaced title. Its markup is still read, with a separate log, to keep its
  // links.
  const text = parseText([getLine(lines, start)], {
    ...reader,
    faults: new FaultLog(),
    targets: [],
    links: [],
    substitutions: [],
  });
  text.inlines.push({ type: 'text', value: `\n${underline}` });
  report(reader, 'misplaced-title', getLine(lines, start + 1), '');
  return { block: { type: 'paragraph', ...nodePosition(lines, start, start + 2), ...text }, end: start + 2 };
}
