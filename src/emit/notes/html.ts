import Handlebars from 'handlebars/runtime';
import type { Content, Span } from '../../changelog/model';
import { countedList } from '../../changelog/spans';
import { blankControls } from '../../text/strings';
import { withoutSquashSeparator } from '../squash-separator';
import { withSafeLinks } from './safe-links';
import { endsWithPullRequest, unwrapLines } from './wrapped-lines';

const TAGS = { emphasis: 'em', strong: 'strong', literal: 'code', interpreted: 'code' };

function escape(text: string): string {
  return Handlebars.escapeExpression(blankControls(text));
}

function spanHtml(span: Span): string {
  const inner = escape(span.text);
  if (span.type === 'text') return inner;
  return span.type === 'link'
    ? `<a href="${escape(span.url)}">${inner}</a>`
    : `<${TAGS[span.type]}>${inner}</${TAGS[span.type]}>`;
}

function paragraphLines(spans: Span[], hasSubject: boolean): Span[][] {
  return unwrapLines(withSafeLinks(withoutSquashSeparator(spans)), hasSubject);
}

function linesHtml(lines: Span[][]): string {
  return lines.length === 0 ? '' : `<p>${lines.map((line) => line.map(spanHtml).join('')).join('<br>\n')}</p>`;
}

/**
 * A bullet that was made from a commit has the subject in its first line. The rest is marked as the commit's body.
 * Bullets that are only nested below another one, as below "Added", are not.
 */
function itemHtml(body: Content[]): string {
  const [first, ...blocks] = body;
  if (first?.type !== 'paragraph') return toHtml(body);
  const [subject = [], ...lines] = paragraphLines(first.spans, true);
  const subjectHtml = subject.length > 0 ? linesHtml([subject]) : '';
  const restHtml = [linesHtml(lines), toHtml(blocks)].filter(Boolean).join('\n');
  if (restHtml === '') return subjectHtml;
  const isCommit = lines.length > 0 || endsWithPullRequest(subject);
  return `${subjectHtml}\n${isCommit ? `<div class="body">${restHtml}</div>` : restHtml}`;
}

function blockHtml(block: Content): string {
  switch (block.type) {
    case 'paragraph':
      return linesHtml(paragraphLines(block.spans, false));
    case 'verbatim':
      return `<pre>${escape(block.text)}</pre>`;
    case 'transition':
      return '<hr>';
    case 'list': {
      const { start, bodies } = countedList(block);
      const items = bodies.map((body) => `<li>${itemHtml(body)}</li>\n`).join('');
      return start === undefined ? `<ul>\n${items}</ul>` : `<ol start="${start}">\n${items}</ol>`;
    }
  }
}

export function toHtml(body: Content[]): string {
  return body.map(blockHtml).filter(Boolean).join('\n');
}
