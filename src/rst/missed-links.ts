/** Finds text that was meant as a link, but that RST does not read as one. */
import { reportInline, type Reader } from './reader';
import type { Line } from './source';

/** Where a piece of inline markup stands in its text. */
export interface MarkupRange {
  start: number;
  end: number;
  isLink: boolean;
}

const SCHEME = '(?:https?://|ftp://|mailto:)';
const ADDRESS = `<${SCHEME}[^\`<>]{1,2000}>\``;
/** Matches a whole RST link, or only its end if the opening backquote is missing. */
const RST_FORM = `(?<![\\0>])\`[^\`<>]{0,300}${ADDRESS}(?!\\0)_{0,2}|${ADDRESS}__?`;
const MARKDOWN_FORM = `(?<![\\0!])\\[(?:[^[\\]]|\\[[^[\\]]{0,40}\\]){1,300}\\]\\(${SCHEME}(?:[^\\s()<>\`]|\\([^\\s()<>\`]{0,100}\\)){1,2000}\\)`;
const LINK_LIKE = new RegExp(`${RST_FORM}|${MARKDOWN_FORM}`, 'g');

export function mayHoldLink(text: string): boolean {
  return text.includes('>`') || text.includes('](');
}

/** `masked` is the text of `lines` with its escapes masked, and `marked` its markup from left to right. */
export function reportMissedLinks(lines: Line[], masked: string, marked: MarkupRange[], reader: Reader): void {
  let next = 0;
  LINK_LIKE.lastIndex = 0;
  for (let found = LINK_LIKE.exec(masked); found; found = LINK_LIKE.exec(masked)) {
    const start = found.index;
    const end = LINK_LIKE.lastIndex;
    while (next < marked.length && (marked[next] as MarkupRange).end <= start) next++;
    const around = next < marked.length ? marked[next] : undefined;
    // Skip a valid link. Also skip text inside a literal or other markup, which the author wants shown as typed.
    if (around && (around.start < start || (around.isLink && around.start === start && around.end === end))) continue;
    reportInline(reader, 'missed-link', { lines, start, end }, found[0]);
  }
}
