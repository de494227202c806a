/** Small builders and readers for the content model. */
import type { Content, ListItem, Span } from './model';

export function text(value: string): Span {
  return { type: 'text', text: value };
}

/** Joins neighbouring plain text, and drops what is empty. */
export function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  let last: Span | undefined;
  for (const span of spans) {
    if (last?.type === 'text' && span.type === 'text') {
      last = text(last.text + span.text);
      joined[joined.length - 1] = last;
    } else if (span.text !== '' || span.type === 'link') {
      last = span;
      joined.push(span);
    }
  }
  return joined;
}

export function joinedParagraph(spans: Span[]): Content {
  return { type: 'paragraph', spans: joinSpans(spans) };
}

export function bullets(bodies: Content[][]): Content {
  return { type: 'list', ordered: false, items: bodies.map((body) => ({ marker: '*', body })) };
}

/** Puts a label such as "Note:" in front of a body. */
export function labelled(label: Span[], body: Content[]): Content[] {
  const [first, ...rest] = body;
  if (first?.type !== 'paragraph') return [joinedParagraph(label), ...body];
  return [joinedParagraph([...label, text(' '), ...first.spans]), ...rest];
}

/** The body of an item, with its marker as the first word. */
export function itemAsText({ marker, body }: ListItem): Content[] {
  return labelled([text(marker)], body);
}

/**
 * The number of a list's first item. It is `undefined` for bullets, letters, `#.`, and numbers too long for Markdown.
 */
export function firstNumber({ items }: { items: { marker: string }[] }): number | undefined {
  const digits = /^\(?(\d{1,8})[.)]$/.exec(items[0]?.marker ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/**
 * Prepares a list for an output format that can only number items 1, 2, 3. If `start` is `undefined`, the list gets
 * bullets, and markers such as `(a)` become part of the text.
 */
export function countedList(list: Extract<Content, { type: 'list' }>): { start?: number; bodies: Content[][] } {
  const start = list.ordered ? firstNumber(list) : undefined;
  return { start, bodies: list.items.map(list.ordered && start === undefined ? itemAsText : ({ body }) => body) };
}

/** The text that a reader sees, without markup or addresses. */
export function bareText(spans: Span[]): string {
  return spans.map((span) => span.text).join('');
}

/** Splits text at the matches of a global pattern, which `convert` turns into spans. */
export function replaceInText(value: string, pattern: RegExp, convert: (match: RegExpExecArray) => Span[]): Span[] {
  const parts: Span[][] = [];
  let done = 0;
  for (const match of value.matchAll(pattern)) {
    parts.push([text(value.slice(done, match.index))], convert(match));
    done = match.index + match[0].length;
  }
  return joinSpans([...parts.flat(), text(value.slice(done))]);
}
