/** The children of `<package>`, as catkin_pkg sees them. */
import { XmlElement, XmlNode, XmlText } from '@rgrove/parse-xml';

export interface Tag {
  name: string;
  start: number;
  end: number;
  attributes: Record<string, string>;
  /** Its own text, without that of CDATA sections and of other elements, and trimmed of XML's white space only. */
  value: string;
  /** Nothing for a plain dependency, which the XML parser never saw. */
  element?: XmlElement;
}

export interface Tags {
  root: XmlElement;
  /** In the order of the file. */
  tags: Tag[];
}

export function isDependencyTag(name: string): boolean {
  return name.endsWith('depend') && name !== 'group_depend';
}

export function tagOf(element: XmlElement): Tag {
  const { name, start, end, attributes, children } = element;
  let text = '';
  for (const child of children) if (child.type === XmlNode.TYPE_TEXT) text += (child as XmlText).text;
  const value = /[^ \t\r\n](?:[^]*[^ \t\r\n])?/.exec(text)?.[0] ?? '';
  return { name, start, end, attributes, value, element };
}

/**
 * Puts the dependencies that were blanked out back among the children of `root`. Those in a comment are dropped. It
 * gives nothing if one stood anywhere else, since only the XML parser can then say what it was.
 */
export function tagsWith(root: XmlElement, blanked: Tag[]): Tag[] | undefined {
  const tags: Tag[] = [];
  let next = 0;
  for (const child of root.children) {
    if (child instanceof XmlElement) tags.push(tagOf(child));
    for (let tag = blanked[next]; tag && tag.start < child.end; tag = blanked[++next]) {
      if (tag.start < child.start) return undefined;
      if (child.type === XmlNode.TYPE_TEXT) tags.push(tag);
      else if (child.type !== XmlNode.TYPE_COMMENT) return undefined;
    }
  }
  return next === blanked.length ? tags : undefined;
}
