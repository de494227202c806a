/** The editor shows a link to an issue as `#12`. This takes the addresses out, and puts them back. */
import { getOrCreate } from '../text/collections';

const REFERENCE = String.raw`(?:[\w.-]+(?:/[\w.-]+)+)?[#!]\d+|[A-Z][A-Z\d]+-\d+`;
/** RST reads a link only between such characters, so a reference in any other place is left as it is. */
const BEFORE = String.raw`(?<![^\s(\[])`;
const AFTER = String.raw`(?=$|[\s)\],:;!?]|\.(?!\S))`;

const LINK = new RegExp(String.raw`${BEFORE}\x60(${REFERENCE}) <[^\s<>\x60]+>\x60__?${AFTER}`, 'g');
/** Text in backquotes matches with no group, so that a number in code or in another link stays. */
const REFERENCE_OUTSIDE_MARKUP = new RegExp(
  String.raw`\x60\x60.*?\x60\x60|\x60[^\x60]*\x60|${BEFORE}(${REFERENCE})${AFTER}`,
  'g',
);

export class ShortLinks {
  /** The link of each reference. It is `undefined` if the reference has several, and those are shown in full. */
  private readonly links = new Map<string, string | undefined>();

  /** `lines` are those of all sections, since an entry can be moved from one package to another. */
  constructor(lines: string[]) {
    for (const [link, reference = ''] of lines.flatMap((line) => [...line.matchAll(LINK)]))
      this.links.set(reference, !this.links.has(reference) || this.links.get(reference) === link ? link : undefined);
  }

  shorten(line: string): string {
    return line.replace(LINK, (link, reference: string) => (this.links.get(reference) ? reference : link));
  }

  /** A line that was not edited gets the bytes that it had in `original`. */
  restore(edited: string[], original: string[]): string[] {
    const byShortLine = new Map<string, string[]>();
    for (const line of original) getOrCreate(byShortLine, this.shorten(line), () => []).push(line);
    const addLinks = (line: string): string =>
      line.replace(REFERENCE_OUTSIDE_MARKUP, (whole, reference?: string) => this.links.get(reference ?? '') ?? whole);
    return edited.map((line) => byShortLine.get(line)?.shift() ?? addLinks(line));
  }
}
