/**
 * Parses XML into a small tree. Entities from a DOCTYPE are never expanded, so they cannot read a file or use up
 * memory.
 */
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
  directText: string;
  /** It holds an element, a comment, an instruction or CDATA. */
  hasMarkup: boolean;
}

function toXmlTag({ name, start, end, attributes, children, text }: XmlElement): XmlTag {
  const isPlain = (child: object): child is XmlText => child instanceof XmlText && !(child instanceof XmlCdata);
  return {
    name,
    start,
    end,
    attributes,
    children: children.filter((child) => child instanceof XmlElement).map(toXmlTag),
    text,
    directText: children.map((child) => (isPlain(child) ? child.text : '')).join(''),
    hasMarkup: children.some((child) => !isPlain(child) && !(child instanceof XmlCdata && child.text === '')),
  };
}

/** The start of an XML declaration whose version is not 1.x, and which is well-formed otherwise. */
const DECLARATION_WITH_OTHER_VERSION =
  /^<\?xml(?=\s+version\s*=\s*(["'])(?!1\.\d+\1)[\w.-]*\1(?:\s+encoding\s*=\s*(["'])[a-zA-Z][\w.-]*\2)?(?:\s+standalone\s*=\s*(["'])(?:yes|no)\3)?\s*\?>)/;

/**
 * catkin_pkg accepts any version in the XML declaration, but our parser accepts only 1.x. So such a declaration becomes
 * an instruction of the same length, which the parser skips.
 */
function allowAnyXmlVersion(text: string): string {
  return text.replace(DECLARATION_WITH_OTHER_VERSION, '<?any');
}

/** The root element. Throws an `InputError` if the text is not well-formed. */
export function parseXmlTree(text: string): XmlTag {
  try {
    const { root } = parseXml(allowAnyXmlVersion(text), {
      includeOffsets: true,
      preserveComments: true,
      preserveCdata: true,
    });
    return toXmlTag(root as XmlElement);
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError('the XML is nested too deeply for a package.xml. Remove the nested tags.');
    if (!(error instanceof XmlError)) throw error;
    const cause = collapseWhitespace(error.message.split(' (line ')[0] ?? '').slice(0, 200);
    throw new InputError(`this is not well-formed XML: ${cause}. Correct it at column ${error.column}.`, {
      line: error.line,
    });
  }
}

/** The element's direct text, trimmed of spaces, tabs and line breaks only. `trim()` would remove more. */
export function trimmedText({ directText }: XmlTag): string {
  if (directText.trim().length === directText.length) return directText;
  return /[^ \t\r\n](?:[^]*[^ \t\r\n])?/.exec(directText)?.[0] ?? '';
}
