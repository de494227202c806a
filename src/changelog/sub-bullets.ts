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
  /** The bullet or number that makes it an item. */
  mark: string | undefined;
}

const MARK = /^(?:[-*+•]|\d\d?[.)])(?= )/;

/** What git and GitHub put at the end of a message. */
const TRAILER = /^(?:[a-z]+(?:-[a-z]+)*-by:|---+$|\(cherry picked from )/i;

/** A line such as `Modified:`. */
const LABEL = /^[A-Z][^\s:]*(?: [^\s:]+){0,2}:$/;

/** Whether a line of a paragraph could be an item. It saves the work for nearly all paragraphs. */
export function mayBeItem(line: string): boolean {
  return MARK.test(line);
}

/** Whether a paragraph directly below a list is one in its own right, and not the rest of the last item. */
export function standsAlone([first]: Span[]): boolean {
  const lead = first?.text.split('\n', 1)[0] ?? '';
  return LABEL.test(lead) || TRAILER.test(lead) || /^(?:contributors|released by):/i.test(lead);
}

function rowsOf(spans: Span[]): Row[] {
  let row: Row = { spans: [], lead: '', mark: undefined };
  const rows = [row];
  for (const span of spans) {
    if (span.type !== 'text') row.spans.push(span);
    else
      span.text.split('\n').forEach((lead, index) => {
        if (index > 0) rows.push((row = { spans: [], lead, mark: MARK.exec(lead)?.[0] }));
        if (lead !== '') row.spans.push(text(lead));
      });
  }
  return rows;
}

function isNumber(mark: string): boolean {
  return mark.length > 1;
}

/** Wrapping can put `+` or `2.` first in a line. So a plus has to come twice, and numbers have to count from 1 to 2 or more. */
function unmarkProse(rows: Row[]): void {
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

/** Adds a further line to the spans of a paragraph, in place. */
export function addLine(spans: Span[], line: Span[]): void {
  for (let index = spans.length > 0 ? -1 : 0; index < line.length; index++) {
    const [last, span] = [spans[spans.length - 1], line[index] ?? text('\n')];
    if (last?.type === 'text' && span.type === 'text') spans[spans.length - 1] = text(last.text + span.text);
    else spans.push(span);
  }
}

/** A list that further items can still join. All numbers count as one mark. */
interface OpenList {
  mark: string;
  items: ListItem[];
}

/**
 * With the indentation gone, only the marks tell the depth. GitHub lists the commits of a squash with `*`, so other
 * bullets nest below those, and bullets nest below numbers or numbers below bullets.
 */
function depthOf(mark: string, open: OpenList[]): number {
  const same = open.findIndex((list) => list.mark === mark);
  if (same >= 0) return same;
  const bullets = open.findIndex((list) => list.mark !== '*' && !isNumber(list.mark));
  return bullets >= 0 && !isNumber(mark) ? bullets : open.length;
}

/** A paragraph as its author meant it: its first lines, and the lists and paragraphs that follow them. */
export function withSubBullets(spans: Span[]): Content[] {
  const rows = rowsOf(spans);
  unmarkProse(rows);
  const lastItem = rows.findLastIndex(({ mark }) => mark !== undefined);
  if (lastItem < 0) return [{ type: 'paragraph', spans }];

  const content: Content[] = [];
  const open: OpenList[] = [];
  const body = (): Content[] => open.at(-1)?.items.at(-1)?.body ?? content;
  rows.forEach(({ spans: line, lead, mark }, index) => {
    if (mark !== undefined) {
      const ordered = isNumber(mark);
      const kind = ordered ? '1.' : mark;
      const depth = depthOf(kind, open);
      open.length = Math.min(open.length, ordered && parseInt(mark, 10) === 1 ? depth : depth + 1);
      if (open.length === depth) {
        const items: ListItem[] = [];
        body().push({ type: 'list', ordered, items });
        open.push({ mark: kind, items });
      }
      open.at(-1)?.items.push({ marker: ordered ? mark : '*', body: [] });
      const rest = lead.slice(mark.length).trimStart();
      if (rest === '') line.shift();
      else line[0] = text(rest);
    } else if (index > lastItem && TRAILER.test(lead)) open.length = 0;
    else if (open.at(-1)?.mark === '-' && rows[index + 1]?.mark === '-' && LABEL.test(lead)) open.pop();
    const last = body().at(-1);
    if (last?.type === 'paragraph') addLine(last.spans, line);
    else body().push({ type: 'paragraph', spans: line });
  });
  return content;
}
