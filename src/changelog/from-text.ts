/** Reads plain text with bullets, as in a commit message or a debian/changelog, into the content model. */
import { expandLine } from '../rst/source';
import { MAX_NESTING } from '../text/limits';
import type { Content, Span } from './model';
import { firstNumber } from './spans';

/** An item that further lines can still belong to. */
interface OpenItem {
  indent: number;
  body: Content[];
}

/** Nesting follows the indentation of the bullets. Text directly below a bullet goes on with it, however it is indented. */
export function contentFromText(rows: string[], readSpans: (text: string) => Span[]): Content[] {
  const root: Content[] = [];
  const open: OpenItem[] = [];
  const paragraphs: { lines: string[]; block: { type: 'paragraph'; spans: Span[] } }[] = [];
  let running: string[] | undefined;
  const startParagraph = (body: Content[], first: string): void => {
    const block = { type: 'paragraph' as const, spans: [] };
    body.push(block);
    paragraphs.push({ lines: (running = [first]), block });
  };

  for (const row of rows) {
    const { text, indent } = expandLine(row, 0);
    const line = text.trim();
    const [lead, number] = /^(?:[-*+•]|(\d{1,3})\.) +/.exec(line) ?? [];
    // In running text, only "1." can start a numbered list: "as of version\n2. Next" is none.
    const numbered = (open.at(-1)?.indent ?? -1) >= indent || number === '1';
    const isItem = lead !== undefined && (number === undefined || !running || numbered);
    if (line === '') running = undefined;
    else if (!isItem && running) running.push(line);
    else {
      while ((open.at(-1)?.indent ?? -1) >= indent || open.length >= MAX_NESTING / 2) open.pop();
      const body = open.at(-1)?.body ?? root;
      if (!isItem) {
        startParagraph(body, line);
        continue;
      }
      const ordered = number !== undefined;
      let list = body.at(-1);
      if (
        list?.type !== 'list' ||
        list.ordered !== ordered ||
        (ordered && firstNumber(list) !== Number(number) - list.items.length)
      ) {
        body.push((list = { type: 'list', ordered, items: [] }));
      }
      const item = { marker: ordered ? `${number}.` : '*', body: [] };
      list.items.push(item);
      open.push({ indent, body: item.body });
      startParagraph(item.body, line.slice(lead.length));
    }
  }
  for (const { lines, block } of paragraphs) block.spans = readSpans(lines.join('\n'));
  return root;
}
