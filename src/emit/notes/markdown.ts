import type { Content, Span } from '../../changelog/model';
import { blankControls, squeeze } from '../../text/strings';
import { withSafeLinks } from './links';

/** Escapes inline markup, that of GitHub included. An underscore inside a word is none. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*[\]<~|$]|&(?=#?\w+;)|(?<![a-zA-Z0-9])_|_(?![a-zA-Z0-9])|!$/g, '\\$&');
}

/** A run of backquotes longer than any in `text`. */
function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function spanMarkdown(span: Span): string {
  if (span.type === 'text') return escapeMarkdown(span.text);
  const inner = squeeze(span.text);
  switch (span.type) {
    case 'emphasis':
      return `*${escapeMarkdown(inner)}*`;
    case 'strong':
      return `**${escapeMarkdown(inner)}**`;
    case 'link': {
      const url = span.url.replace(/[\s<>]/g, encodeURIComponent);
      return inner === url ? `<${url}>` : `[${escapeMarkdown(inner)}](${url.replace(/[\\()]|&(?=#?\w+;)/g, '\\$&')})`;
    }
    default: {
      // Three backquotes at the start of a line would open a block, were there no more on that line; there always are.
      const fence = fenceFor(inner, 1);
      return fence.length > 1 ? `${fence} ${inner} ${fence}` : fence + inner + fence;
    }
  }
}

function paragraphLines(spans: Span[]): string[] {
  const lines = blankControls(withSafeLinks(spans).map(spanMarkdown).join('')).split('\n');
  return lines
    .map((line) =>
      line
        .trim()
        .replace(/^[-+=>]|^#(?=#*(?:\s|$))/, '\\$&')
        .replace(/^(\d+)([.)](?:\s|$))/, '$1\\$2'),
    )
    .filter(Boolean);
}

function blockLines(block: Content): string[] {
  switch (block.type) {
    case 'paragraph':
      return paragraphLines(block.spans);
    case 'verbatim':
      return [fenceFor(block.text, 3), ...block.text.split('\n'), fenceFor(block.text, 3)];
    case 'transition':
      return ['***'];
    case 'list': {
      const start = parseInt(/\d{1,8}/.exec(block.items[0]?.marker ?? '')?.[0] ?? '1', 10);
      return block.items.flatMap(({ body }, index) => {
        const marker = block.ordered ? `${start + index}. ` : '- ';
        return bodyLines(body, true).map((line, at) =>
          at === 0 ? marker + line : line && ' '.repeat(marker.length) + line,
        );
      });
    }
  }
}

function bodyLines(body: Content[], inItem: boolean): string[] {
  const blocks = body.map((block) => ({ block, lines: blockLines(block) })).filter(({ lines }) => lines.length > 0);
  return blocks.flatMap(({ block, lines }, index) => {
    const tight = index === 0 || (inItem && block.type === 'list' && !block.ordered);
    return tight ? lines : ['', ...lines];
  });
}

export function toMarkdown(body: Content[]): string {
  return bodyLines(body, false).join('\n');
}
