/**
 * The ledger has to balance: each difference between the last release and HEAD comes from a commit in it. A merge
 * mostly adds nothing to the commits that it brings. This file finds the merges that do, so that they get a line too.
 */
import type { MergedFile } from '../git/diffs';
import type { ChangedFile, Commit } from '../git/log';
import { isManifestPath } from '../manifest/file-names';
import { lastPathPart } from '../text/folders';
import type { Coverage } from './coverage';
import type { FileContents } from './file-contents';
import type { Graph } from './graph';
import { hasLinesOfItsOwn } from './merged-lines';
import { filesInFolder, pathInPackage, type PackageChange, type PackageHistory } from './package-changes';
import { findCreation } from './releases';

/** A package, as far as the balance needs it. */
export interface PackageToBalance {
  folder: string;
  /** The folders that it has and had. */
  folders: string[];
  changes: PackageHistory;
  coverage: Coverage;
}

/** Those of `merges` that no release of the package covers, and that are not older than the package. */
export function findUnreleasedMerges(graph: Graph, merges: Commit[], pkg: PackageToBalance): Commit[] {
  const creation = findCreation(pkg.changes)?.commit.id;
  const limit = creation === undefined ? Infinity : graph.position(creation);
  return merges.filter(({ id }) => graph.position(id) < limit && !pkg.coverage.findRelease(id));
}

/** Whether a parent may have had this file under another path. */
export function mayBeRenamed({ after, inParents }: MergedFile): boolean {
  return after !== undefined && inParents.includes(undefined);
}

const MOST_RENAME_SOURCES = 20;

/** The contents that a renamed file can have come from. `changed` has the files that differ between a parent and the merge. */
function findRenameSources(file: MergedFile, changed: ChangedFile[]): string[] {
  if (!mayBeRenamed(file)) return [];
  const deleted = changed.filter(({ after }) => after === undefined);
  const identical = deleted.filter(({ before }) => before === file.after);
  // A subtree's README.md does not show as deleted if this repository has one too.
  const inSubtree = changed.filter(({ path, before }) => before && file.path.endsWith(`/${path}`));
  const sameName = deleted.filter(({ path }) => lastPathPart(path) === lastPathPart(file.path));
  const best = [identical, inSubtree, sameName].find(({ length }) => length > 0) ?? deleted;
  return best.slice(0, MOST_RENAME_SOURCES).flatMap(({ before, isSubmodule }) => (isSubmodule ? [] : (before ?? [])));
}

/** Whether a merge did more to a file than to combine its parents' lines. If the contents are not known, it may have. */
export function isEditedByMerge(contents: FileContents, file: MergedFile, changed: ChangedFile[]): boolean {
  const { path, after, inParents } = file;
  if (after === undefined || file.modeChanged || file.isSubmodule) return true;
  const isInNoParent = inParents.every((id) => id === undefined);
  // The merge adds the package to the repository, as `git subtree add` does.
  if (isInNoParent && isManifestPath(path)) return true;
  const renameSources = findRenameSources(file, changed);
  if ([...inParents, ...renameSources].includes(after)) return false;
  if (isInNoParent && renameSources.length === 0) return true;

  const texts = contents.getAll([after, ...inParents, ...renameSources]);
  if (!texts) return true;
  const [merged = '', ...sources] = texts;
  return hasLinesOfItsOwn(merged, sources.slice(0, inParents.length), sources.slice(inParents.length));
}

/** What the `edited` files of a merge mean for one package, or `undefined` if none of them is in it. */
export function toMergeChange(
  graph: Graph,
  pkg: PackageToBalance,
  merge: Commit,
  edited: ChangedFile[],
): PackageChange | undefined {
  // After a move, another package can take the old folder.
  const isInUse = (folder: string): boolean =>
    folder === pkg.folder ||
    pkg.changes.some(
      ({ commit, folder: used }) => used === folder && graph.position(commit.id) < graph.position(merge.id),
    );
  const folder = pkg.folders.find((each) => filesInFolder(edited, each).length > 0 && isInUse(each));
  return folder === undefined ? undefined : { commit: merge, folder, files: filesInFolder(edited, folder) };
}

/** Adds the changes of merges to a package's history. It stays newest first, with one change for each commit. */
export function addMergeChanges(graph: Graph, changes: PackageHistory, added: PackageChange[]): PackageHistory {
  if (added.length === 0) return changes;
  const byCommit = new Map(changes.map((change) => [change.commit, change]));
  for (const change of added) {
    const files = [...(byCommit.get(change.commit)?.files ?? []), ...change.files];
    byCommit.set(change.commit, { ...change, files });
  }
  return [...byCommit.values()].sort(graph.byNewestCommit);
}

/** The changes that the package's last release does not contain, newest first. */
export function listChangesSinceRelease(graph: Graph, { changes, coverage }: PackageToBalance): PackageHistory {
  const released = graph.ancestorsOf(coverage.last ? [coverage.last.commit] : []);
  return changes.filter(({ commit }) => !released.has(commit.id));
}

/** Of the files that differ between the last release and HEAD: those of the package that no commit since then changed. */
export function findUnexplainedFiles(graph: Graph, pkg: PackageToBalance, differing: ChangedFile[]): ChangedFile[] {
  const files = filesInFolder(differing, pkg.folder);
  if (files.length === 0) return [];
  const changesSince = listChangesSinceRelease(graph, pkg);
  const explained = new Set(
    changesSince.flatMap((change) => change.files.map(({ path }) => pathInPackage(path, change.folder))),
  );
  return files.filter(({ path }) => !explained.has(pathInPackage(path, pkg.folder)));
}

/** What a merge changed, compared with one of its parents. */
export interface MergeDiff {
  merge: Commit;
  parent: string;
  fileByPath: Map<string, ChangedFile>;
}

/**
 * The merges that caused the `unexplained` differences, for example by taking the old file of a branch in place of the
 * released one. For each file, that is the first merge after the release to give it the content that it has today.
 */
export function blameMerges(
  graph: Graph,
  { folder, coverage }: PackageToBalance,
  unexplained: ChangedFile[],
  diffsNewestFirst: MergeDiff[],
): PackageChange[] {
  const release = coverage.last?.commit;
  if (release === undefined) return [];
  const afterRelease = diffsNewestFirst.filter(({ parent }) => parent === release || graph.isAncestor(release, parent));
  return unexplained.flatMap((file) => {
    const cause = afterRelease.findLast(
      ({ fileByPath }) => fileByPath.has(file.path) && fileByPath.get(file.path)?.after === file.after,
    );
    return cause ? [{ commit: cause.merge, folder, files: [file] }] : [];
  });
}
