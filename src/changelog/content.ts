/**
 * Converts the RST tree to the four kinds of content that every output format can show. No text is dropped. Where a
 * missing blank line or a wrong indentation makes RST see another construct, the content follows what the author meant.
 */
import type { Block, Inline, Item, List, Paragraph } from '../rst/tree';
import { pushAll } from '../text/collections';
import type { Part } from './layout';
import type { Content, ListItem, Span } from './model';
import { bullets, firstNumber, itemAsText, joinedParagraph, joinSpans, labelled, text } from './spans';
import { addLine, mayBeItem, standsAlone, withSubBullets } from './sub-bullets';

function inlineToSpans(inline: Inline): Span[] {
  if (inline.type === 'link') {
    if (inline.broken) return [text(inline.raw)];
    return [inline.url === undefined ? text(inline.value) : { type: 'link', text: inline.value, url: inline.url }];
  }
  if (inline.type !== 'substitution') return [{ type: inline.type, text: inline.value }];
  if (!inline.replacement) return [text(inline.link?.raw ?? `|${inline.value}|`)];
  const spans = inlinesToSpans(inline.replacement);
  const url = inline.link?.url;
  if (url === undefined) return spans;
  const label = spans.map((span) => (span.type === 'link' ? `${span.text} <${span.url}>` : span.text)).join('');
  return [{ type: 'link', text: label, url }];
}

function inlinesToSpans(inlines: Inline[]): Span[] {
  const spans: Span[] = [];
  // Usually plain text and links alternate, and then `joinSpans` has nothing to do.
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
      pushAll(spans, inlineToSpans(inline));
    }
  }
  return isJoined ? spans : joinSpans(spans);
}

function convertParagraph({ lines, inlines }: Paragraph): Content[] {
  const spans = inlinesToSpans(inlines);
  let hasItems = false;
  for (let index = 1; index < lines.length; index++) {
    const line = lines[index]?.text ?? '';
    // An escaped bullet shows that the author did not mean a list.
    if (line[0] === '\\' && mayBeItem(line.slice(1))) return [{ type: 'paragraph', spans }];
    hasItems ||= mayBeItem(line);
  }
  return hasItems ? withSubBullets(spans) : [{ type: 'paragraph', spans }];
}

function convertItems(list: List): ListItem[] {
  const first = list.ordered ? (firstNumber(list) ?? 1) : 1;
  const items: ListItem[] = [];
  for (let index = 0; index < list.items.length; index++) {
    const { marker, children } = list.items[index] as Item;
    let body = convertBody(children, true);
    const inner = body[0];
    if (inner?.type === 'list' && !inner.ordered && !list.ordered) {
      // `* * text` becomes a single bullet.
      pushAll(inner.items.at(-1)?.body ?? [], body.slice(1));
      pushAll(items, inner.items);
      continue;
    }
    // In `* A. Person`, the `A.` is text and not a numbered list.
    if (inner?.type === 'list' && inner.ordered && inner.items.length === 1)
      body = inner.items.flatMap(itemAsText).concat(body.slice(1));
    items.push({ marker: list.ordered ? marker.replace('#', String(first + items.length)) : '*', body });
  }
  return items;
}

/** Converts a table row. The first paragraphs of its cells are joined with ` | `, and other content follows below. */
function convertTableRow(cells: Block[][]): Content[] {
  const bodies = cells.map(blocksToContent);
  const spans = bodies.flatMap(([first], index) => [
    text(index > 0 ? ' | ' : ''),
    ...(first?.type === 'paragraph' ? first.spans : []),
  ]);
  const rest = bodies.flatMap((body) => body.slice(body[0]?.type === 'paragraph' ? 1 : 0));
  return [joinedParagraph(spans), ...rest];
}

