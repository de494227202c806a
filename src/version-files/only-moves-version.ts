/** Tells whether a change to a file does nothing but set a version, as a release commit does. */
import { isManifestPath } from '../manifest/file-names';
import { tryOrUndefined } from '../text/errors';
import { lastPathPart } from '../text/folders';
import { BUILD_FILE_FORMATS } from './build-files';
import { MAX_PARSED_LENGTH } from './format';
import { COMPATIBILITY_ATTRIBUTE } from './package-xml';

/** The group makes `split` keep the versions between the other pieces. */
const WHOLE_VERSION = /(\d+\.\d+\.\d+)/;

function onlyReplacesWholeVersions(before: string, after: string, version: string): boolean {
  const oldPieces = before.split(WHOLE_VERSION);
  const newPieces = after.split(WHOLE_VERSION);
  if (oldPieces.length !== newPieces.length) return false;
  return newPieces.every((piece, index) => piece === oldPieces[index] || piece === version);
}

/** Whether two texts of the file at `path` differ only in versions that became `version`. */
export function onlyMovesVersion(path: string, before: string, after: string, version: string): boolean {
  if (isManifestPath(path)) {
    // A release also removes the attribute `compatibility`.
    const withoutAttribute = (text: string): string => text.replace(COMPATIBILITY_ATTRIBUTE, '');
    return onlyReplacesWholeVersions(withoutAttribute(before), withoutAttribute(after), version);
  }
  if (onlyReplacesWholeVersions(before, after, version)) return true;
  if (Math.max(before.length, after.length) > MAX_PARSED_LENGTH) return false;
  const format = BUILD_FILE_FORMATS.find(({ fileName }) => fileName === lastPathPart(path));
  const partlyMoved = tryOrUndefined(() => format?.copyVersionEdits?.(before, after, version));
  return partlyMoved !== undefined && onlyReplacesWholeVersions(partlyMoved, after, version);
}
