/** Lays content out as plain text, for debian/changelog, RPM and `render --format text`. */
import type { Content, ListItem, Span } from '../changelog/model';
import { pushAll } from '../text/collections';
import { blankControls, leadingSpaces } from '../text/strings';
import { withoutSquashSeparator } from './squash-separator';

export interface PlainStyle {
  bullet: string;
  /** Characters in a line, its indentation included. */
  width: number;
  /** Matches words that must not start a line. For speed, only words that start with `!` to `/` in ASCII are tested. */
  unsafe?: RegExp;
  /** Whether every block at the top level gets a bullet. */
  bulletAll?: boolean;
}

const SPACE = ' '.charCodeAt(0);
const SLASH = '/'.charCodeAt(0);

const MARKS = { emphasis: '*', strong: '**', literal: '``', interpreted: '`' };

/**
 * Links become `text <url>`. Other markup stays as it was typed, as in bloom, because text such as `*.cpp and *.h`
 * may not be meant as markup.
 */
export function plainText(spans: Span[]): string {
  let text = '';
  for (let index = 0; index < spans.length; index++) {
    const span = spans[index] as Span;
    if (span.type === 'text') text += span.text;
    else text += span.type === 'link' ? `${span.text} <${span.url}>` : MARKS[span.type] + span.text + MARKS[span.type];
  }
  return text;
}

function replaceControls(text: string): string {
  return /[^ -~\n]/.test(text) ? blankControls(text).replace(/[\t\u00a0]/g, ' ') : text;
}

/** Whether the word after the spaces at `end` can start a line. */
function isSafeAfter(line: string, end: number, unsafe: RegExp | undefined): boolean {
  let next = end;
  while (line.charCodeAt(next) === SPACE) next++;
  return line.charCodeAt(next) > SLASH || !unsafe?.test(line.slice(next, next + 3));
}

/**
 * The first place after `from` where the line can be broken: the end of the next word and of any unsafe words after
 * it.
 */
function nextBreak(line: string, from: number, unsafe: RegExp | undefined): number {
  for (let end = from; ;) {
    while (line.charCodeAt(end) === SPACE) end++;
    end = line.indexOf(' ', end);
    if (end < 0) return line.length;
    if (isSafeAfter(line, end, unsafe)) return end;
  }
}

/**
 * The last place between `from` and `limit` where the line ends or can be broken. Returns `from` if there is none.
 */
function lastBreak(line: string, from: number, limit: number, unsafe: RegExp | undefined): number {
  if (limit >= line.length) return line.length;
  for (let end = line.lastIndexOf(' ', limit); end > from; end = line.lastIndexOf(' ', end - 1))
    if (line.charCodeAt(end - 1) !== SPACE && isSafeAfter(line, end, unsafe)) return end;
  return from;
}

/**
 * Adds a line to `lines`, broken at spaces to fit into `room` characters. Continuation lines start with `hang`. An
 * unsafe word stays with the word before it.
 */
function wrap(lines: string[], line: string, room: number, hang: string, { unsafe }: PlainStyle): void {
  if (line.length <= room) {
    lines.push(line);
    return;
  }
  // A character such as an emoji takes two UTF-16 code units, but counts as one.
  const hasSurrogates = /[\ud800-\udbff]/.test(line);
  let lead = '';
  let start = 0;
  let used = 0;
  for (let at = 0; at < line.length;) {
    // Without such characters, all the words that fit are taken in one step.
    const end = Math.max(
      nextBreak(line, at, unsafe),
      hasSurrogates ? 0 : lastBreak(line, at, at + room - used, unsafe),
    );
    let width = hasSurrogates ? [...line.slice(at, end)].length : end - at;
    if (at > 0 && used + width > room) {
      lines.push(lead + line.slice(start, at));
      for (start = at; line.charCodeAt(start) === SPACE; start++) width--;
      lead = hang;
      used = hang.length;
    }
    used += width;
    at = end;
  }
  lines.push(lead + line.slice(start));
}

function paragraphLines(spans: Span[], room: number, style: PlainStyle): string[] {
  const text = plainText(spans);
  // Most paragraphs are one line of plain ASCII.
  if (!/^\w[ -~]*$/.test(text))
    return wrapEachLine(replaceControls(plainText(withoutSquashSeparator(spans))), room, style);
  const lines: string[] = [];
  wrap(lines, text.trimEnd(), room, '', style);
  return lines;
}

