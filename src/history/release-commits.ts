/** Proves that a commit is a release commit: it changes nothing but changelogs and versions. Its subject does not matter. */
import type { ChangedFile, Commit } from '../git/log';
import { isManifestPath } from '../manifest/file-names';
import { lastPathPart } from '../text/folders';
import { isVersionFile } from '../version-files/build-files';
import { onlyMovesVersion } from '../version-files/only-moves-version';
import { COMPATIBILITY_ATTRIBUTE } from '../version-files/package-xml';
import type { History } from './commits';
import type { FileContents } from './file-contents';
import { versionsSetByCommit } from './old-manifests';

/** What is known of a package's version, apart from the commit that is looked at. */
export interface KnownVersions {
  /** The versions that package.xml had around that commit. */
  versions: string[];
  /** The files that the config names as holding the version, as paths from the root. */
  versionFiles: string[];
}

const DOTTED_NUMBER = /(\d+(?:\.\d+)*)/;
const VERSION_PARTS = [/major/i, /minor/i, /patch|micro/i];

/** Cargo.toml can require `1.2` for 1.2.0, and CMake can build the version from `set(MINOR 2)` and the like. */
function standsForVersion(number: string, version: string, line: string, path: string): boolean {
  if (number === version) return true;
  if (lastPathPart(path) === 'Cargo.toml') return /\bversion\b/.test(line) && version.startsWith(`${number}.`);
  return version.split('.').some((part, index) => part === number && VERSION_PARTS[index]?.test(line));
}

function lineOnlyGetsVersion(before: string, after: string, versions: string[], path: string): boolean {
  const oldPieces = before.split(DOTTED_NUMBER);
  const newPieces = after.split(DOTTED_NUMBER);
  const isAllowed = (piece: string, index: number): boolean =>
    piece === oldPieces[index] || versions.some((version) => standsForVersion(piece, version, after, path));
  return oldPieces.length === newPieces.length && newPieces.every(isAllowed);
}

function isEditedText({ before, after, modeChanged, isSubmodule }: ChangedFile): boolean {
  return before !== undefined && after !== undefined && !modeChanged && !isSubmodule;
}

/** Each line that differs, before and after. It returns `undefined` if lines were added or removed, or are unknown. */
function editedLines(contents: FileContents, { path, before, after }: ChangedFile): [string, string][] | undefined {
  const texts = contents.getAll([before, after]);
  if (!texts) return undefined;
  // A release removes the compatibility attribute of the old version.
  const [oldLines = [], newLines = []] = texts.map((text) =>
    (isManifestPath(path) ? text.replace(COMPATIBILITY_ATTRIBUTE, '') : text).trimEnd().split(/\r?\n/),
  );
  if (oldLines.length !== newLines.length) return undefined;
  const edited: [string, string][] = [];
  for (const [index, line] of newLines.entries())
    if (line !== oldLines[index]) edited.push([oldLines[index] ?? '', line]);
  return edited;
}

/**
 * Whether all that `commit` did to `files` is to write a new version into them. If the commit raises a package.xml, any
 * file can hold that version. If not, only the known version files count, in a line that is about a version.
 */
export function changesOnlyVersions(
  history: History,
  contents: FileContents,
  commit: Commit,
  files: ChangedFile[],
  known: KnownVersions,
): boolean {
  const isKnownFile = ({ path }: ChangedFile): boolean =>
    isManifestPath(path) || isVersionFile(lastPathPart(path)) || known.versionFiles.includes(path);
  if (!files.every(isEditedText)) return false;
  const raisedTo = versionsSetByCommit(history, commit);
  if (raisedTo.length === 0 && !files.every(isKnownFile)) return false;

  const onlyGetsVersion = (file: ChangedFile): boolean => {
    const isAboutVersion = (line: string): boolean =>
      raisedTo.length > 0 || known.versionFiles.includes(file.path) || /version|major|minor|patch/i.test(line);
    const versions = raisedTo.length > 0 ? raisedTo : known.versions;
    const lines = editedLines(contents, file);
    if (!lines || (lines.length === 0 && raisedTo.length === 0)) return false;
    if (lines.every(([old, now]) => isAboutVersion(now) && lineOnlyGetsVersion(old, now, versions, file.path)))
      return true;
    // A range in Cargo.toml, or a CMake variable with any name, cannot be judged from one line.
    const [before = '', after = ''] = contents.getAll([file.before, file.after]) ?? [];
    return raisedTo.some((version) => onlyMovesVersion(file.path, before, after, version));
  };
  // The manifests are read already, and mostly settle it. The other files are asked for together.
  const others = files.filter(({ path }) => !isManifestPath(path));
  return (
    files.every((file) => !isManifestPath(file.path) || onlyGetsVersion(file)) &&
    contents.getAll(others.flatMap(({ before, after }) => [before, after])) !== undefined &&
    others.every(onlyGetsVersion)
  );
}
