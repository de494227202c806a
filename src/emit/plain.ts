/** Lays content out as plain text, for debian/changelog, RPM and `render --format text`. */
import type { Content, Span } from '../changelog/model';
import { pushAll } from '../text/collections';
import { blankControls, indentOf } from '../text/strings';

export interface PlainStyle {
  bullet: string;
  /** Characters in a line, its indentation included. */
  width: number;
  /** Words that must not stand first in a line. */
  unsafe?: RegExp;
  /** Whether all that stands at the top level needs a bullet. */
  bulletAll?: boolean;
}

const MARKS = { text: '', emphasis: '*', strong: '**', literal: '``', interpreted: '`' };

/** Links become `text <url>`. Other markup stays as it was typed, as in bloom: `*.cpp and *.h` may not have been meant as any. */
export function plainText(spans: Span[]): string {
  return spans
    .map((span) =>
      span.type === 'link' ? `${span.text} <${span.url}>` : MARKS[span.type] + span.text + MARKS[span.type],
    )
    .join('');
}

function clean(text: string): string {
  return blankControls(text).replace(/[\t\u00a0]/g, ' ');
}

function widthOf(text: string): number {
  return /[\ud800-\udbff]/.test(text) ? [...text].length : text.length;
}

/** Breaks a line that is too long at its spaces. An unsafe word stays with the word before it. */
function wrap(line: string, room: number, hang: string, { unsafe }: PlainStyle): string[] {
  if (line.length <= room || widthOf(line) <= room) return [line];
  const units: string[] = [];
  for (const word of line.match(/ *[^ ]+/g) ?? []) {
    if (units.length > 0 && unsafe?.test(word.trimStart())) units[units.length - 1] += word;
    else units.push(word);
  }
  const lines: string[] = [];
  let used = 0;
  for (const unit of units) {
    const width = widthOf(unit);
    if (lines.length > 0 && used + width <= room) {
      lines[lines.length - 1] += unit;
      used += width;
    } else {
      const next = lines.length > 0 ? hang + unit.trimStart() : unit;
      lines.push(next);
      used = widthOf(next);
    }
  }
  return lines;
}

function paragraphLines(spans: Span[], room: number, style: PlainStyle): string[] {
  const lines: string[] = [];
  for (const written of clean(plainText(spans)).split('\n')) {
    let line = written.trim();
    while (lines.length > 0 && style.unsafe?.test(line)) {
      const word = /^\S+/.exec(line)?.[0] ?? line;
      lines[lines.length - 1] += ` ${word}`;
      line = line.slice(word.length).trimStart();
    }
    if (line !== '') lines.push(line);
  }
  return lines.flatMap((line) => wrap(line, room, /^[-*+] /.test(line) ? '  ' : '', style));
}

function verbatimLines(text: string, room: number, style: PlainStyle): string[] {
  const lines = clean(text)
    .split('\n')
    .map((line) => line.trimEnd());
  const guard = lines.some((line) => style.unsafe?.test(line.trimStart())) ? '> ' : '  ';
  return lines
    .flatMap((line) => wrap(line, room - 2, ' '.repeat(Math.min(indentOf(line), 40)), style))
    .map((line) => line && guard + line);
}

function marked(marker: string, lines: string[]): string[] {
  const indent = ' '.repeat(marker.length + 1);
  return lines.map((line, index) => (index === 0 ? `${marker} ${line}`.trimEnd() : line && indent + line));
}

function blockLines(block: Content, room: number, style: PlainStyle): string[] {
  switch (block.type) {
    case 'paragraph':
      return paragraphLines(block.spans, room, style);
    case 'verbatim':
      return verbatimLines(block.text, room, style);
    case 'transition':
      return [];
    case 'list':
      return block.items.flatMap((item) => {
        const marker = block.ordered ? item.marker : style.bullet;
        return marked(marker, bodyLines(item.body, room - marker.length - 1, style, false));
      });
  }
}

function bodyLines(body: Content[], room: number, style: PlainStyle, topLevel: boolean): string[] {
  const lines: string[] = [];
  let previous: Content | undefined;
  for (const block of body) {
    const bulleted = block.type === 'list' && !block.ordered;
    const withBullet = (part: Content): string[] => marked(style.bullet, blockLines(part, room - 2, style));
    let own: string[];
    if (topLevel && style.bulletAll && !bulleted) {
      own =
        block.type === 'list'
          ? block.items.flatMap((item) => withBullet({ ...block, items: [item] }))
          : withBullet(block);
    } else {
      own = blockLines(block, room, style);
      // The first block of an item stands behind its marker. Any other has nothing in front of its first word.
      if ((topLevel || lines.length > 0) && style.unsafe?.test(own[0] ?? '')) own = withBullet(block);
    }
    if (own.length === 0) continue;
    if (topLevel && !style.bulletAll && previous && (block.type !== 'list' || previous.type === 'verbatim'))
      lines.push('');
    pushAll(lines, own);
    previous = block;
  }
  return lines;
}

export function plainLines(body: Content[], style: PlainStyle): string[] {
  return bodyLines(body, style.width, style, true);
}
