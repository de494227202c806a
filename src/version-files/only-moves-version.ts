/** Tells whether a change to a file does nothing but set a version, as a release commit does. */
import { isManifestPath } from '../manifest/file-names';
import { tryOrUndefined } from '../text/errors';
import { lastPathPart } from '../text/folders';
import { BUILD_FILE_FORMATS } from './build-files';
import { MAX_PARSED_LENGTH, copyMovedVersions } from './format';
import { COMPATIBILITY_ATTRIBUTE, withoutReleasedVersions } from './package-xml';

/** The group makes `split` keep the versions between the other pieces. */
const WHOLE_VERSION = /(\d+\.\d+\.\d+)/;

function withPlainLineEnds(text: string): string {
  return text.replaceAll('\r\n', '\n').trimEnd();
}

/** Such a change moves no version, although the two tests below let it pass. */
export function differOnlyInLineEnds(before: string, after: string): boolean {
  return withPlainLineEnds(before) === withPlainLineEnds(after);
}

/** Removes what a release may change besides versions: line ends, and the attribute `compatibility` of package.xml. */
function normalize(path: string, text: string): string {
  const withoutAttribute = isManifestPath(path) ? text.replace(COMPATIBILITY_ATTRIBUTE, '') : text;
  return withPlainLineEnds(withoutAttribute);
}

function onlyReplacesWholeVersions(before: string, after: string, versions: string[]): boolean {
  const oldPieces = before.split(WHOLE_VERSION);
  const newPieces = after.split(WHOLE_VERSION);
  if (oldPieces.length !== newPieces.length) return false;
  return newPieces.every((piece, index) => piece === oldPieces[index] || versions.includes(piece));
}

/** For a build file: `before`, with those edits of `after` that a release of `version` makes in such a file. */
function copyEditsOfRelease(path: string, before: string, after: string, version: string): string | undefined {
  const format = BUILD_FILE_FORMATS.find(({ fileName }) => fileName === lastPathPart(path));
  if (!format || Math.max(before.length, after.length) > MAX_PARSED_LENGTH) return undefined;
  return tryOrUndefined(() => {
    const withVersions = format.keyword.test(after)
      ? copyMovedVersions(format.findVersions, before, after, version)
      : before;
    return format.copyRelatedEdits?.(withVersions, after, version) ?? withVersions;
  });
}

/**
 * Whether two texts of the file at `path` differ only in versions that became one of `versions`, wherever those stand.
 * One commit can raise several packages to different versions, and a file such as Cargo.lock then gets them all.
 */
export function onlyMovesVersions(path: string, oldText: string, newText: string, versions: string[]): boolean {
  const [before, after] = [normalize(path, oldText), normalize(path, newText)];
  if (onlyReplacesWholeVersions(before, after, versions)) return true;
  // A range in Cargo.toml, or a version that CMake joins from variables, is not a whole version.
  return versions.some((version) => {
    const partlyMoved = copyEditsOfRelease(path, before, after, version);
    return partlyMoved !== undefined && onlyReplacesWholeVersions(partlyMoved, after, versions);
  });
}

/**
 * Like `onlyMovesVersions`, but only the places that a release writes to may differ. So this is false for a dependency
 * or a vendored library that happens to get the same version as the package.
 */
export function onlyMovesOwnVersions(path: string, oldText: string, newText: string, versions: string[]): boolean {
  const [before, after] = [normalize(path, oldText), normalize(path, newText)];
  if (BUILD_FILE_FORMATS.some(({ lockFileName }) => lockFileName === lastPathPart(path)))
    return onlyReplacesWholeVersions(before, after, versions);
  if (isManifestPath(path))
    return (
      onlyReplacesWholeVersions(before, after, versions) &&
      withoutReleasedVersions(before) === withoutReleasedVersions(after)
    );
  return versions.some((version) => copyEditsOfRelease(path, before, after, version) === after);
}
