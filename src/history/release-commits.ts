/** Proves that a commit is a release commit: it changes nothing but changelogs and versions. Its subject does not matter. */
import type { ChangedFile, Commit } from '../git/log';
import { isManifestPath } from '../manifest/file-names';
import { lastPathPart } from '../text/folders';
import { isVersionFile } from '../version-files/build-files';
import { differOnlyInLineEnds, onlyMovesOwnVersions, onlyMovesVersions } from '../version-files/only-moves-version';
import type { History } from './commits';
import type { FileContents } from './file-contents';
import { oldManifest, versionsSetByCommit } from './old-manifests';

/** What is known of a package's version, apart from the commit that is looked at. */
export interface KnownVersions {
  /** The versions that package.xml had around that commit. */
  versions: string[];
  /** The files that the config names as holding the version, as paths from the root. */
  versionFiles: string[];
}

function isEditedText({ before, after, modeChanged, isSubmodule }: ChangedFile): boolean {
  return before !== undefined && after !== undefined && !modeChanged && !isSubmodule;
}

/** The lines of CMake that say which version of another project is downloaded. */
const DOWNLOAD_LINE = /^.*\b(?:VCS_VERSION|GIT_TAG|URL)\s.*$/gm;

function changesDownload(before: string, after: string): boolean {
  return before.match(DOWNLOAD_LINE)?.join() !== after.match(DOWNLOAD_LINE)?.join();
}

function isVendorManifest(history: History, { path, after }: ChangedFile): boolean {
  return isManifestPath(path) && !!oldManifest(history, after)?.name?.endsWith('_vendor');
}

/**
 * Whether all that `commit` did to `files` is to write a new version into them. If the commit raises a package.xml, any
 * file can hold that version. If not, only the places that a release writes to count. That also holds in a vendor
 * package, which mostly has the version of the library that it downloads.
 */
export function changesOnlyVersions(
  history: History,
  contents: FileContents,
  commit: Commit,
  files: ChangedFile[],
  known: KnownVersions,
): boolean {
  if (!files.every(isEditedText)) return false;
  const raisedTo = versionsSetByCommit(history, commit);
  const versions = raisedTo.length > 0 ? raisedTo : known.versions;
  const anyPlaceCounts = raisedTo.length > 0 && !files.some((file) => isVendorManifest(history, file));
  const isKnownFile = ({ path }: ChangedFile): boolean =>
    isManifestPath(path) || isVersionFile(lastPathPart(path)) || known.versionFiles.includes(path);
  if (!anyPlaceCounts && !files.every(isKnownFile)) return false;

  const onlyGetsVersion = (file: ChangedFile): boolean => {
    const [before, after] = contents.getAll([file.before, file.after]) ?? [];
    if (before === undefined || after === undefined || differOnlyInLineEnds(before, after)) return false;
    if (known.versionFiles.includes(file.path)) return onlyMovesVersions(file.path, before, after, versions);
    if (!anyPlaceCounts) return onlyMovesOwnVersions(file.path, before, after, versions);
    if (!onlyMovesVersions(file.path, before, after, versions)) return false;
    return isManifestPath(file.path) || !changesDownload(before, after);
  };
  // The manifests are read already, and mostly settle it. The other files are asked for together.
  const others = files.filter(({ path }) => !isManifestPath(path));
  return (
    files.every((file) => !isManifestPath(file.path) || onlyGetsVersion(file)) &&
    contents.getAll(others.flatMap(({ before, after }) => [before, after])) !== undefined &&
    others.every(onlyGetsVersion)
  );
}
