/** Finds the markup that people write in commit messages: Markdown links, and code in backquotes. */
import type { Span } from '../changelog/model';
import { replaceInText } from '../changelog/spans';
import { MARKDOWN_LINK } from '../history/messages';

/** Splits text into plain text, links and literals. */
export type SpanParser = (text: string) => Span[];

/** Words in single or double backquotes. */
const CODE = /(?<![`\w])(``?)([^`\s](?:[^`\n]*[^`\s])?)\1(?!`)/g;

/** Makes a parser that gives the matches of `pattern` to `convert`, and the text between them to `parseRest`. */
function withPattern(pattern: RegExp, convert: (match: RegExpExecArray) => Span, parseRest: SpanParser): SpanParser {
  return (text) => {
    if (text.search(pattern) < 0) return parseRest(text);
    const spans = replaceInText(text, pattern, (match) => [convert(match)]);
    return spans.flatMap((span) => (span.type === 'text' ? parseRest(span.text) : [span]));
  };
}

export function withMarkdownLinks(parseRest: SpanParser): SpanParser {
  return withPattern(MARKDOWN_LINK, ([, text = '', url = '']) => ({ type: 'link', text, url }), parseRest);
}

export function withMarkdownLinksAndCode(parseRest: SpanParser): SpanParser {
  return withMarkdownLinks(withPattern(CODE, ([, , text = '']) => ({ type: 'literal', text }), parseRest));
}