/** Wraps each line of a paragraph. Unsafe words at the start of a line first move to the end of the line before. */
function wrapEachLine(text: string, room: number, style: PlainStyle): string[] {
  const lines: string[] = [];
  const unwrapped: string[] = [];
  for (const row of text.split('\n')) {
    let line = row.trim();
    if (unwrapped.length > 0 && style.unsafe?.test(line)) {
      const end = nextBreak(line, 0, style.unsafe);
      unwrapped[unwrapped.length - 1] += ` ${line.slice(0, end)}`;
      line = line.slice(end).replace(/^ +/, '');
    }
    if (line !== '') unwrapped.push(line);
  }
  for (const line of unwrapped) {
    const looksLikeBullet = line[1] === ' ' && '-*+'.includes(line.charAt(0));
    wrap(lines, line, room, looksLikeBullet ? '  ' : '', style);
  }
  return lines;
}

function verbatimLines(text: string, room: number, style: PlainStyle): string[] {
  const rows = replaceControls(text).split('\n');
  const prefix = rows.some((row) => style.unsafe?.test(row.trimStart())) ? '> ' : '  ';
  const lines: string[] = [];
  for (const row of rows) wrap(lines, row.trimEnd(), room - 2, ' '.repeat(Math.min(leadingSpaces(row), 40)), style);
  return lines.map((line) => line && prefix + line);
}

/** Adds `added` to `lines`, with the marker in front of the first line and the other lines indented to match. */
function pushWithMarker(lines: string[], marker: string, added: string[]): string[] {
  const indent = marker.length === 1 ? '  ' : ' '.repeat(marker.length + 1);
  for (let index = 0; index < added.length; index++) {
    const line = added[index] ?? '';
    if (index === 0) lines.push(line ? `${marker} ${line}` : marker);
    else lines.push(line && indent + line);
  }
  return lines;
}

function blockLines(block: Content, room: number, style: PlainStyle): string[] {
  switch (block.type) {
    case 'paragraph':
      return paragraphLines(block.spans, room, style);
    case 'verbatim':
      return verbatimLines(block.text, room, style);
    case 'transition':
      return [];
    case 'list': {
      const lines: string[] = [];
      for (let index = 0; index < block.items.length; index++) {
        const item = block.items[index] as ListItem;
        const marker = block.ordered ? item.marker : style.bullet;
        const added = bodyLines(item.body, room - marker.length - 1, style, false);
        pushWithMarker(lines, marker, added.length === 0 && block.ordered ? [''] : added);
      }
      return lines;
    }
  }
}

function withBullet(block: Content, room: number, style: PlainStyle): string[] {
  const parts = block.type === 'list' ? block.items.map((item) => ({ ...block, items: [item] })) : [block];
  return parts.reduce(
    (lines: string[], part) => pushWithMarker(lines, style.bullet, blockLines(part, room - 2, style)),
    [],
  );
}

function bodyLines(body: Content[], room: number, style: PlainStyle, topLevel: boolean): string[] {
  const only = body.length === 1 ? body[0] : undefined;
  if (only && (!topLevel || (only.type === 'list' && !only.ordered))) return blockLines(only, room, style);
  let lines: string[] = [];
  let previous: Content | undefined;
  for (const block of body) {
    const needsBullet = topLevel && style.bulletAll && (block.type !== 'list' || block.ordered);
    let added = needsBullet ? withBullet(block, room, style) : blockLines(block, room, style);
    if (added.length === 0) continue;
    // The first block of a list item follows its marker. Any other block starts a line, so it gets a bullet if its
    // first word is unsafe.
    if ((topLevel || previous) && style.unsafe?.test(added[0] ?? '')) added = withBullet(block, room, style);
    if (topLevel && !style.bulletAll && previous && (block.type !== 'list' || previous.type === 'verbatim'))
      lines.push('');
    if (previous) pushAll(lines, added);
    else lines = added;
    previous = block;
  }
  return lines;
}

export function plainLines(body: Content[], style: PlainStyle): string[] {
  return bodyLines(body, style.width, style, true);
}
