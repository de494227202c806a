/** Finds the unreleased commits that are in no package's ledger, and the packages that were removed. */
import type { ChangedFile, Commit } from '../git/log';
import { isManifestPath } from '../manifest/file-names';
import { foldersAbove, lastPathPart, parentFolder } from '../text/folders';
import type { History } from './commits';
import type { FileContents } from './file-contents';
import { commitSubject, versionInSubject } from './messages';
import { oldManifest } from './old-manifests';
import { findRenamedFolder } from './package-changes';
import { changesOnlyVersions, type KnownVersions } from './release-commits';

export interface RemovedPackage {
  name: string;
  /** The commit that deleted its package.xml, or hid it. */
  commit: Commit;
  /** The file that hides it, such as COLCON_IGNORE, if it was not deleted. */
  hiddenBy?: string;
}

/**
 * The folders of the packages among `paths`, as catkin and colcon find them: not inside another package, a hidden
 * folder, or a folder that has one of `ignoreMarkers`.
 */
export function findPackageFolders(paths: string[], ignoreMarkers: string[]): string[] {
  const withManifest = new Set(paths.filter(isManifestPath).map(parentFolder));
  const ignored = new Set(paths.filter((path) => ignoreMarkers.includes(lastPathPart(path))).map(parentFolder));
  const isSkipped = (folder: string): boolean => ignored.has(folder) || lastPathPart(folder).startsWith('.');
  const hidesWhatIsBelow = (folder: string): boolean => isSkipped(folder) || withManifest.has(folder);
  return [...withManifest].filter(
    (folder) => folder === '' || !(isSkipped(folder) || foldersAbove(folder).some(hidesWhatIsBelow)),
  );
}

interface HiddenFolder extends Required<Omit<RemovedPackage, 'name'>> {
  folder: string;
}

/** The folders of the released packages that `unreleased` hid with one of `ignoreMarkers`. `paths` are today's files. */
export function findHiddenPackageFolders(
  unreleased: Commit[],
  paths: string[],
  ignoreMarkers: string[],
): HiddenFolder[] {
  const addedBy = new Map(
    unreleased.flatMap((commit) =>
      commit.files.flatMap(({ path, before }) => (before ? [] : [[path, commit] as const])),
    ),
  );
  const markers = paths.filter((path) => addedBy.has(path) && ignoreMarkers.includes(lastPathPart(path)));
  if (markers.length === 0) return [];
  const olderPaths = paths.filter((path) => !addedBy.has(path));
  return findPackageFolders(olderPaths, ignoreMarkers).flatMap((folder) => {
    const hiddenBy = markers.find((path) => folder !== '' && `${folder}/`.startsWith(`${parentFolder(path)}/`));
    return hiddenBy === undefined ? [] : [{ folder, hiddenBy, commit: addedBy.get(hiddenBy) as Commit }];
  });
}

/** A repository can have a changelog and version files of its own, outside its packages. */
export function isReleaseCommitOutsidePackages(
  history: History,
  contents: FileContents,
  commit: Commit,
  known: KnownVersions,
): boolean {
  const files = commit.files.filter(({ path }) => !/^changelog(?:\.\w+)?$/i.test(lastPathPart(path)));
  if (files.length === 0) return versionInSubject(commitSubject(commit)) !== undefined;
  return changesOnlyVersions(history, contents, commit, files, known);
}

/** The packages at the end of the history. */
export interface PackagesToday {
  names: Set<string>;
  /** Whether a package.xml that `commit` deleted was that of a package, and not test data, for example. */
  wasPackage(commit: Commit, manifest: ChangedFile): boolean;
}

/** The names that `commit` gave to a package.xml, and that none of its package.xml files had before. */
function namesIntroduced(history: History, manifests: ChangedFile[]): string[] {
  const before = new Set(manifests.map((file) => oldManifest(history, file.before)?.name));
  return manifests.flatMap((file) => {
    const name = file.before ? undefined : oldManifest(history, file.after)?.name;
    return name === undefined || before.has(name) ? [] : [name];
  });
}

/**
 * The released packages that `unreleased` removed, newest first. A package that was moved, renamed or put back is not
 * among them, nor is one that was added after the last release.
 */
export function findRemovedPackages(history: History, unreleased: Commit[], today: PackagesToday): RemovedPackage[] {
  const removed = new Map<string, Commit>();
  const neverReleased = new Set<string>();
  for (const commit of [...unreleased].reverse()) {
    const manifests = commit.files.filter(({ path }) => isManifestPath(path));
    const namesAfter = new Set(manifests.map(({ after }) => oldManifest(history, after)?.name));
    let hasRename = false;
    for (const manifest of manifests.filter(({ after }) => !after)) {
      // Offline, a blobless clone may lack the file. The folder mostly has the package's name.
      const name = oldManifest(history, manifest.before)?.name ?? lastPathPart(parentFolder(manifest.path));
      if (namesAfter.has(name) || neverReleased.has(name) || !today.wasPackage(commit, manifest)) continue;
      if (findRenamedFolder(history, commit, manifest) === undefined) removed.set(name, commit);
      else hasRename = true;
    }
    for (const name of hasRename ? [] : namesIntroduced(history, manifests))
      if (!removed.has(name)) neverReleased.add(name);
  }
  const stillGone = [...removed].filter(([name]) => !today.names.has(name));
  return stillGone.map(([name, commit]) => ({ name, commit })).reverse();
}
