/** Sets the version in a package.xml. The other files that hold it are in version-files/. */
import { readManifest, type ManifestSource } from '../manifest/parse';
import { isDependencyTag } from '../manifest/schema';
import { valueOf } from '../manifest/xml';
import { applyEdits, type Edit } from '../text/edit';
import { blankOut } from '../text/strings';
import { isOldVersion, replaceVersions, type DeclaredVersion, type VersionMove } from './format';

export function bumpManifest(
  { text, version: range, manifest }: ManifestSource,
  version: string,
  keepCompatibility: boolean,
): string {
  const element = text.slice(range.start, range.end).replace(/<!--[^]*?-->/g, blankOut);
  const content = element.indexOf('>') + 1;
  const at = element.indexOf(manifest.version, content);
  // A version that is spelt with entities or split by a comment has no one place, so the whole content goes.
  const [start, end] = at < 0 ? [content, element.lastIndexOf('</')] : [at, at + manifest.version.length];
  const edits: Edit[] = [{ start: range.start + start, end: range.start + end, text: version }];
  const attribute = keepCompatibility
    ? null
    : /\s+compatibility\s*=\s*(?:"[^"]*"|'[^']*')/.exec(element.slice(0, content));
  if (attribute)
    edits.push({
      start: range.start + attribute.index,
      end: range.start + attribute.index + attribute[0].length,
      text: '',
    });
  return applyEdits(text, edits);
}

/** The `version_eq` of each dependency, with the name of the package that it holds at that version. */
export function pinsOf({ text, root }: ManifestSource): (DeclaredVersion & { name: string })[] {
  if (!text.includes('version_eq')) return [];
  return root.children.flatMap((tag) => {
    const { name, attributes, start, end } = tag;
    if (!isDependencyTag(name) || attributes.version_eq === undefined) return [];
    const written = [...text.slice(start, end).matchAll(/\s([^\s=]+)\s*=\s*(["'])([^]*?)\2/g)];
    const pin = written.find(([, key]) => key === 'version_eq');
    if (!pin) return [];
    const { 0: whole, 3: version = '', index } = pin;
    return [{ start: start + index + whole.length - version.length - 1, value: version, name: valueOf(tag) }];
  });
}

/** Moves each `version_eq` of a package.xml that holds a sibling at its old version. `moves` are by package name. */
export function bumpPins(text: string, moves: Map<string, VersionMove>, version: string): string {
  const old = pinsOf(readManifest(text)).filter(({ name, value }) => {
    const move = moves.get(name);
    return move && isOldVersion(value, move);
  });
  return replaceVersions(text, old, version);
}
