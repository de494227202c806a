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
import { blameOverwritingMerge, findOverwrittenFiles } from '../overwritten';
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

/** A file that a merge has in another form than any of its parents. */
interface FileOfMerge {
  merge: Commit;
  file: MergedFile;
}

function readMergedPackageFiles(root: string, merges: Commit[], packages: PackageToBalance[]): FileOfMerge[] {
  const folders = [...new Set(packages.flatMap((pkg) => pkg.folders))];
  const isInPackage = (file: MergedFile): boolean => folders.some((folder) => filesInFolder([file], folder).length > 0);
  const ids = merges.map(({ id }) => id);
  const mergedFiles = readMergedFiles(root, ids);
  return merges.flatMap((merge, index) =>
    (mergedFiles[index] ?? []).filter(isInPackage).map((file) => ({ merge, file })),
  );
}

/**
 * A file that a parent lacks may have had another name there. To find that name, this reads all files that differ
 * between such a merge and its parents.
 */
function readPossibleRenames(root: string, candidates: FileOfMerge[]): Map<Commit, ChangedFile[]> {
  const merges = new Set(candidates.filter(({ file }) => mayBeRenamed(file)).map(({ merge }) => merge));
  const filesByMerge = new Map<Commit, ChangedFile[]>();
  for (const { merge, fileByPath } of readDiffsToParents(root, [...merges]))
    filesByMerge.set(merge, [...(filesByMerge.get(merge) ?? []), ...fileByPath.values()]);
  return filesByMerge;
}

/** Keeps the files that a merge edited itself, for example by writing a line that no parent has. They are grouped by merge. */
function readFilesEditedByMerges(
  repository: Repository,
  { contents }: Evidence,
  candidates: FileOfMerge[],
): Map<Commit, ChangedFile[]> {
  const possibleRenames = readPossibleRenames(repository.root, candidates);
  const edited = mapWithFileContents(repository, contents, candidates, (candidate) =>
    isEditedByMerge(contents, candidate.file, possibleRenames.get(candidate.merge) ?? []) ? [candidate] : [],
  ).flat();
  const byMerge = [...groupBy(edited, ({ merge }) => merge)];
  return new Map(byMerge.map(([merge, edits]) => [merge, edits.map(({ file }) => file)]));
}

interface UnreleasedMerges {
  /** In the order of the packages. */
  mergesByPackage: Commit[][];
  mergedFiles: FileOfMerge[];
}

/** Adds the merges that wrote or removed lines themselves. */
function addEditingMerges(
  repository: Repository,
  evidence: Evidence,
  packages: PackageToBalance[],
  { mergesByPackage, mergedFiles }: UnreleasedMerges,
): PackageToBalance[] {
  const edited = readFilesEditedByMerges(repository, evidence, mergedFiles);
  return packages.map((pkg, index) => {
    const added = (mergesByPackage[index] ?? []).flatMap(
      (merge) => toMergeChange(evidence.graph, pkg, merge, edited.get(merge) ?? []) ?? [],
    );
    return { ...pkg, changes: addMergeChanges(evidence.graph, pkg.changes, added) };
  });
}

/** Compares each package with its last release, and adds the merges that explain what no commit does. */
function addUnexplainedMerges(
  repository: Repository,
  { graph, contents }: Evidence,
  packages: PackageToBalance[],
  { mergesByPackage, mergedFiles }: UnreleasedMerges,
): PackageHistory[] {
  const { root } = repository;
  const withMerges = packages.filter((_, index) => mergesByPackage[index]?.length);
  const lastReleases = new Set(withMerges.flatMap(({ coverage }) => coverage.last?.commit ?? []));
  // A release on another branch differs from HEAD by that branch's commits, and the clone may not even have it.
  const releases = [...lastReleases].filter((id) => graph.isReachedRelease(id));
  const diffs = readDiffs(
    root,
    releases.map((from) => ({ from, to: graph.head })),
  );
  const steps = mergedFiles.flatMap(({ file }) => file.inParents.map((before) => ({ ...file, before })));
  const mergeSteps = groupBy(steps, ({ path }) => path);
  const gaps = packages.map((pkg) => {
    const { last } = pkg.coverage;
    const differing = (last && diffs[releases.indexOf(last.commit)]) ?? [];
    const overwritten = findOverwrittenFiles(graph, pkg, differing, mergeSteps);
    return { pkg, overwritten, unexplained: findUnexplainedFiles(graph, pkg, differing) };
  });

  const isUnbalanced = (_: unknown, index: number): boolean =>
    !!(gaps[index]?.unexplained.length || gaps[index]?.overwritten.length);
  const suspects = graph.sortNewestFirst(mergesByPackage.filter(isUnbalanced).flat());
  const folders = packages.filter(isUnbalanced).map(({ folder }) => folder);
  const mergeDiffs = readDiffsToParents(root, suspects, folders);
  return mapWithFileContents(repository, contents, gaps, ({ pkg, overwritten, unexplained }) => {
    const overwriting = overwritten.flatMap((file) => blameOverwritingMerge(contents, pkg, file, mergeDiffs) ?? []);
    return addMergeChanges(graph, pkg.changes, [...blameMerges(graph, pkg, unexplained, mergeDiffs), ...overwriting]);
  });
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
  const mergedFiles = readMergedPackageFiles(repository.root, [...new Set(mergesByPackage.flat())], packages);
  const unreleased = { mergesByPackage, mergedFiles };
  const withEdits = addEditingMerges(repository, evidence, packages, unreleased);
  return addUnexplainedMerges(repository, evidence, withEdits, unreleased);
}
