/** package.xml: `<version>`, and `version_eq` in a dependency on a package that is released with it. */
import { parseManifestSource, type ManifestSource } from '../manifest/parse';
import { isDependencyTag } from '../manifest/schema';
import { trimmedText } from '../manifest/xml';
import { applyEdits, type Edit } from '../text/edit';
import { blankOut } from '../text/strings';
import { isOldVersion, replaceVersions, type DeclaredVersion, type VersionMove } from './format';

export const COMPATIBILITY_ATTRIBUTE = /\s+compatibility\s*=\s*(?:"[^"]*"|'[^']*')/;
const XML_COMMENT = /<!--[^]*?-->/g;
const XML_ATTRIBUTE = /\s([^\s=]+)\s*=\s*(["'])([^]*?)\2/g;

/** `element` is the whole `<version>` element. The offsets of the edit are in that element. */
function replaceVersionText(element: string, oldVersion: string, version: string): Edit {
  const contentStart = element.indexOf('>') + 1;
  const start = element.indexOf(oldVersion, contentStart);
  if (start >= 0) return { start, end: start + oldVersion.length, text: version };
  // The version is written with entities, or a comment splits it, so the whole content is replaced.
  return { start: contentStart, end: element.lastIndexOf('</'), text: version };
}

function removeCompatibility(element: string): Edit[] {
  const startTag = element.slice(0, element.indexOf('>') + 1);
  const attribute = COMPATIBILITY_ATTRIBUTE.exec(startTag);
  return attribute ? [{ start: attribute.index, end: attribute.index + attribute[0].length, text: '' }] : [];
}

export function bumpManifest(source: ManifestSource, version: string, keepCompatibility: boolean): string {
  const { text, manifest, version: range } = source;
  const element = text.slice(range.start, range.end).replace(XML_COMMENT, blankOut);
  const edits = [
    replaceVersionText(element, manifest.version, version),
    ...(keepCompatibility ? [] : removeCompatibility(element)),
  ];
  return applyEdits(
    text,
    edits.map((edit) => ({ ...edit, start: range.start + edit.start, end: range.start + edit.end })),
  );
}

/** The `version_eq` of each dependency that has one. `name` is the package that is depended on. */
export function findPinnedVersions({ text, root }: ManifestSource): (DeclaredVersion & { name: string })[] {
  if (!text.includes('version_eq')) return [];
  return root.children.flatMap((tag) => {
    if (!isDependencyTag(tag.name) || tag.attributes.version_eq === undefined) return [];
    const attributes = [...text.slice(tag.start, tag.end).matchAll(XML_ATTRIBUTE)];
    const attribute = attributes.find(([, key]) => key === 'version_eq');
    if (!attribute) return [];
    const [whole, , , value = ''] = attribute;
    const closingQuote = tag.start + attribute.index + whole.length - 1;
    return [{ start: closingQuote - value.length, value, name: trimmedText(tag) }];
  });
}

/** Moves each `version_eq` that has the old version of a released package. The keys of `moves` are package names. */
export function bumpPinnedVersions(text: string, moves: Map<string, VersionMove>, version: string): string {
  const old = findPinnedVersions(parseManifestSource(text)).filter(({ name, value }) => {
    const move = moves.get(name);
    return move && isOldVersion(value, move);
  });
  return replaceVersions(text, old, version);
}

/** Leaves out the values that a release can write: that of `<version>`, and each `version_eq`. */
export function withoutReleasedVersions(text: string): string {
  return text.replace(/(<version\b[^<>]*>|\sversion_eq\s*=\s*["'])[\d.\s]*/g, '$1');
}
