/**
 * A quick parser for the simple XML that nearly every package.xml uses. It is several times faster than the general
 * parser. A test checks that both give the same tree.
 */
import type { XmlTag } from './xml';

const SPACE = '[ \\t\\r\\n]';
const NAME = '[a-zA-Z][\\w.:-]*';
const VALUE = `(?:"[^"<&\\t\\r\\n]*"|'[^'<&\\t\\r\\n]*')`;

/**
 * What only the general parser handles: forbidden characters, surrogates, CDATA, rare entities and `xml:` attributes.
 */
const UNUSUAL = /[^\t\n\r -\ud7ff\ue000-\ufffd]|\]\]>|&(?!(?:amp|lt|gt|quot|apos);)|xml:/;
const DECLARATION = /^<\?xml version=(["'])1\.0\1(?: encoding=(["'])(?:UTF|utf)-8\2)? ?\?>/;
/**
 * Matches text and then a start tag, an end tag, a comment or a processing instruction. The groups are: (1) the text,
 * (2) the start tag's name, (3) its attributes, (4) the slash of an empty tag, (5) the element's text, if the end tag
 * follows it directly, (6) the end tag's name, and (7) the `>` after the first `--` in a comment.
 */
const TOKEN = new RegExp(
  `([^<]*)<(?:(${NAME})((?:${SPACE}+${NAME}=${VALUE}){0,20})${SPACE}*(?:(/)>|>(?:([^<]*)</\\2>)?)` +
    `|/(${NAME})${SPACE}*>|!--[^]*?--(>?)|\\?xml-model${SPACE}[^?]*\\?>)`,
  'y',
);
const ATTRIBUTE = /([\w.:-]+)=(["'])(.*?)\2/gs;
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" };
const MAX_DEPTH = 20;

/** Returns `undefined` if an attribute is given twice. */
function parseAttributes(written: string): XmlTag['attributes'] | undefined {
  const attributes: XmlTag['attributes'] = {};
  ATTRIBUTE.lastIndex = 0;
  for (let match; (match = ATTRIBUTE.exec(written));) {
    const name = match[1] as string;
    if (name in attributes) return undefined;
    attributes[name] = match[3] as string;
  }
  return attributes;
}

function decodeText(text: string): string {
  return text.replace(/&\w+;|\r\n?/g, (written) => ENTITIES[written] ?? '\n');
}

function emptyTag(name: string, start: number, end: number, attributes: XmlTag['attributes']): XmlTag {
  return { name, start, end, attributes, children: [], text: '', directText: '', hasMarkup: false };
}

/** Returns the root element, or `undefined` if the XML is unusual or wrong and so needs the general parser. */
export function parsePlainXml(source: string): XmlTag | undefined {
  if (UNUSUAL.test(source)) return undefined;
  const needsDecoding = /[&\r]/.test(source);
  const document = emptyTag('', 0, 0, {});
  const outer: XmlTag[] = [];
  let open = document;
  let at = DECLARATION.exec(source)?.[0].length ?? 0;
  TOKEN.lastIndex = at;
  // Groups are read by index, because destructuring uses an iterator, which is slow until V8 optimizes the code.
  for (let match; (match = TOKEN.exec(source)); at = TOKEN.lastIndex) {
    const before = match[1] as string;
    if (open === document && /[^ \t\r\n]/.test(before)) return undefined;
    const text = needsDecoding ? decodeText(before) : before;
    open.text += text;
    open.directText += text;
    if (match[6] !== undefined) {
      const parent = outer.pop();
      if (!parent || match[6] !== open.name) return undefined;
      open.end = TOKEN.lastIndex;
      parent.text += open.text;
      open = parent;
      continue;
    }
    open.hasMarkup = true;
    if (match[7] === '' || outer.length > MAX_DEPTH) return undefined;
    if (match[2] === undefined) continue;
    const attributes = match[3] ? parseAttributes(match[3]) : {};
    if (!attributes) return undefined;
    const tag = emptyTag(match[2], at + before.length, TOKEN.lastIndex, attributes);
    open.children.push(tag);
    if (match[5] !== undefined) {
      tag.text = needsDecoding ? decodeText(match[5]) : match[5];
      tag.directText = tag.text;
      open.text += tag.text;
    } else if (match[4] === undefined) {
      outer.push(open);
      open = tag;
    }
  }
  const isWhole = open === document && document.children.length === 1 && !/[^ \t\r\n]/.test(source.slice(at));
  return isWhole ? document.children[0] : undefined;
}
