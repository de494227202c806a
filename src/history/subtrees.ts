/**
 * `git subtree` merges another repository into a folder. The commits that come in have their paths from that
 * repository's root, so they have to be moved into the folder before they can be given to a package.
 */
import type { ChangedFile, Commit } from '../git/log';
import { mostCommon } from '../text/collections';
import { foldersAbove, pathInFolder } from '../text/folders';
import type { History } from './commits';

interface PossibleSubtreeMerge {
  merge: Commit;
  /** The commit at which the first parents of the merged branch end. All merges of one subtree share it. */
  origin: string;
}

/** The merges whose two parents do not go back to the same first commit. Oldest first. */
export function findPossibleSubtreeMerges({ commits }: History): PossibleSubtreeMerge[] {
  const origins = new Map<string, string>();
  const findOrigin = (id: string): string => origins.get(id) ?? id;
  const found: PossibleSubtreeMerge[] = [];
  for (const commit of [...commits.values()].reverse()) {
    const [first, second] = commit.parents;
    if (first === undefined) continue;
    origins.set(commit.id, findOrigin(first));
    if (second !== undefined && findOrigin(second) !== findOrigin(first))
      found.push({ merge: commit, origin: findOrigin(second) });
  }
  return found;
}

/** Guesses the folder of a subtree. If the merged commits changed `a.c` and the merge changed `vendor/a.c`, it is `vendor`. */
export function guessSubtreeFolder(mergeDiff: ChangedFile[], mergedCommits: Commit[]): string | undefined {
  const broughtPaths = new Set(mergedCommits.flatMap(({ files }) => files.map(({ path }) => path)));
  const unexplained = mergeDiff.filter(({ path }) => !broughtPaths.has(path));
  const folders = unexplained.flatMap(({ path }) =>
    foldersAbove(path).filter((folder) => folder !== '' && broughtPaths.has(path.slice(folder.length + 1))),
  );
  return mostCommon(folders);
}

/** Whether the merge has more of the merged branch's files inside `folder` than where that branch has them. */
export function isMergedIntoFolder(branchPaths: string[], mergePaths: Set<string>, folder: string): boolean {
  const inFolder = branchPaths.filter((path) => mergePaths.has(pathInFolder(folder, path)));
  const inPlace = branchPaths.filter((path) => mergePaths.has(path));
  return inFolder.length > inPlace.length || inFolder.length === branchPaths.length;
}

export function moveIntoFolder(commit: Commit, folder: string): Commit {
  return { ...commit, files: commit.files.map((file) => ({ ...file, path: pathInFolder(folder, file.path) })) };
}
