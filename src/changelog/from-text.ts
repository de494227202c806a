/** Parses plain text with bullets, as in a commit message or a debian/changelog, into the content model. */
import { expandLine } from '../rst/source';
import { MAX_NESTING } from '../text/limits';
import type { Content, ListItem, Span } from './model';
import { firstNumber } from './spans';

/** An item that further lines can still belong to. */
interface OpenItem {
  indent: number;
  body: Content[];
}

/** A paragraph whose spans are parsed once all its lines are known. */
interface OpenParagraph {
  lines: string[];
  block: Extract<Content, { type: 'paragraph' }>;
}

/**
 * Adds an item to the list that `body` ends in, or to a new list if the item does not continue that one. `number` is
 * `undefined` for a bullet. Returns the item's empty body.
 */
function addItem(body: Content[], number: string | undefined): Content[] {
  const ordered = number !== undefined;
  const item: ListItem = { marker: ordered ? `${number}.` : '*', body: [] };
  const last = body.at(-1);
  const continuesList =
    last?.type === 'list' &&
    last.ordered === ordered &&
    (!ordered || firstNumber(last) === Number(number) - last.items.length);
  if (continuesList) last.items.push(item);
  else body.push({ type: 'list', ordered, items: [item] });
  return item.body;
}

/**
 * The indentation of the bullets gives their nesting. Text directly below a bullet continues it, however it is
 * indented.
 */
export function contentFromText(rows: string[], parseSpans: (text: string) => Span[]): Content[] {
  const root: Content[] = [];
  const open: OpenItem[] = [];
  const paragraphs: OpenParagraph[] = [];
  let current: OpenParagraph | undefined;

  for (const row of rows) {
    const { text, indent } = expandLine(row, 0);
    const line = text.trim();
    if (line === '') {
      current = undefined;
      continue;
    }
    const [marker, number] = /^(?:[-*+•]|(\d{1,3})\.) +/.exec(line) ?? [];
    // Inside a paragraph, only "1." can start a numbered list. "as of version\n2. Next" is wrapped text.
    const numberIsMarker = !current || number === '1' || (open.at(-1)?.indent ?? -1) >= indent;
    const isItem = marker !== undefined && (number === undefined || numberIsMarker);
    if (!isItem && current) {
      current.lines.push(line);
      continue;
    }
    while ((open.at(-1)?.indent ?? -1) >= indent || open.length >= MAX_NESTING / 2) open.pop();
    let body = open.at(-1)?.body ?? root;
    if (isItem) {
      body = addItem(body, number);
      open.push({ indent, body });
    }
    current = { lines: [isItem ? line.slice(marker.length) : line], block: { type: 'paragraph', spans: [] } };
    body.push(current.block);
    paragraphs.push(current);
  }
  for (const { lines, block } of paragraphs) block.spans = parseSpans(lines.join('\n'));
  return root;
}