function convertBlock(block: Block): Content[] {
  switch (block.type) {
    case 'paragraph':
      return convertParagraph(block);
    case 'title':
      return [{ type: 'paragraph', spans: inlinesToSpans(block.inlines) }];
    case 'list':
      return [{ type: 'list', ordered: block.ordered, items: convertItems(block) }];
    case 'definitionList':
      return [
        bullets(
          block.entries.map(({ label, children }) => [
            joinedParagraph(inlinesToSpans(label.inlines)),
            ...blocksToContent(children),
          ]),
        ),
      ];
    case 'fieldList':
    case 'optionList':
      return [
        bullets(
          block.entries.map(({ label, children }) =>
            labelled([...inlinesToSpans(label.inlines), text(':')], blocksToContent(children)),
          ),
        ),
      ];
    case 'blockQuote':
      return blocksToContent(block.children);
    case 'lineBlock':
      return [
        joinedParagraph(
          block.texts.flatMap(({ inlines }, index) => [text(index > 0 ? '\n' : ''), ...inlinesToSpans(inlines)]),
        ),
      ];
    case 'table':
      return [bullets(block.rows.map(convertTableRow))];
    case 'literalBlock':
    case 'doctestBlock':
      return [{ type: 'verbatim', text: block.value }];
    case 'unparsed':
      // A line of dashes in a bullet, as a squash merge leaves, is text wherever it stands.
      return [
        /^-+$/.test(block.value) ? joinedParagraph([text(block.value)]) : { type: 'verbatim', text: block.value },
      ];
    case 'directive':
      return block.label
        ? labelled([text(block.label)], blocksToContent(block.children))
        : blocksToContent(block.children);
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

/**
 * Appends `more`, and merges adjacent bullet lists. `noBlankAbove` means that no blank line is above it, so its first
 * paragraph may continue the last one.
 */
function append(content: Content[], more: Content[], noBlankAbove: boolean): void {
  more.forEach((block, index) => {
    const last = content.at(-1);
    if (block.type === 'list' && last?.type === 'list' && !block.ordered && !last.ordered)
      return pushAll(last.items, block.items);
    const continues = noBlankAbove && index === 0 && block.type === 'paragraph';
    const running = continues && !(last?.type === 'list' && standsAlone(block.spans)) && lastParagraph(content);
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

function isRunningText({ type }: Block, inItem: boolean): boolean {
  return RUNNING_TEXT.includes(type) || (inItem && type === 'fieldList');
}

function addBlocks(content: Content[], blocks: Block[], inItem: boolean, noBlankAboveFirst: boolean): void {
  let previous: Block | undefined;
  for (const block of blocks) {
    const noBlankAbove = previous
      ? previous.endLine === block.line - 1 && isRunningText(previous, inItem)
      : noBlankAboveFirst;
    if (block.type === 'blockQuote') {
      // Text that is indented below a list, but not far enough for RST, was still meant to be in the last item.
      const last = content.at(-1);
      const item = last?.type === 'list' ? last.items.at(-1) : undefined;
      addBlocks(item?.body ?? content, block.children, inItem || !!item, noBlankAbove);
    } else if (block.type === 'definitionList' && inItem && (noBlankAbove || content.length === 0)) {
      // RST sees a term and its definition. The author meant a line of the item, with sub-bullets or wrapped text that
      // is indented too far.
      block.entries.forEach(({ label, children }, index) => {
        append(content, [joinedParagraph(inlinesToSpans(label.inlines))], noBlankAbove && index === 0);
        addBlocks(content, children, true, true);
      });
    } else if (block.type === 'fieldList' && inItem) {
      // RST sees a field in `* :wrench: Tune`. The author meant the code of an emoji, with both of its colons.
      block.entries.forEach(({ label, children }, index) => {
        const code = [text(':'), ...inlinesToSpans(label.inlines), text(':')];
        append(content, labelled(code, convertBody(children, true)), noBlankAbove || index > 0);
      });
    } else if (block.type === 'list' && noBlankAbove && isWrappedLine(block, content)) {
      append(content, convertItems(block).flatMap(itemAsText), true);
    } else append(content, convertBlock(block), noBlankAbove && block.type === 'paragraph');
    previous = block;
  }
}

function convertBody(blocks: Block[], inItem: boolean): Content[] {
  const first = blocks[0];
  if (blocks.length === 1 && (first?.type === 'paragraph' || first?.type === 'list')) return convertBlock(first);
  const content: Content[] = [];
  addBlocks(content, blocks, inItem, false);
  return content;
}

export function blocksToContent(blocks: Block[]): Content[] {
  return convertBody(blocks, false);
}

/** The content of a release or pending section. Its subsections become bullets, with their content nested below. */
export function partToContent(part: Part): Content[] {
  const content = part.blocks.length === 0 ? [] : blocksToContent(part.blocks);
  if (part.subsections.length === 0) return content;
  const open: { level: number; body: Content[]; siblings: ListItem[] }[] = [];
  for (const { title, level, blocks } of part.subsections) {
    let siblings: ListItem[] | undefined;
    while ((open.at(-1)?.level ?? 0) >= level) siblings = open.pop()?.siblings;
    if (!siblings) {
      siblings = [];
      const parent = open.at(-1)?.body ?? content;
      parent.push({ type: 'list', ordered: false, items: siblings });
    }
    const body = blocksToContent([title, ...blocks]);
    siblings.push({ marker: '*', body });
    open.push({ level, body, siblings });
  }
  return content;
}
