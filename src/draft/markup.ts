/** Finds the markup that people write in commit messages: Markdown links, and code in backquotes. */
import type { Span } from '../changelog/model';
import { replaceInText } from '../changelog/spans';
import { MARKDOWN_LINK } from '../history/messages';

/** Splits text into plain text, links and literals. */
export type SpanParser = (text: string) => Span[];

/** Words in single or double backquotes. */
const CODE = /(?<![`\w])(?<quotes>``?)(?<code>[^`\s](?:[^`\n]*[^`\s])?)\k<quotes>(?!`)/g;

/** The one that starts first wins, so a link in backquotes stays code, and the label of a link can have code in it. */
const LINK_OR_CODE = new RegExp(`${MARKDOWN_LINK.source}|${CODE.source}`, 'g');

/** The label of an RST link cannot have markup, so backquotes in it and stars around it are dropped. */
function plainLabel(label: string): string {
  return label.replace(/^(\*+)(?!\s)([^*]+)(?<!\s)\1$/, '$2').replace(CODE, '$<code>');
}

function toSpan(match: RegExpExecArray): Span {
  const code = match.groups?.code;
  if (code !== undefined) return { type: 'literal', text: code };
  const [, label = '', url = ''] = match;
  return { type: 'link', text: plainLabel(label), url };
}

/** A link with a blank label, or with its address as the label, is written as the bare address. */
function withBareAddresses(text: string, pattern: RegExp): string {
  return text.replace(pattern, (whole: string, label: string | undefined, url: string | undefined) => {
    if (label === undefined || url === undefined) return whole;
    return ['', url].includes(plainLabel(label).trim()) ? url : whole;
  });
}

/** Makes a parser that converts the matches of `pattern`, and gives the text between them to `parseRest`. */
function withPattern(pattern: RegExp, parseRest: SpanParser): SpanParser {
  return (text) => {
    if (text.search(pattern) < 0) return parseRest(text);
    // A bare address can complete another link, as in `[a]([https://b](https://b))`, so those come first.
    const spans = replaceInText(withBareAddresses(text, pattern), pattern, (match) => [toSpan(match)]);
    return spans.flatMap((span) => (span.type === 'text' ? parseRest(span.text) : [span]));
  };
}

export function withMarkdownLinks(parseRest: SpanParser): SpanParser {
  return withPattern(MARKDOWN_LINK, parseRest);
}

export function withMarkdownLinksAndCode(parseRest: SpanParser): SpanParser {
  return withPattern(LINK_OR_CODE, parseRest);
}
