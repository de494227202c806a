/** Reads XML into a small tree. Entities that a DOCTYPE declares are never expanded, so they can neither read a file nor grow. */
import { parseXml, XmlCdata, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { InputError } from '../text/errors';
import { collapseWhitespace } from '../text/strings';

/** An element, from its `<` to just past its last `>`. */
export interface XmlTag {
  name: string;
  start: number;
  end: number;
  attributes: Record<string, string>;
  children: XmlTag[];
  /** All text in it, at any depth. */
  text: string;
  /** Its text as catkin_pkg reads it: without CDATA sections and other elements. */
  ownText: string;
  /** It holds an element, a comment, an instruction or CDATA. */
  hasMarkup: boolean;
}

function tagOf({ name, start, end, attributes, children, text }: XmlElement): XmlTag {
  const isPlain = (child: object): child is XmlText => child instanceof XmlText && !(child instanceof XmlCdata);
  return {
    name,
    start,
    end,
    attributes,
    children: children.filter((child) => child instanceof XmlElement).map(tagOf),
    text,
    ownText: children.map((child) => (isPlain(child) ? child.text : '')).join(''),
    hasMarkup: children.some((child) => !isPlain(child) && !(child instanceof XmlCdata && child.text === '')),
  };
}

/** The root element. Throws an `InputError` if the text is not well-formed. */
export function readXml(text: string): XmlTag {
  try {
    const { root } = parseXml(text, { includeOffsets: true, preserveComments: true, preserveCdata: true });
    return tagOf(root as XmlElement);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('the XML is nested too deeply to be a manifest. Flatten it.');
    if (!(error instanceof XmlError)) throw error;
    const cause = collapseWhitespace(error.message.split(' (line ')[0] ?? '').slice(0, 200);
    throw new InputError(`this is not well-formed XML: ${cause}. Correct it at column ${error.column}.`, {
      line: error.line,
    });
  }
}

/** Its own text, trimmed of XML's white space and of no other. */
export function valueOf({ ownText }: XmlTag): string {
  if (ownText.trim().length === ownText.length) return ownText;
  return /[^ \t\r\n](?:[^]*[^ \t\r\n])?/.exec(ownText)?.[0] ?? '';
}
