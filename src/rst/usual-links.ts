import type { Reader } from './reader';
import type { Line } from './source';
import type { Inline, Link } from './tree';

/**
 * Matches a link of the form that the catkin tools write for an issue, with its label and URL as groups. Without
 * groups, it matches any other character that can be markup.
 */
const NEXT =
  /(?<![^ \n(])`([\w#!][\w#!./-]*) <(https?:[\w./#-]+[a-zA-Z0-9])>`_(?![^ \n),.])|[`\\]|[*|](?! )|_(?![a-zA-Z0-9])|\]\(/g;

/**
 * The quick path for a text whose only markup is such links, as in most changelogs. Returns `undefined` for any other
 * text.
 */
export function parseUsualLinks(lines: Line[], raw: string, reader: Reader): Inline[] | undefined {
  const inlines: Inline[] = [];
  let done = 0;
  const targetsBefore = reader.targets.length;
  NEXT.lastIndex = 0;
  for (let found = NEXT.exec(raw); found; found = NEXT.exec(raw)) {
    const value = found[1];
    if (value === undefined) {
      reader.targets.length = targetsBefore;
      return undefined;
    }
    const start = found.index;
    if (start > done) inlines.push({ type: 'text', value: raw.slice(done, start) });
    done = NEXT.lastIndex;
    const link: Link = {
      type: 'link',
      value,
      via: 'embedded',
      name: '',
      url: found[2],
      broken: false,
      raw: found[0],
      lines,
      start,
      end: done,
    };
    inlines.push(link);
    reader.targets.push({ name: value.toLowerCase(), url: link.url, alias: undefined, where: link });
  }
  if (done === 0) return [{ type: 'text', value: raw }];
  if (done < raw.length) inlines.push({ type: 'text', value: raw.slice(done) });
  return inlines.slice();
}
