/**
 * Content, packed into bytes outside the heap. Notes need all changelogs before they can write the first release, and
 * as objects those of a distribution take ten times the size of their files.
 */
import type { Content } from '../../changelog/model';

/** Most of the JSON of content is these. Each is stored as one control character, which JSON never holds unescaped. */
const PHRASES = [
  '{"marker":"*","body":[{"type":"paragraph","spans":[{"type":"text","text":"',
  '{"type":"list","ordered":false,"items":[',
  '"},{"type":"link","text":"',
  '"},{"type":"text","text":"',
  '","url":"',
  '"}]}]}',
];
const ANY_PHRASE = new RegExp(PHRASES.map((phrase) => phrase.replace(/[*[\]{}]/g, '\\$&')).join('|'), 'g');
// eslint-disable-next-line no-control-regex
const ANY_CODE = /[\0-\x1f]/g;

/** The bodies of one changelog's sections, by their place in the list that it was made from. */
export class PackedBodies {
  private readonly bytes: Buffer;
  private readonly ends: Uint32Array;

  constructor(bodies: Content[][]) {
    const texts = bodies.map((body) =>
      JSON.stringify(body).replace(ANY_PHRASE, (phrase) => String.fromCharCode(PHRASES.indexOf(phrase))),
    );
    let end = 0;
    this.ends = Uint32Array.from(texts, (text) => (end += Buffer.byteLength(text)));
    this.bytes = Buffer.from(texts.join(''));
  }

  at(index: number): Content[] {
    const text = this.bytes.toString('utf8', this.ends[index - 1] ?? 0, this.ends[index]);
    return JSON.parse(text.replace(ANY_CODE, (code) => PHRASES[code.charCodeAt(0)] ?? '')) as Content[];
  }
}
