import type { Span } from '../../changelog/model';
import { replaceInText, text } from '../../changelog/spans';
import { blankControls } from '../../text/strings';

const BARE_URL = /\b(?:https?:\/\/|mailto:)[^\s<>"`]*[^\s<>"`.,;:!?')\]*]/gi;

/** Turns bare URLs into links, and turns a link into text unless it uses http, https or mailto. */
export function withSafeLinks(spans: Span[]): Span[] {
  return spans.flatMap((span) => {
    if (span.type === 'text')
      return replaceInText(blankControls(span.text), BARE_URL, ([url]) => [{ type: 'link', text: url, url }]);
    return span.type === 'link' && !/^(?:https?:\/\/|mailto:)/i.test(span.url)
      ? [text(`${span.text} <${span.url}>`)]
      : [span];
  });
}
