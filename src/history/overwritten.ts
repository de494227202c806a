/**
 * A merge can take a branch's file whole, as `git checkout --theirs` does in a conflict. If the branch is older than the
 * last release, that undoes what the release changed in the file. The branch's commits do not show this.
 */
import type { ChangedFile } from '../git/log';
import { groupBy } from '../text/collections';
import { listChangesSinceRelease, type MergeDiff, type PackageToBalance } from './balance';
import type { FileContents } from './file-contents';
import type { Graph } from './graph';
import { undoesChange } from './merged-lines';
import { filesInFolder, pathInPackage, type PackageChange } from './package-changes';

/** A file that commits have changed since the release, but whose content today does not descend from the released one. */
export interface OverwrittenFile {
  /** From the release to HEAD. */
  file: ChangedFile;
  /** The ids of the released content, and of all that was made from it. */
  fromRelease: Set<string | undefined>;
  /** The id of the content that the branch started from. */
  branchStart: string | undefined;
}

function followSteps(start: string | undefined, steps: ChangedFile[]): Set<string | undefined> {
  const stepsByStart = groupBy(steps, ({ before }) => before);
  const reached = new Set([start]);
  for (const id of reached) for (const { after } of stepsByStart.get(id) ?? []) reached.add(after);
  return reached;
}

/**
 * `differing` has the files that differ between the last release and HEAD. `mergeSteps` has, by path, how merges got from
 * each parent's file to one that they combined line by line.
 */
export function findOverwrittenFiles(
  graph: Graph,
  pkg: PackageToBalance,
  differing: ChangedFile[],
  mergeSteps: Map<string, ChangedFile[]>,
): OverwrittenFile[] {
  const edited = filesInFolder(differing, pkg.folder).filter(({ before, after }) => before && after);
  if (edited.length === 0) return [];
  const stepsNewestFirst = listChangesSinceRelease(graph, pkg).flatMap(({ files, folder }) =>
    files.map((file) => ({ ...file, path: pathInPackage(file.path, folder) })),
  );
  const stepsByPath = groupBy(stepsNewestFirst, ({ path }) => path);
  return edited.flatMap((file) => {
    const steps = stepsByPath.get(pathInPackage(file.path, pkg.folder)) ?? [];
    const fromRelease = followSteps(file.before, [...steps, ...(mergeSteps.get(file.path) ?? [])]);
    const firstOnBranch = steps.findLast(({ before }) => !fromRelease.has(before));
    if (!firstOnBranch || fromRelease.has(file.after)) return [];
    return [{ file, fromRelease, branchStart: firstOnBranch.before }];
  });
}

/** The oldest merge that replaced the released file with the branch's, unless that has the released changes too. */
export function blameOverwritingMerge(
  contents: FileContents,
  { folder }: PackageToBalance,
  { file, fromRelease, branchStart }: OverwrittenFile,
  diffsNewestFirst: MergeDiff[],
): PackageChange | undefined {
  const cause = diffsNewestFirst.findLast(({ fileByPath }) => {
    const step = fileByPath.get(file.path);
    return step !== undefined && fromRelease.has(step.before) && !fromRelease.has(step.after);
  });
  const step = cause?.fileByPath.get(file.path);
  if (!cause || !step) return undefined;
  const texts =
    file.isSubmodule || step.isSubmodule ? undefined : contents.getAll([branchStart, file.before, step.after]);
  const isUndone = !texts || undoesChange(...(texts as [string, string, string]));
  return isUndone ? { commit: cause.merge, folder, files: [step] } : undefined;
}
