/** The files that the config names under `release.versionFiles`. A pattern says where the version is. */
import { escapeRegExp } from '../text/strings';
import { isOldVersion, replaceVersions, type DeclaredVersion, type VersionMove } from './format';

/** An entry of `release.versionFiles` in the config. */
export interface VersionFileSetting {
  /** Relative to the folder of the config file. */
  path: string;
  /** Plain text, with `{version}` in the place of the version. */
  pattern: string;
}

/** The part of a package's config that is about its version files. */
export interface VersionFilesConfig {
  /** The path of the config file, if there is one. */
  file?: string;
  release: { versionFiles?: VersionFileSetting[] };
}

/** Three numbers that are not part of a longer version, such as 1.2.3.4. */
const WHOLE_VERSION = String.raw`(?<!\d\.?)(\d+\.\d+\.\d+)(?!\.?\d)`;

/** The source of a regular expression that matches `text`, with either kind of line ending. */
function escapeWithAnyLineEnding(text: string): string {
  return text.split(/\r?\n/).map(escapeRegExp).join('\\r?\\n');
}

export function findVersionsAtPattern(text: string, pattern: string): DeclaredVersion[] {
  const [before, after] = pattern.split('{version}').map(escapeWithAnyLineEnding);
  // The pattern "VERSION {version}" must not match in "LIB_VERSION 1.0.0".
  const wordStart = /^\w/.test(pattern) ? '(?<!\\w)' : '';
  const expression = new RegExp(`${wordStart}(${before})${WHOLE_VERSION}(?=${after})`, 'g');
  return [...text.matchAll(expression)].map((match) => {
    const [, prefix = '', value = ''] = match;
    return { start: match.index + prefix.length, value };
  });
}

/** `moves` are those of the packages that the file belongs to. */
export function bumpAtPattern(text: string, pattern: string, moves: VersionMove[], version: string): string {
  const isOld = ({ value }: DeclaredVersion): boolean => moves.some((move) => isOldVersion(value, move));
  return replaceVersions(text, findVersionsAtPattern(text, pattern).filter(isOld), version);
}
