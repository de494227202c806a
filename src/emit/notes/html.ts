import Handlebars from 'handlebars/runtime';
import type { Content, Span } from '../../changelog/model';
import { countedList } from '../../changelog/spans';
import { blankControls } from '../../text/strings';
import { withSafeLinks } from './safe-links';

const TAGS = { emphasis: 'em', strong: 'strong', literal: 'code', interpreted: 'code' };

function escape(text: string): string {
  return Handlebars.escapeExpression(blankControls(text));
}

function spanHtml(span: Span): string {
  const inner = escape(span.text);
  if (span.type === 'text') return inner.replaceAll('\n', '<br>\n');
  return span.type === 'link'
    ? `<a href="${escape(span.url)}">${inner}</a>`
    : `<${TAGS[span.type]}>${inner}</${TAGS[span.type]}>`;
}

function blockHtml(block: Content): string {
  switch (block.type) {
    case 'paragraph':
      return `<p>${withSafeLinks(block.spans).map(spanHtml).join('')}</p>`;
    case 'verbatim':
      return `<pre>${escape(block.text)}</pre>`;
    case 'transition':
      return '<hr>';
    case 'list': {
      const { start, bodies } = countedList(block);
      const items = bodies.map((body) => `<li>${toHtml(body)}</li>\n`).join('');
      return start === undefined ? `<ul>\n${items}</ul>` : `<ol start="${start}">\n${items}</ol>`;
    }
  }
}

export function toHtml(body: Content[]): string {
  return body.map(blockHtml).join('\n');
}
