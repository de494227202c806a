/**
 * Reduces the RST tree to the four kinds of content that every output format can show. No text is dropped. Where RST
 * reads a missing blank line or a stray indent as a construct, the content is what the author meant.
 */
import type { Block, Inline, Item, List, Paragraph } from '../rst/tree';
import { pushAll } from '../text/collections';
import type { Part } from './layout';
import type { Content, ListItem, Span } from './model';
import { bullets, firstNumber, itemAsText, joinSpans, labelled, paragraphOf, text } from './spans';
import { addLine, mayBeItem, standsAlone, withSubBullets } from './sub-bullets';

function spansOfInline(inline: Inline): Span[] {
  if (inline.type === 'link') {
    if (inline.broken) return [text(inline.raw)];
    return [inline.url === undefined ? text(inline.value) : { type: 'link', text: inline.value, url: inline.url }];
  }
  if (inline.type !== 'substitution') return [{ type: inline.type, text: inline.value }];
  if (!inline.replacement) return [text(inline.link?.raw ?? `|${inline.value}|`)];
  const spans = spansOf(inline.replacement);
  const url = inline.link?.url;
  if (url === undefined) return spans;
  const label = spans.map((span) => (span.type === 'link' ? `${span.text} <${span.url}>` : span.text)).join('');
  return [{ type: 'link', text: label, url }];
}

function spansOf(inlines: Inline[]): Span[] {
  const spans: Span[] = [];
  // Usually text and links come in turns, with nothing to resolve or to join.
  let isJoined = true;
  for (let index = 0; index < inlines.length; index++) {
    const inline = inlines[index] as Inline;
    if (inline.type === 'link' && inline.via === 'embedded')
      spans.push({ type: 'link', text: inline.value, url: inline.url ?? '' });
    else if (inline.type === 'text') {
      isJoined &&= inline.value !== '' && (index === 0 || inlines[index - 1]?.type === 'link');
      spans.push({ type: 'text', text: inline.value });
    } else {
      isJoined = false;
      pushAll(spans, spansOfInline(inline));
    }
  }
  return isJoined ? spans : joinSpans(spans);
}

function contentOfParagraph({ lines, inlines }: Paragraph): Content[] {
  const spans = spansOf(inlines);
  let hasItems = false;
  for (let index = 1; index < lines.length; index++) {
    const line = lines[index]?.text ?? '';
    // An author who escapes a mark knows RST, and means no list.
    if (line[0] === '\\' && mayBeItem(line.slice(1))) return [{ type: 'paragraph', spans }];
    hasItems ||= mayBeItem(line);
  }
  return hasItems ? withSubBullets(spans) : [{ type: 'paragraph', spans }];
}

function itemsOf(list: List): ListItem[] {
  const first = list.ordered ? (firstNumber(list) ?? 1) : 1;
  const items: ListItem[] = [];
  for (let index = 0; index < list.items.length; index++) {
    const { marker, children } = list.items[index] as Item;
    let body = bodyOf(children, true);
    const inner = body[0];
    if (inner?.type === 'list' && !inner.ordered && !list.ordered) {
      // A bullet that starts with a bullet gets one mark.
      pushAll(inner.items.at(-1)?.body ?? [], body.slice(1));
      pushAll(items, inner.items);
      continue;
    }
    // `* A. Person` is no list.
    if (inner?.type === 'list' && inner.ordered && inner.items.length === 1)
      body = inner.items.flatMap(itemAsText).concat(body.slice(1));
    items.push({ marker: list.ordered ? marker.replace('#', String(first + items.length)) : '*', body });
  }
  return items;
}

function rowOf(cells: Block[][]): Content[] {
  const bodies = cells.map(contentOf);
  const spans = bodies.flatMap(([first], index) => [
    text(index > 0 ? ' | ' : ''),
    ...(first?.type === 'paragraph' ? first.spans : []),
  ]);
  const rest = bodies.flatMap((body) => body.slice(body[0]?.type === 'paragraph' ? 1 : 0));
  return [paragraphOf(spans), ...rest];
}

