/** Writes the content model as RST that docutils reads back as the same text. */
import { isMatchingPair, mayFollowMarkup, mayPrecedeMarkup, normalizeName } from '../rst/characters';
import { escapeAll, escapeBlock, escapeInline } from '../rst/escape';
import { MAX_LINE_LENGTH } from '../text/limits';
import { blankControls, collapseWhitespace } from '../text/strings';
import { columnWidth } from '../text/width';
import { changelogTitle } from './heading';
import type { Content, Span } from './model';
import { countedList, joinSpans, text } from './spans';
import { mayBeItem } from './sub-bullets';

/** The link names in the destination file, with their addresses. Each link that is written is added. */
export type LinkNames = Map<string, string | undefined>;

/** With `anonymous`, no link has a name, so the text can go into any document. */
type Linking = LinkNames | 'anonymous';

function linkMark(label: string, url: string, names: Linking): string {
  if (names === 'anonymous') return '__';
  const name = normalizeName(label);
  if (!names.has(name)) names.set(name, url);
  // docutils warns if one name has two addresses, so the second link is made anonymous.
  return names.get(name) === url ? '_' : '__';
}

function formatLink(label: string, address: string, names: Linking): string {
  const url = address.replace(/[\s<>`\\]/g, encodeURIComponent);
  const mark = linkMark(label, url, names);
  return `\`${label.replace(/[\\`<>]/g, escapeAll)} <${url.replace(/_$/, '\\_')}>\`${mark}`;
}

/** Moves spaces at the start and end of markup outside it. A span that RST markup cannot express becomes plain text. */
function normalizeSpan(span: Span): Span[] {
  const value = blankControls(span.text).replaceAll('\t', ' ');
  if (span.type === 'text') return [text(value)];
  const inner = collapseWhitespace(value);
  if (span.type === 'link') {
    const url = blankControls(span.url).trim();
    if (url === '' || inner === '' || (inner === url && /^https?:/.test(url))) return [text(inner || url)];
    return [{ type: 'link', text: inner, url }];
  }
  if (inner === '' || (span.type === 'literal' && /``|^`|`$/.test(inner))) return [text(value)];
  return [text(/^\s/.test(value) ? ' ' : ''), { type: span.type, text: inner }, text(/\s$/.test(value) ? ' ' : '')];
}

function formatMarkup(span: Span, names: Linking): string {
  if (span.type === 'link') return formatLink(span.text, span.url, names);
  if (span.type === 'literal') return `\`\`${span.text}\`\``;
  let mark = '`';
  if (span.type === 'strong') mark = '**';
  else if (span.type === 'emphasis') mark = '*';
  return mark + span.text.replace(/[\\*`]/g, escapeAll) + mark;
}

/** docutils refuses very long lines, so text is broken well below its limit, with room for escapes and indentation. */
const WRAP_LENGTH = MAX_LINE_LENGTH / 5;
const LONG_WORD = new RegExp(`(?<![^ \\n])[^ \\n]{${WRAP_LENGTH},}`, 'g');
const WORD_PIECE = new RegExp(`[^]{1,${WRAP_LENGTH}}`, 'gu');

/** A very long word is broken with escaped line breaks, which are dropped when it is read. */
function formatPlainText(value: string): string {
  if (value.length < WRAP_LENGTH) return escapeInline(value);
  return value
    .replace(LONG_WORD, (word) => word.match(WORD_PIECE)?.join('\0') ?? '')
    .split('\0')
    .map(escapeInline)
    .join('\\\n');
}

function breakAtSpaces(line: string): string[] {
  const lines: string[] = [];
  let start = 0;
  for (let end = line.indexOf(' ', WRAP_LENGTH); end >= 0; end = line.indexOf(' ', start + WRAP_LENGTH)) {
    lines.push(line.slice(start, end));
    start = end + 1;
  }
  return [...lines, line.slice(start)];
}

export function formatRstSpans(given: Span[], names: Linking): string {
  const spans = joinSpans(given.flatMap(normalizeSpan));
  const parts = spans.map((span, index) => {
    if (span.type === 'text') return formatPlainText(span.text);
    const [before, after] = [spans[index - 1], spans[index + 1]];
    const [left, right] = [before?.text.slice(-1) ?? '', after?.text.charAt(0) ?? ''];
    // Markup needs a boundary on both sides. An escaped space is one, and is not shown.
    const opens = left < '\x80' && left !== ':' && mayPrecedeMarkup(left) && !isMatchingPair(left, span.text.charAt(0));
    const closes =
      after?.type !== 'text' ||
      (right < '\x80' && mayFollowMarkup(right) && (span.type !== 'interpreted' || right !== ':'));
    const prefix = !before || (before.type === 'text' && opens) ? '' : '\\ ';
    const suffix = closes ? '' : '\\ ';
    return prefix + formatMarkup(span, names) + suffix;
  });
  return parts.join('');
}

function formatParagraph(spans: Span[], names: Linking): string[] {
  const lines = formatRstSpans(spans, names).split('\n').flatMap(breakAtSpaces);
  return escapeBlock(lines.map((line) => line.trim()).filter(Boolean)).map((line, index) =>
    index > 0 && mayBeItem(line) ? `\\${line}` : line,
  );
}

function formatItems(bodies: Content[][], names: Linking, getMarker: (index: number) => string): string[] {
  return bodies.flatMap((body, index) => {
    const [first = '', ...rest] = formatRstContent(body, names);
    const marker = getMarker(index);
    const gap = rest.includes('') && index < bodies.length - 1 ? [''] : [];
    return [
      `${marker} ${first}`.trimEnd(),
      ...rest.map((line) => line && ' '.repeat(marker.length + 1) + line),
      ...gap,
    ];
  });
}

export function formatRstBullets(bodies: Content[][], names: Linking, marker = '*'): string[] {
  return formatItems(bodies, names, () => marker);
}

function formatBlock(block: Content, names: Linking): string[][] {
  switch (block.type) {
    case 'paragraph':
      return [formatParagraph(block.spans, names)];
    case 'verbatim':
      // The REP forbids literal blocks, so each line is a literal of its own.
      return block.text.split('\n').map((line) => formatParagraph([{ type: 'literal', text: line }], names));
    case 'transition':
      return [];
    case 'list': {
      const { start, bodies } = countedList(block);
      return [formatItems(bodies, names, (index) => (start === undefined ? '*' : `${start + index}.`))];
    }
  }
}

export function formatRstContent(body: Content[], names: Linking): string[] {
  const blocks = body.flatMap((block) => formatBlock(block, names)).filter((lines) => lines.length > 0);
  return blocks.flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

export function formatRstHeading(title: string, adornment = '-', overlined = false): string[] {
  const rule = adornment.repeat(Math.max(columnWidth(title), 4));
  return overlined ? [rule, title, rule] : [title, rule];
}

/** A whole file, in the layout of the catkin tools, from the lines of its sections. */
export function formatRstFile(packageName: string | undefined, sections: string[][]): string {
  const title = formatRstHeading(
    packageName === undefined ? 'Changelog' : escapeInline(changelogTitle(packageName)),
    '^',
    true,
  );
  return `${[title, ...sections].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
