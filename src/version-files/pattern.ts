import { isOldVersion, replaceVersions, type DeclaredVersion, type VersionMove } from './format';

/** The versions that stand where `pattern`, which is plain text, has `{version}`. */
export function versionsAtPattern(text: string, pattern: string): DeclaredVersion[] {
  const [before, after] = pattern
    .split('{version}')
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\r?\n/g, '\\r?\\n'));
  // Neither the tail of a longer word nor a part of a longer number is a match.
  const edge = /^\w/.test(pattern) ? '(?<!\\w)' : '';
  const expression = new RegExp(`${edge}(${before})(?<!\\d\\.?)(\\d+\\.\\d+\\.\\d+)(?!\\.?\\d)(?=${after})`, 'g');
  return [...text.matchAll(expression)].map(({ 1: lead = '', 2: value = '', index }) => ({
    start: index + lead.length,
    value,
  }));
}

/** The files that the config names under `release.versionFiles`. */

/** `moves` are those of the packages that the file can belong to. */
export function bumpAtPattern(text: string, pattern: string, moves: VersionMove[], version: string): string {
  const old = versionsAtPattern(text, pattern).filter(({ value }) => moves.some((move) => isOldVersion(value, move)));
  return replaceVersions(text, old, version);
}

/** An entry of `release.versionFiles` in the config. */
export interface VersionFileSetting {
  /** Relative to the folder of the config file. */
  path: string;
  /** Plain text, with `{version}` where the version stands. */
  pattern: string;
}

/** The part of a package's config that concerns its version files. */
export interface VersionFilesConfig {
  /** The path of the config file, if there is one. */
  file?: string;
  release: { versionFiles?: VersionFileSetting[] };
}
