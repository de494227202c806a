/** Proves that commits make the same change to a package, or opposite changes. The ids of the files mostly settle it. */
import type { ChangedFile } from '../git/log';
import { groupBy } from '../text/collections';
import type { FileContents } from './file-contents';
import { applyDifference, type Placement } from './line-diff';
import { pathInPackage, type PackageChange } from './package-changes';

/** What one commit did to a package. The paths are from the package's folder, so they stay the same if it moves. */
export type Patch = ChangedFile[];

export function toPatch({ files, folder }: Pick<PackageChange, 'files' | 'folder'>): Patch {
  return files.map((file) => ({ ...file, path: pathInPackage(file.path, folder) }));
}

export function reversePatch(patch: Patch): Patch {
  return patch.map((file) => ({ ...file, before: file.after, after: file.before }));
}

/** Joins the changes to one file where each starts from the result of the last, and drops those that come to nothing. */
function joinSteps(steps: ChangedFile[]): ChangedFile[] {
  const joined: ChangedFile[] = [];
  for (const step of steps) {
    const previous = joined.at(-1);
    const continues = previous !== undefined && previous.after === step.before;
    if (continues) joined.pop();
    const before = continues ? previous.before : step.before;
    if (before !== step.after) joined.push({ ...step, before });
  }
  return joined;
}

/** Several changes to one file, oldest first, and the one change that they are compared with. */
interface FileComparison {
  steps: ChangedFile[];
  other: ChangedFile;
}

/** The files that only their contents can settle. It returns `undefined` if the ids already show a difference. */
function compareByIds(patches: Patch[], otherPatch: Patch): FileComparison[] | undefined {
  const stepsByPath = groupBy(patches.flat(), ({ path }) => path);
  const otherByPath = new Map(otherPatch.map((file) => [file.path, file]));
  const unsettled: FileComparison[] = [];
  for (const path of new Set([...stepsByPath.keys(), ...otherByPath.keys()])) {
    const allSteps = stepsByPath.get(path) ?? [];
    const otherFile = otherByPath.get(path);
    const modeChanges = [...allSteps, otherFile].filter((file) => file?.modeChanged);
    if (modeChanges.length % 2 !== 0) return undefined;

    const steps = joinSteps(allSteps);
    const other = otherFile?.before === otherFile?.after ? undefined : otherFile;
    const last = steps.at(-1);
    if (!last && !other) continue;
    if (!last || !other || !last.after !== !other.after) return undefined;
    if (steps.length === 1 && last.before === other.before) {
      if (last.after !== other.after) return undefined;
    } else if ([other, ...steps].some(({ isSubmodule }) => isSubmodule)) return undefined;
    else unsettled.push({ steps, other });
  }
  return unsettled;
}

function contentIds({ steps, other }: FileComparison): (string | undefined)[] {
  return [other, ...steps].flatMap(({ before, after }) => [before, after]);
}

/** Whether the steps, applied to the file as it was before the other change, give the file as it was after it. */
function matchesByContents(contents: FileContents, comparison: FileComparison, placement: Placement): boolean {
  const [start, expected, ...stepTexts] = contents.getAll(contentIds(comparison)) ?? [];
  let text = start;
  for (let index = 0; index < stepTexts.length && text !== undefined; index += 2)
    text = applyDifference(stepTexts[index] ?? '', stepTexts[index + 1] ?? '', text, placement);
  return text !== undefined && text === expected;
}

/** Whether `patches`, one after the other, do the same as `other`. Unrelated changes to the same files do not matter. */
export function haveSameEffect(contents: FileContents, patches: Patch[], other: Patch): boolean {
  const unsettled = compareByIds(patches, other);
  if (!unsettled || !contents.getAll(unsettled.flatMap(contentIds))) return false;
  return unsettled.every(
    (file) => matchesByContents(contents, file, 'above') || matchesByContents(contents, file, 'below'),
  );
}
