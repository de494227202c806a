import { readManifest } from '../../manifest/parse';
import { pinsOf } from '../../manifest/version-files/pins';
import { isOldVersion, replaceVersions, type VersionMove } from './move';

/** Moves each `version_eq` of a package.xml that holds a sibling at its old version. `moves` are by package name. */
export function bumpPins(text: string, moves: Map<string, VersionMove>, version: string): string {
  const old = pinsOf(readManifest(text)).filter(({ name, value }) => {
    const move = moves.get(name);
    return move && isOldVersion(value, move);
  });
  return replaceVersions(text, old, version);
}
