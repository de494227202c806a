import type { Span } from '../../changelog/model';
import { replaceInText, text } from '../../changelog/spans';
import { blankControls } from '../../text/strings';

const BARE_URL = /\b(?:https?:\/\/|mailto:)[^\s<>"`]*[^\s<>"`.,;:!?')\]*]/gi;

/** For a page: bare addresses become links, and a link to anything but http, https or mailto becomes text. */
export function withSafeLinks(spans: Span[]): Span[] {
  return spans.flatMap((span) => {
    if (span.type === 'text')
      return replaceInText(blankControls(span.text), BARE_URL, ([url]) => [{ type: 'link', text: url, url }]);
    return span.type === 'link' && !/^(?:https?:\/\/|mailto:)/i.test(span.url)
      ? [text(`${span.text} <${span.url}>`)]
      : [span];
  });
}
