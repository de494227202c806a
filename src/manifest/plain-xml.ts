/**
 * Reads the plain XML of nearly every package.xml, several times faster than the general parser. It gives up at
 * anything unusual or wrong. A test holds its tree equal to that of `readXml`.
 */
import type { XmlTag } from './xml';

const SPACE = '[ \\t\\r\\n]';
const NAME = '[a-zA-Z][\\w.:-]*';
const VALUE = `(?:"[^"<&\\t\\r\\n]*"|'[^'<&\\t\\r\\n]*')`;

/** Characters that XML forbids or that come in pairs, the end of CDATA, rarer entities, and XML's own attributes. */
const UNUSUAL = /[^\t\n\r -\ud7ff\ue000-\ufffd]|\]\]>|&(?!(?:amp|lt|gt|quot|apos);)|xml:/;
const DECLARATION = /^<\?xml version=(["'])1\.0\1(?: encoding=(["'])(?:UTF|utf)-8\2)? ?\?>/;
/** Text, and then a start tag (with its text and end tag, if it is a leaf), an end tag, a comment or an instruction. */
const TOKEN = new RegExp(
  `([^<]*)<(?:(${NAME})((?:${SPACE}+${NAME}=${VALUE}){0,20})${SPACE}*(?:(/)>|>(?:([^<]*)</\\2>)?)` +
    `|/(${NAME})${SPACE}*>|!--[^]*?--(>?)|\\?xml-model${SPACE}[^?]*\\?>)`,
  'y',
);
const ATTRIBUTE = /([\w.:-]+)=(["'])(.*?)\2/gs;
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" };
const DEEPEST = 20;

function attributesIn(written: string): XmlTag['attributes'] | undefined {
  const attributes: XmlTag['attributes'] = {};
  ATTRIBUTE.lastIndex = 0;
  for (let match; (match = ATTRIBUTE.exec(written));) {
    const name = match[1] as string;
    if (name in attributes) return undefined;
    attributes[name] = match[3] as string;
  }
  return attributes;
}

function decoded(text: string): string {
  return text.replace(/&\w+;|\r\n?/g, (written) => ENTITIES[written] ?? '\n');
}

function emptyTag(name: string, start: number, end: number, attributes: XmlTag['attributes']): XmlTag {
  return { name, start, end, attributes, children: [], text: '', ownText: '', hasMarkup: false };
}

// Matches are read by index here: destructuring goes through an iterator, which is slow until the code is hot.
export function readPlainXml(source: string): XmlTag | undefined {
  if (UNUSUAL.test(source)) return undefined;
  const needsDecoding = /[&\r]/.test(source);
  const document = emptyTag('', 0, 0, {});
  const outer: XmlTag[] = [];
  let open = document;
  let at = DECLARATION.exec(source)?.[0].length ?? 0;
  TOKEN.lastIndex = at;
  for (let match; (match = TOKEN.exec(source)); at = TOKEN.lastIndex) {
    const before = match[1] as string;
    if (open === document && /[^ \t\r\n]/.test(before)) return undefined;
    const text = needsDecoding ? decoded(before) : before;
    open.text += text;
    open.ownText += text;
    if (match[6] !== undefined) {
      const parent = outer.pop();
      if (!parent || match[6] !== open.name) return undefined;
      open.end = TOKEN.lastIndex;
      parent.text += open.text;
      open = parent;
      continue;
    }
    open.hasMarkup = true;
    if (match[7] === '' || outer.length > DEEPEST) return undefined;
    if (match[2] === undefined) continue;
    const attributes = match[3] ? attributesIn(match[3]) : {};
    if (!attributes) return undefined;
    const tag = emptyTag(match[2], at + before.length, TOKEN.lastIndex, attributes);
    open.children.push(tag);
    if (match[5] !== undefined) open.text += tag.text = tag.ownText = needsDecoding ? decoded(match[5]) : match[5];
    else if (match[4] === undefined) {
      outer.push(open);
      open = tag;
    }
  }
  const isWhole = open === document && document.children.length === 1 && !/[^ \t\r\n]/.test(source.slice(at));
  return isWhole ? document.children[0] : undefined;
}
