/** The files that the config names under `release.versionFiles`. */
import { versionsAtPattern } from '../../manifest/version-files/pattern';
import { isOldVersion, replaceVersions, type VersionMove } from './move';

/** `moves` are those of the packages that the file can belong to. */
export function bumpAtPattern(text: string, pattern: string, moves: VersionMove[], version: string): string {
  const old = versionsAtPattern(text, pattern).filter(({ value }) => moves.some((move) => isOldVersion(value, move)));
  return replaceVersions(text, old, version);
}
