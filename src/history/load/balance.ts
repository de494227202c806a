/** Reads what the unreleased merges changed, and adds those that make edits of their own to each package's history. */
import { readDiffs, readMergedFiles, type MergedFile } from '../../git/diffs';
import type { ChangedFile, Commit } from '../../git/log';
import { groupBy } from '../../text/collections';
import {
  addMergeChanges,
  blameMerges,
  findUnexplainedFiles,
  findUnreleasedMerges,
  isEditedByMerge,
  mayBeRenamed,
  toMergeChange,
  type MergeDiff,
  type PackageToBalance,
} from '../balance';
import type { Evidence } from '../commit-states';
import { filesInFolder, type PackageHistory } from '../package-changes';
import { mapWithFileContents } from './file-contents';
import type { Repository } from './repository';

/** Past this many folders, a command line could get too long, so git is asked for all files. */
const MOST_FOLDERS = 100;

export function readDiffsToParents(root: string, merges: Commit[], folders: string[] = []): MergeDiff[] {
  const pairs = merges.flatMap((merge) => merge.parents.map((parent) => ({ merge, from: parent, to: merge.id })));
  const diffs = readDiffs(root, pairs, folders.length > MOST_FOLDERS ? [] : folders);
  return pairs.map(({ merge, from }, index) => ({
    merge,
    parent: from,
    fileByPath: new Map(diffs[index]?.map((file) => [file.path, file])),
  }));
}

/** For each merge that has any: the files of packages that it edited itself. */
function readFilesEditedByMerges(
  repository: Repository,
  { contents }: Evidence,
  merges: Commit[],
  isInPackage: (file: MergedFile) => boolean,
): Map<Commit, ChangedFile[]> {
  const mergedFiles = readMergedFiles(
    repository.root,
    merges.map(({ id }) => id),
  );
  const candidates = merges.flatMap((merge, index) =>
    (mergedFiles[index] ?? []).filter(isInPackage).map((file) => ({ merge, file })),
  );
  const withRenames = new Set(candidates.filter(({ file }) => mayBeRenamed(file)).map(({ merge }) => merge));
  const changedByMerge = new Map<Commit, ChangedFile[]>();
  for (const { merge, fileByPath } of readDiffsToParents(repository.root, [...withRenames]))
    changedByMerge.set(merge, [...(changedByMerge.get(merge) ?? []), ...fileByPath.values()]);
  const isEdited = mapWithFileContents(repository, contents, candidates, ({ merge, file }) =>
    isEditedByMerge(contents, file, changedByMerge.get(merge) ?? []),
  );
  const edited = candidates.filter((_, index) => isEdited[index]);
  const byMerge = [...groupBy(edited, ({ merge }) => merge)];
  return new Map(byMerge.map(([merge, edits]) => [merge, edits.map(({ file }) => file)]));
}

/** Adds the merges that wrote or removed lines themselves. */
function addEditingMerges(
  repository: Repository,
  evidence: Evidence,
  packages: PackageToBalance[],
  mergesByPackage: Commit[][],
): PackageToBalance[] {
  const folders = [...new Set(packages.flatMap((pkg) => pkg.folders))];
  const isInPackage = (file: MergedFile): boolean => folders.some((folder) => filesInFolder([file], folder).length > 0);
  const edited = readFilesEditedByMerges(repository, evidence, [...new Set(mergesByPackage.flat())], isInPackage);
  return packages.map((pkg, index) => {
    const added = (mergesByPackage[index] ?? []).flatMap(
      (merge) => toMergeChange(evidence.graph, pkg, merge, edited.get(merge) ?? []) ?? [],
    );
    return { ...pkg, changes: addMergeChanges(evidence.graph, pkg.changes, added) };
  });
}

/** Compares each package with its last release, and adds the merges that explain what no commit does. */
function addUnexplainedMerges(
  { root }: Repository,
  { graph }: Evidence,
  packages: PackageToBalance[],
  mergesByPackage: Commit[][],
): PackageHistory[] {
  const withMerges = packages.filter((_, index) => mergesByPackage[index]?.length);
  const lastReleases = new Set(withMerges.flatMap(({ coverage }) => coverage.last?.commit ?? []));
  // A release on another branch differs from HEAD by that branch's commits, and the clone may not even have it.
  const releases = [...lastReleases].filter((id) => graph.isReachedRelease(id));
  const diffs = readDiffs(
    root,
    releases.map((from) => ({ from, to: graph.head })),
  );
  const unexplained = packages.map((pkg) =>
    findUnexplainedFiles(graph, pkg, diffs[releases.indexOf(pkg.coverage.last?.commit ?? '')] ?? []),
  );
  const isUnbalanced = (_: unknown, index: number): boolean => !!unexplained[index]?.length;
  const suspects = [...new Set(mergesByPackage.filter(isUnbalanced).flat())];
  suspects.sort((a, b) => graph.position(a.id) - graph.position(b.id));
  const folders = packages.filter(isUnbalanced).map(({ folder }) => folder);
  const mergeDiffs = readDiffsToParents(root, suspects, folders);
  return packages.map((pkg, index) =>
    addMergeChanges(graph, pkg.changes, blameMerges(graph, pkg, unexplained[index] ?? [], mergeDiffs)),
  );
}

/** The history of each package, with the unreleased merges that change more than their commits do. */
export function readBalancedHistories(
  repository: Repository,
  evidence: Evidence,
  packages: PackageToBalance[],
): PackageHistory[] {
  const { graph } = evidence;
  const merges = [...graph.history.commits.values()].filter(
    ({ id, parents }) => parents.length > 1 && graph.reached.has(id),
  );
  const mergesByPackage = packages.map((pkg) => findUnreleasedMerges(graph, merges, pkg));
  if (mergesByPackage.every(({ length }) => length === 0)) return packages.map(({ changes }) => changes);
  const withEdits = addEditingMerges(repository, evidence, packages, mergesByPackage);
  return addUnexplainedMerges(repository, evidence, withEdits, mergesByPackage);
}
