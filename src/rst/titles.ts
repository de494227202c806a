import { TITLE_PIECES } from './budget';
import { FaultLog } from './faults';
import { readInlines, readText } from './inline';
import { isAdornment, type Marker } from './markers';
import { admit, joinLines, lineOf, nodeOf, report, type Reader, type Step } from './reader';
import { columnWidth, cut, type Line } from './source';
import type { FaultKind, Title } from './tree';

/** A shorter line of punctuation is plain text, unless it is as long as the title that it adorns. */
const LEAST_RULE = 4;

/** The one cause of a malformed title after which docutils goes on. */
export const DOUBLE_RULE = 'Two lines of punctuation follow each other.';

function title(lines: Line[], start: number, overlined: boolean, reader: Reader, malformed = false): Step {
  const text = lineOf(lines, overlined ? start + 1 : start);
  const end = start + (overlined ? 3 : 2);
  const underline = lineOf(lines, end - 1);
  const { line, column, endLine, margin } = nodeOf(lines, start, end);
  const own = [text.indent > 0 ? cut(text, text.indent) : text];
  for (let count = 1; count < TITLE_PIECES; count++) admit(reader, text);
  const block: Title = {
    type: 'title',
    line,
    column,
    endLine,
    margin,
    lines: own,
    inlines: readInlines(own, reader),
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
function rejected(
  lines: Line[],
  start: number,
  end: number,
  at: number,
  kind: FaultKind,
  detail: string,
  reader: Reader,
): Step {
  const block = { type: 'unparsed', ...nodeOf(lines, start, end), value: joinLines(lines.slice(start, end)) } as const;
  report(reader, kind, lineOf(lines, at), detail, block);
  return { block, end };
}

/** A line of punctuation at the top level: a transition, or the overline of a title. */
function readRule(lines: Line[], start: number, reader: Reader): Step | undefined {
  const [rule, text, under] = [lineOf(lines, start).text, lineOf(lines, start + 1).text, lineOf(lines, start + 2).text];
  const short = rule.length < LEAST_RULE;
  if (text !== '' && !isAdornment(text) && under === rule && !(short && columnWidth(text) > rule.length)) {
    return title(lines, start, true, reader);
  }
  if (short) return undefined;
  if (text === '') return { block: { type: 'transition', ...nodeOf(lines, start, start + 1) }, end: start + 1 };
  if (isAdornment(text)) {
    return rejected(lines, start, start + 2, start, 'malformed-title', DOUBLE_RULE, reader);
  }
  if (isAdornment(under)) return title(lines, start, true, reader, true);
  const cause = 'Text directly below a line of punctuation reads as a title that lacks its underline.';
  return rejected(
    lines,
    start,
    Math.min(start + (under ? 3 : 2), lines.length),
    start,
    'malformed-title',
    cause,
    reader,
  );
}

/** Reads a title or a transition at `start`, if there is one. Below the top level, either is a fault. */
export function readTitle(
  lines: Line[],
  start: number,
  marker: Marker,
  topLevel: boolean,
  reader: Reader,
): Step | undefined {
  if (marker.kind === 'adornment') {
    if (!topLevel && marker.width >= LEAST_RULE)
      return rejected(lines, start, start + 1, start, 'misplaced-title', '', reader);
    const step = topLevel ? readRule(lines, start, reader) : undefined;
    if (step) return step;
  }
  const underline = lineOf(lines, start + 1).text;
  if (!isAdornment(underline)) return undefined;
  if (underline.length < LEAST_RULE && columnWidth(lineOf(lines, start).text) > underline.length) return undefined;
  if (topLevel) return title(lines, start, false, reader);
  // Its markup is still read, so that links come out as links; docutils does not look for faults in it.
  const text = readText([lineOf(lines, start)], {
    ...reader,
    faults: new FaultLog(),
    targets: [],
    links: [],
    substitutions: [],
  });
  text.inlines.push({ type: 'text', value: `\n${underline}` });
  report(reader, 'misplaced-title', lineOf(lines, start + 1), '');
  return { block: { type: 'paragraph', ...nodeOf(lines, start, start + 2), ...text }, end: start + 2 };
}
