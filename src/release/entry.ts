import { contentFromText } from '../changelog/from-text';
import type { Content, Span } from '../changelog/model';
import { paragraphOf, replaceInText } from '../changelog/spans';
import { MARKDOWN_LINK } from '../history/markdown-links';
import { RunError } from '../text/errors';
import { blankControls, splitLines } from '../text/strings';

type SpanReader = (text: string) => Span[];

/** Reads what `pattern` matches by `convert`, and the text between by `read`. */
export function readingFirst(pattern: RegExp, convert: (match: RegExpExecArray) => Span, read: SpanReader): SpanReader {
  return (text) =>
    text.search(pattern) < 0
      ? read(text)
      : replaceInText(text, pattern, (match) => [convert(match)]).flatMap((span) =>
          span.type === 'text' ? read(span.text) : [span],
        );
}

export function withMarkdownLinks(read: SpanReader): SpanReader {
  return readingFirst(MARKDOWN_LINK, ([, text = '', url = '']) => ({ type: 'link', text, url }), read);
}

/** The body of a bullet for plain text. What follows a blank line is nested below it. */
export function entryFromText(text: string, linkNumbers: SpanReader): Content[] {
  const link = withMarkdownLinks(linkNumbers);
  const [first = '', ...more] = splitLines(text).map(blankControls).join('\n').trim().split('\n\n');
  if (first === '') throw new RunError('the text is empty. Say what changed: rep132 add "Fix the drift".');
  return [paragraphOf(link(first)), ...contentFromText(more.join('\n\n').split('\n'), link)];
}
