import type { Content, Span } from '../../changelog/model';
import { joinedParagraph, replaceInText, text } from '../../changelog/spans';
import { formatRstContent, formatRstHeading } from '../../changelog/write';
import { blankControls, collapseWhitespace } from '../../text/strings';
import { withoutSquashSeparator } from '../squash-separator';
import { withSafeLinks } from './safe-links';

/** Addresses that can run code in a browser. docutils turns them into links even in plain text. */
const RUNNABLE_ADDRESS = /\b(?:javascript|vbscript|data):[^\s<>`]+/gi;

function safeSpans(spans: Span[]): Span[] {
  return withSafeLinks(withoutSquashSeparator(spans)).flatMap((span) =>
    span.type === 'text'
      ? replaceInText(span.text, RUNNABLE_ADDRESS, ([address]) => [{ type: 'literal', text: address }])
      : [span],
  );
}

function safeContent(body: Content[]): Content[] {
  return body.map((block) => {
    if (block.type === 'paragraph') return joinedParagraph(safeSpans(block.spans));
    if (block.type !== 'list') return block;
    return { ...block, items: block.items.map((item) => ({ ...item, body: safeContent(item.body) })) };
  });
}

/** Links are anonymous, because `#12` can point to a different address in each package. */
export function toRst(body: Content[]): string {
  return formatRstContent(safeContent(body), 'anonymous').join('\n');
}

export function rstParagraph(value: string): string {
  return toRst([joinedParagraph([text(collapseWhitespace(blankControls(value)))])]);
}

/** A heading has to fit on one line, so a very long one is cut. */
export function rstHeading(value: string, adornment: string): string {
  return formatRstHeading(rstParagraph([...value].slice(0, 500).join('')) || 'Unnamed', adornment).join('\n');
}
