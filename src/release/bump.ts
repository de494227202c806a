/** Sets the version in a package.xml. The other files that hold it are in version-files/. */
import type { ManifestSource } from '../manifest/parse';
import { applyEdits, type Edit } from '../text/edit';
import { blankOut } from '../text/strings';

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
