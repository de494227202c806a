import type { ManifestSource } from '../parse';
import { isDependencyTag } from '../schema';
import { valueOf } from '../xml';
import type { DeclaredVersion } from './declared';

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
