import type { Content, Span } from '../../changelog/model';
import { countedList } from '../../changelog/spans';
import { pushAll } from '../../text/collections';
import { blankControls, collapseWhitespace } from '../../text/strings';
import { withoutSquashSeparator } from '../squash-separator';
import { withSafeLinks } from './safe-links';

/** An underscore inside a word is not markup. */
const MARKUP = /[\\`*[\]<~|$]|&(?=#?\w+;)|(?<![a-zA-Z0-9])_|_(?![a-zA-Z0-9])|!$/;

/** GitHub notifies the user or team of this name, also after a backslash, but not from code. */
const MENTION = /(?<![a-zA-Z0-9])@[a-zA-Z0-9][\w@/-]*/;

const MENTION_OR_MARKUP = new RegExp(`${MENTION.source}|${MARKUP.source}`, 'g');

/** Escapes inline markup, including GitHub's. */
export function escapeMarkdown(text: string): string {
  return blankControls(text).replace(MENTION_OR_MARKUP, (found) =>
    found.startsWith('@') ? `\`${found}\`` : `\\${found}`,
  );
}

/** A run of backquotes longer than any in `text`. */
function fenceFor(text: string, minLength: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), minLength));
}

function spanMarkdown(span: Span): string {
  if (span.type === 'text') return escapeMarkdown(span.text);
  const inner = collapseWhitespace(blankControls(span.text));
  if (inner === '' && span.type !== 'link') return '';
  switch (span.type) {
    case 'emphasis':
      return `*${escapeMarkdown(inner)}*`;
    case 'strong':
      return `**${escapeMarkdown(inner)}**`;
    case 'link': {
      const url = blankControls(span.url).replace(/[\s<>]/g, encodeURIComponent);
      return inner === url ? `<${url}>` : `[${escapeMarkdown(inner)}](${url.replace(/[\\()]|&(?=#?\w+;)/g, '\\$&')})`;
    }
    default: {
      // Three backquotes at the start of a line do not open a code block here, because more follow on the same line.
      const fence = fenceFor(inner, 1);
      return fence.length > 1 ? `${fence} ${inner} ${fence}` : fence + inner + fence;
    }
  }
}

function paragraphLines(spans: Span[]): string[] {
  const lines = withSafeLinks(withoutSquashSeparator(spans)).map(spanMarkdown).join('').split('\n');
  return lines
    .map((line) =>
      line
        .trim()
        .replace(/^[-+=>]|^#(?=#*(?:\s|$))/, '\\$&')
        .replace(/^(\d+)([.)](?:\s|$))/, '$1\\$2'),
    )
    .filter(Boolean);
}

function blockLines(block: Content, delimiter: string): string[] {
  switch (block.type) {
    case 'paragraph':
      return paragraphLines(block.spans);
    case 'verbatim': {
      const code = blankControls(block.text);
      return [fenceFor(code, 3), ...code.split('\n'), fenceFor(code, 3)];
    }
    case 'transition':
      return ['***'];
    case 'list': {
      const { start, bodies } = countedList(block);
      return bodies.flatMap((body, index) => {
        const marker = start === undefined ? '- ' : `${start + index}${delimiter} `;
        const lines = bodyLines(body, true);
        if (lines.length === 0) return start === undefined ? [] : [marker.trimEnd()];
        return lines.map((line, at) => (at === 0 ? marker + line : line && ' '.repeat(marker.length) + line));
      });
    }
  }
}

function bodyLines(body: Content[], inItem: boolean): string[] {
  const lines: string[] = [];
  let delimiter = '.';
  body.forEach((block, index) => {
    // Markdown would join two adjacent numbered lists that have the same delimiter, so the delimiter alternates.
    const previous = body[index - 1];
    delimiter = previous?.type === 'list' && previous.ordered && delimiter === '.' ? ')' : '.';
    const added = blockLines(block, delimiter);
    // Only a bullet list, or a numbered list that starts at 1, can follow text without a blank line.
    const tight = inItem && block.type === 'list' && /^(?:-|1[.)]) /.test(added[0] ?? '');
    if (lines.length > 0 && added.length > 0 && !tight) lines.push('');
    pushAll(lines, added);
  });
  return lines;
}

export function toMarkdown(body: Content[]): string {
  return bodyLines(body, false).join('\n');
}
