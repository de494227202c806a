import { orRefusal, readable } from '../../text/errors';
import type { ManifestSource } from '../parse';
import { isDependencyTag } from '../tags';
import type { DeclaredVersion } from './declared';

/** The `version_eq` of each dependency, with the name of the package that it holds at that version. */
export function pinsOf({ text, readTags }: ManifestSource): (DeclaredVersion & { name: string })[] {
  const read = text.includes('version_eq') ? readable(orRefusal(readTags)) : undefined;
  return (read?.tags ?? []).flatMap(({ name, attributes, value, start, end }) => {
    if (!isDependencyTag(name) || attributes.version_eq === undefined) return [];
    const written = [...text.slice(start, end).matchAll(/\s([^\s=]+)\s*=\s*(["'])([^]*?)\2/g)];
    const pin = written.find(([, key]) => key === 'version_eq');
    if (!pin) return [];
    const { 0: whole, 3: version = '', index } = pin;
    return [{ start: start + index + whole.length - version.length - 1, value: version, name: value }];
  });
}
