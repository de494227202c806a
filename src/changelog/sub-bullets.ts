/**
 * Finds the lists inside a paragraph. RST starts a list only after a blank line, but catkin_generate_changelog copies a
 * commit's body without its blank lines and indentation, and many authors write the same way.
 */
import type { Content, ListItem, Span } from './model';
import { text } from './spans';

/** One line of a paragraph. Markup that runs over a line break stays in the line where it starts. */
interface Row {
  spans: Span[];
  /** The plain text that it starts with. */
  lead: string;
  /** Its bullet or number, if it starts a list item. */
  mark: string | undefined;
}

const MARK = /^(?:[-*+•]|\d\d?[.)])(?= )/;

/** What git and GitHub put at the end of a message. */
const TRAILER = /^(?:[a-z]+(?:-[a-z]+)*-by:|---+$|\(cherry picked from )/i;

/** A line such as `Modified:`. */
const LABEL = /^[A-Z][^\s:]*(?: [^\s:]+){0,2}:$/;

/** Whether a line starts like a list item. This quick test saves further work for nearly all paragraphs. */
export function mayBeItem(line: string): boolean {
  return MARK.test(line);
}

/** Whether a paragraph directly below a list is separate from it, and not the rest of the last item. */
export function standsAlone([first]: Span[]): boolean {
  const lead = first?.text.split('\n', 1)[0] ?? '';
  return LABEL.test(lead) || TRAILER.test(lead) || /^(?:contributors|released by):/i.test(lead);
}

function splitIntoRows(spans: Span[]): Row[] {
  let row: Row = { spans: [], lead: '', mark: undefined };
  const rows = [row];
  for (const span of spans) {
    if (span.type !== 'text') row.spans.push(span);
    else
      span.text.split('\n').forEach((lead, index) => {
        if (index > 0) {
          row = { spans: [], lead, mark: MARK.exec(lead)?.[0] };
          rows.push(row);
        }
        if (lead !== '') row.spans.push(text(lead));
      });
  }
  return rows;
}

function isNumber(mark: string): boolean {
  return mark.length > 1;
}

/**
 * Clears the marks of lines that start with `+` or `2.` only because the text was wrapped there. A plus counts as a
 * bullet if it occurs at least twice. Numbers count if they run from 1 to at least 2.
 */
function clearAccidentalMarks(rows: Row[]): void {
  const pluses = rows.filter(({ mark }) => mark === '+');
  if (pluses.length === 1) (pluses[0] as Row).mark = undefined;
  let run: Row[] = [];
  const endRun = (): void => {
    if (run.length === 1) (run[0] as Row).mark = undefined;
    run = [];
  };
  for (const row of rows) {
    if (row.mark === undefined || !isNumber(row.mark)) continue;
    const number = parseInt(row.mark, 10);
    if (number === 1) endRun();
    if (number === run.length + 1) run.push(row);
    else row.mark = undefined;
  }
  endRun();
}

function appendSpan(spans: Span[], span: Span): void {
  const last = spans[spans.length - 1];
  if (last?.type === 'text' && span.type === 'text') spans[spans.length - 1] = text(last.text + span.text);
  else spans.push(span);
}

/** Appends a line to the spans of a paragraph, in place. */
export function addLine(spans: Span[], line: Span[]): void {
  if (spans.length > 0) appendSpan(spans, text('\n'));
  for (let index = 0; index < line.length; index++) appendSpan(spans, line[index] as Span);
}

/** A list that further items can still join. All numbers count as one mark. */
interface OpenList {
  mark: string;
  items: ListItem[];
}

/**
 * The nesting depth of an item. The indentation is lost, so it is inferred from the marks. GitHub lists the commits of
 * a squash with `*`, so other bullets nest below those. Bullets nest below numbers, and numbers below bullets.
 */
function nestingDepth(mark: string, open: OpenList[]): number {
  const same = open.findIndex((list) => list.mark === mark);
  if (same >= 0) return same;
  const bullets = open.findIndex((list) => list.mark !== '*' && !isNumber(list.mark));
  return bullets >= 0 && !isNumber(mark) ? bullets : open.length;
}

/** Adds an empty item to the open list that `mark` belongs to, or to a new one. Deeper lists are closed. */
function startItem(mark: string, open: OpenList[], content: Content[]): void {
  const ordered = isNumber(mark);
  const kind = ordered ? '1.' : mark;
  const depth = nestingDepth(kind, open);
  const restartsNumbering = ordered && parseInt(mark, 10) === 1;
  open.length = Math.min(open.length, restartsNumbering ? depth : depth + 1);
  if (open.length === depth) {
    const items: ListItem[] = [];
    innermostBody(open, content).push({ type: 'list', ordered, items });
    open.push({ mark: kind, items });
  }
  open.at(-1)?.items.push({ marker: ordered ? mark : '*', body: [] });
}

/** The body of the last item of the deepest open list, or `content` if no list is open. */
function innermostBody(open: OpenList[], content: Content[]): Content[] {
  return open.at(-1)?.items.at(-1)?.body ?? content;
}

/** Splits a paragraph into what its author meant: its first lines, and the lists and paragraphs that follow them. */
export function withSubBullets(spans: Span[]): Content[] {
  const rows = splitIntoRows(spans);
  clearAccidentalMarks(rows);
  const lastItem = rows.findLastIndex(({ mark }) => mark !== undefined);
  if (lastItem < 0) return [{ type: 'paragraph', spans }];

  const content: Content[] = [];
  const open: OpenList[] = [];
  rows.forEach(({ spans: line, lead, mark }, index) => {
    if (mark !== undefined) {
      startItem(mark, open, content);
      const rest = lead.slice(mark.length).trimStart();
      if (rest === '') line.shift();
      else line[0] = text(rest);
    } else if (index > lastItem && TRAILER.test(lead)) {
      // A trailer belongs to the whole message, and not to the last item.
      open.length = 0;
    } else if (open.at(-1)?.mark === '-' && rows[index + 1]?.mark === '-' && LABEL.test(lead)) {
      // A label between two items is the heading of a new list.
      open.pop();
    }
    const body = innermostBody(open, content);
    const last = body.at(-1);
    if (last?.type === 'paragraph') addLine(last.spans, line);
    else body.push({ type: 'paragraph', spans: line });
  });
  return content;
}
