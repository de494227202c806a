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

/** The group makes `split` keep the versions between the other pieces. */
const WHOLE_VERSION = /(\d+\.\d+\.\d+)/;

/** One commit can raise several packages to different versions, and a file such as Cargo.lock then gets them all. */
function lineOnlyGetsVersion([before, after]: [string, string], versions: string[]): boolean {
  const oldPieces = before.split(WHOLE_VERSION);
  const newPieces = after.split(WHOLE_VERSION);
  const isAllowed = (piece: string, index: number): boolean => piece === oldPieces[index] || versions.includes(piece);
  return oldPieces.length === newPieces.length && newPieces.every(isAllowed);
}

function isEditedText({ before, after, modeChanged, isSubmodule }: ChangedFile): boolean {
  return before !== undefined && after !== undefined && !modeChanged && !isSubmodule;
}

/** Each line that differs, before and after. It returns `undefined` if lines were added or removed. */
function editedLines(path: string, before: string, after: string): [string, string][] | undefined {
  // A release removes the compatibility attribute of the old version.
  const [oldLines = [], newLines = []] = [before, after].map((text) =>
    (isManifestPath(path) ? text.replace(COMPATIBILITY_ATTRIBUTE, '') : text).trimEnd().split(/\r?\n/),
  );
  if (oldLines.length !== newLines.length) return undefined;
  const edited: [string, string][] = [];
  for (const [index, line] of newLines.entries())
    if (line !== oldLines[index]) edited.push([oldLines[index] ?? '', line]);
  return edited;
}

/** If `requiredWord` is given, each edited line must have it. */
function fileOnlyGetsVersion(
  contents: FileContents,
  file: ChangedFile,
  versions: string[],
  requiredWord?: RegExp,
): boolean {
  const [before, after] = contents.getAll([file.before, file.after]) ?? [];
  if (before === undefined || after === undefined) return false;
  const lines = editedLines(file.path, before, after);
  if (!lines?.length || (requiredWord && !lines.every(([, line]) => requiredWord.test(line)))) return false;
  if (lines.every((line) => lineOnlyGetsVersion(line, versions))) return true;
  // A range in Cargo.toml, or a version that CMake joins from variables, cannot be judged from one line.
  return versions.some((version) => onlyMovesVersion(file.path, before, after, version));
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
    if (raisedTo.length > 0) return fileOnlyGetsVersion(contents, file, raisedTo);
    const requiredWord = known.versionFiles.includes(file.path) ? undefined : /version|major|minor|patch/i;
    return fileOnlyGetsVersion(contents, file, known.versions, requiredWord);
  };
  // The manifests are read already, and mostly settle it. The other files are asked for together.
  const others = files.filter(({ path }) => !isManifestPath(path));
  return (
    files.every((file) => !isManifestPath(file.path) || onlyGetsVersion(file)) &&
    contents.getAll(others.flatMap(({ before, after }) => [before, after])) !== undefined &&
    others.every(onlyGetsVersion)
  );
}
