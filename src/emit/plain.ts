/** Lays content out as plain text, for debian/changelog, RPM and `render --format text`. */
import type { Content, ListItem, Span } from '../changelog/model';
import { pushAll } from '../text/collections';
import { blankControls, leadingSpaces } from '../text/strings';

export interface PlainStyle {
  bullet: string;
  /** Characters in a line, its indentation included. */
  width: number;
  /** Words that must not stand first in a line. They start with a character from `!` to `/`. */
  unsafe?: RegExp;
  /** Whether all that stands at the top level needs a bullet. */
  bulletAll?: boolean;
}

const MARKS = { emphasis: '*', strong: '**', literal: '``', interpreted: '`' };

/** Links become `text <url>`. Other markup stays as it was typed, as in bloom: `*.cpp and *.h` may not have been meant as any. */
export function plainText(spans: Span[]): string {
  let text = '';
  for (let index = 0; index < spans.length; index++) {
    const span = spans[index] as Span;
    if (span.type === 'text') text += span.text;
    else text += span.type === 'link' ? `${span.text} <${span.url}>` : MARKS[span.type] + span.text + MARKS[span.type];
  }
  return text;
}

function clean(text: string): string {
  return /[^ -~\n]/.test(text) ? blankControls(text).replace(/[\t\u00a0]/g, ' ') : text;
}

/** Whether the word after the spaces at `end` can start a line. */
function isSafeAfter(line: string, end: number, unsafe: RegExp | undefined): boolean {
  let next = end;
  while (line.charCodeAt(next) === 32) next++;
  return line.charCodeAt(next) > 47 || !unsafe?.test(line.slice(next, next + 3));
}

/** Where the word that follows `from`, and any unsafe words after it, end. */
function unitEnd(line: string, from: number, unsafe: RegExp | undefined): number {
  for (let end = from; ;) {
    while (line.charCodeAt(end) === 32) end++;
    end = line.indexOf(' ', end);
    if (end < 0) return line.length;
    if (isSafeAfter(line, end, unsafe)) return end;
  }
}

/** The last place after `from`, and up to `limit`, where the line can be broken or ends; else `from`. */
function lastUnitEnd(line: string, from: number, limit: number, unsafe: RegExp | undefined): number {
  if (limit >= line.length) return line.length;
  for (let end = line.lastIndexOf(' ', limit); end > from; end = line.lastIndexOf(' ', end - 1))
    if (line.charCodeAt(end - 1) !== 32 && isSafeAfter(line, end, unsafe)) return end;
  return from;
}

/** Adds a line to `lines`, broken at its spaces if it is too long. An unsafe word stays with the word before it. */
function wrap(lines: string[], line: string, room: number, hang: string, { unsafe }: PlainStyle): void {
  if (line.length <= room) return void lines.push(line);
  // A character beyond the basic plane has two code units, but counts once.
  const astral = /[\ud800-\udbff]/.test(line);
  let lead = '';
  let start = 0;
  let used = 0;
  for (let at = 0; at < line.length;) {
    // Without such characters, all the words that fit are taken in one step.
    const end = Math.max(unitEnd(line, at, unsafe), astral ? 0 : lastUnitEnd(line, at, at + room - used, unsafe));
    let width = astral ? [...line.slice(at, end)].length : end - at;
    if (at > 0 && used + width > room) {
      lines.push(lead + line.slice(start, at));
      for (start = at; line.charCodeAt(start) === 32; start++) width--;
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
  if (!/^\w[ -~]*$/.test(text)) return rowLines(clean(text), room, style);
  const lines: string[] = [];
  wrap(lines, text.trimEnd(), room, '', style);
  return lines;
}

function rowLines(text: string, room: number, style: PlainStyle): string[] {
  const lines: string[] = [];
  const written: string[] = [];
  for (const row of text.split('\n')) {
    let line = row.trim();
    if (written.length > 0 && style.unsafe?.test(line)) {
      const end = unitEnd(line, 0, style.unsafe);
      written[written.length - 1] += ` ${line.slice(0, end)}`;
      line = line.slice(end).replace(/^ +/, '');
    }
    if (line !== '') written.push(line);
  }
  for (const line of written)
    wrap(lines, line, room, line[1] === ' ' && '-*+'.includes(line.charAt(0)) ? '  ' : '', style);
  return lines;
}

function verbatimLines(text: string, room: number, style: PlainStyle): string[] {
  const rows = clean(text).split('\n');
  const guard = rows.some((row) => style.unsafe?.test(row.trimStart())) ? '> ' : '  ';
  const lines: string[] = [];
  for (const row of rows) wrap(lines, row.trimEnd(), room - 2, ' '.repeat(Math.min(leadingSpaces(row), 40)), style);
  return lines.map((line) => line && guard + line);
}

/** Adds `own` to `lines`, with the marker in front of the first and the others lined up below it. */
function marked(lines: string[], marker: string, own: string[]): string[] {
  const indent = marker.length === 1 ? '  ' : ' '.repeat(marker.length + 1);
  for (let index = 0; index < own.length; index++) {
    const line = own[index] ?? '';
    lines.push(index > 0 ? line && indent + line : line ? `${marker} ${line}` : marker);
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
        const own = bodyLines(item.body, room - marker.length - 1, style, false);
        marked(lines, marker, own.length === 0 && block.ordered ? [''] : own);
      }
      return lines;
    }
  }
}

function withBullet(block: Content, room: number, style: PlainStyle): string[] {
  const parts = block.type === 'list' ? block.items.map((item) => ({ ...block, items: [item] })) : [block];
  return parts.reduce((lines: string[], part) => marked(lines, style.bullet, blockLines(part, room - 2, style)), []);
}

function bodyLines(body: Content[], room: number, style: PlainStyle, topLevel: boolean): string[] {
  const only = body.length === 1 ? body[0] : undefined;
  if (only && (!topLevel || (only.type === 'list' && !only.ordered))) return blockLines(only, room, style);
  let lines: string[] = [];
  let previous: Content | undefined;
  for (const block of body) {
    const needsBullet = topLevel && style.bulletAll && (block.type !== 'list' || block.ordered);
    let own = needsBullet ? withBullet(block, room, style) : blockLines(block, room, style);
    if (own.length === 0) continue;
    // The first block of an item stands behind its marker. Any other has nothing in front of its first word.
    if ((topLevel || previous) && style.unsafe?.test(own[0] ?? '')) own = withBullet(block, room, style);
    if (topLevel && !style.bulletAll && previous && (block.type !== 'list' || previous.type === 'verbatim'))
      lines.push('');
    if (previous) pushAll(lines, own);
    else lines = own;
    previous = block;
  }
  return lines;
}

export function plainLines(body: Content[], style: PlainStyle): string[] {
  return bodyLines(body, style.width, style, true);
}
