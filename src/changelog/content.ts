/** Reduces the RST tree to the four kinds of content that every output format can show. No text is dropped. */
import type { Block, Inline, List } from '../rst/tree';
import { pushAll } from '../text/collections';
import type { Part } from './layout';
import type { Content, ListItem, Span } from './model';
import { bullets, joinSpans, paragraphOf, text } from './spans';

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

function isFinal(inline: Inline, index: number, all: Inline[]): boolean {
  if (inline.type === 'link') return inline.via === 'embedded';
  return inline.type === 'text' && inline.value !== '' && (index === 0 || all[index - 1]?.type === 'link');
}

function spansOf(inlines: Inline[]): Span[] {
  // The usual case: text and links in turns, with nothing to resolve or to join.
  if (inlines.every(isFinal))
    return inlines.map((inline) =>
      inline.type === 'link' ? { type: 'link', text: inline.value, url: inline.url ?? '' } : text(inline.value),
    );
  const spans: Span[] = [];
  for (const inline of inlines) {
    if (inline.type === 'text') spans.push(text(inline.value));
    else pushAll(spans, spansOfInline(inline));
  }
  return joinSpans(spans);
}

/** Puts a label such as "Note:" in front of a body. */
function labelled(label: Span[], body: Content[]): Content[] {
  const [first, ...rest] = body;
  if (first?.type !== 'paragraph') return [paragraphOf(label), ...body];
  return [paragraphOf([...label, text(' '), ...first.spans]), ...rest];
}

function itemsOf(list: List): ListItem[] {
  const first = list.ordered ? parseInt(/\d+/.exec(list.items[0]?.marker ?? '')?.[0] ?? '1', 10) : 1;
  return list.items.map(({ marker, children }, index) => ({
    marker: list.ordered ? marker.replace('#', String(first + index)) : '*',
    body: contentOf(children),
  }));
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

export function contentOf(blocks: Block[]): Content[] {
  if (blocks.length === 1) return contentOfBlock(blocks[0] as Block);
  const content: Content[] = [];
  for (const block of blocks) {
    const before = block.type === 'blockQuote' ? content.at(-1) : undefined;
    // What is indented below a list, but too little to be inside its last item, was still meant to be.
    const item = before?.type === 'list' ? before.items.at(-1) : undefined;
    pushAll(item?.body ?? content, contentOfBlock(block));
  }
  return content;
}

/** The content of a release or pending section. Its subsections become bullets, with their content nested below. */
export function contentOfPart(part: Part): Content[] {
  const content = contentOf(part.blocks);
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