function contentOfBlock(block: Block): Content[] {
  switch (block.type) {
    case 'paragraph':
      return contentOfParagraph(block);
    case 'title':
      return [{ type: 'paragraph', spans: spansOf(block.inlines) }];
    case 'list':
      return [{ type: 'list', ordered: block.ordered, items: itemsOf(block) }];
    case 'definitionList':
      return [
        bullets(
          block.entries.map(({ label, children }) => [paragraphOf(spansOf(label.inlines)), ...contentOf(children)]),
        ),
      ];
    case 'fieldList':
    case 'optionList':
      return [
        bullets(
          block.entries.map(({ label, children }) =>
            labelled([...spansOf(label.inlines), text(':')], contentOf(children)),
          ),
        ),
      ];
    case 'blockQuote':
      return contentOf(block.children);
    case 'lineBlock':
      return [
        paragraphOf(block.texts.flatMap(({ inlines }, index) => [text(index > 0 ? '\n' : ''), ...spansOf(inlines)])),
      ];
    case 'table':
      return [bullets(block.rows.map(rowOf))];
    case 'literalBlock':
    case 'doctestBlock':
    case 'unparsed':
      return [{ type: 'verbatim', text: block.value }];
    case 'directive':
      return block.label ? labelled([text(block.label)], contentOf(block.children)) : contentOf(block.children);
    case 'transition':
      return [{ type: 'transition' }];
    case 'comment':
    case 'definition':
      return [];
  }
}

/** The paragraph that content ends in, at any depth. */
function lastParagraph(content: Content[] | undefined): Span[] | undefined {
  const last = content?.at(-1);
  if (last?.type === 'list') return lastParagraph(last.items.at(-1)?.body);
  return last?.type === 'paragraph' ? last.spans : undefined;
}

/** Adds `more`, and joins bullet lists that meet. With `runsOn`, it starts on the line below running text. */
function append(content: Content[], more: Content[], runsOn: boolean): void {
  more.forEach((block, index) => {
    const last = content.at(-1);
    if (block.type === 'list' && last?.type === 'list' && !block.ordered && !last.ordered)
      return pushAll(last.items, block.items);
    const goesOn = runsOn && index === 0 && block.type === 'paragraph';
    const running = goesOn && !(last?.type === 'list' && standsAlone(block.spans)) && lastParagraph(content);
    if (running) addLine(running, block.spans);
    else content.push(block);
  });
}

/** Whether a list is a wrapped line that happens to start with something like `2)`. */
function isWrappedLine(list: List, content: Content[]): boolean {
  const last = content.at(-1);
  if (!list.ordered || list.items.length > 1 || (last?.type === 'list' && last.ordered)) return false;
  return list.items[0]?.children.length === 0 || !/^\(?[1#][.)]/.test(list.items[0]?.marker ?? '');
}

const RUNNING_TEXT: Block['type'][] = ['paragraph', 'list', 'blockQuote', 'definitionList'];

function addBlocks(content: Content[], blocks: Block[], inItem: boolean, firstRunsOn: boolean): void {
  let previous: Block | undefined;
  for (const block of blocks) {
    const runsOn = previous ? previous.endLine === block.line - 1 && RUNNING_TEXT.includes(previous.type) : firstRunsOn;
    if (block.type === 'blockQuote') {
      // What is indented below a list, but too little to be inside its last item, was still meant to be.
      const last = content.at(-1);
      const item = last?.type === 'list' ? last.items.at(-1) : undefined;
      addBlocks(item?.body ?? content, block.children, inItem || !!item, runsOn);
    } else if (block.type === 'definitionList' && inItem && (runsOn || content.length === 0)) {
      // This is a line of the item, above sub-bullets or wrapped text that are indented too far.
      block.entries.forEach(({ label, children }, index) => {
        append(content, [paragraphOf(spansOf(label.inlines))], runsOn && index === 0);
        addBlocks(content, children, true, true);
      });
    } else if (block.type === 'list' && runsOn && isWrappedLine(block, content)) {
      append(content, itemsOf(block).flatMap(itemAsText), true);
    } else append(content, contentOfBlock(block), runsOn && block.type === 'paragraph');
    previous = block;
  }
}

function bodyOf(blocks: Block[], inItem: boolean): Content[] {
  const first = blocks[0];
  if (blocks.length === 1 && (first?.type === 'paragraph' || first?.type === 'list')) return contentOfBlock(first);
  const content: Content[] = [];
  addBlocks(content, blocks, inItem, false);
  return content;
}

export function contentOf(blocks: Block[]): Content[] {
  return bodyOf(blocks, false);
}

/** The content of a release or pending section. Its subsections become bullets, with their content nested below. */
export function contentOfPart(part: Part): Content[] {
  const content = part.blocks.length === 0 ? [] : contentOf(part.blocks);
  if (part.subsections.length === 0) return content;
  const open: { level: number; body: Content[]; siblings: ListItem[] }[] = [];
  for (const { title, level, blocks } of part.subsections) {
    let siblings: ListItem[] | undefined;
    while ((open.at(-1)?.level ?? 0) >= level) siblings = open.pop()?.siblings;
    if (!siblings) (open.at(-1)?.body ?? content).push({ type: 'list', ordered: false, items: (siblings = []) });
    const body = contentOf([title, ...blocks]);
    siblings.push({ marker: '*', body });
    open.push({ level, body, siblings });
  }
  return content;
}
