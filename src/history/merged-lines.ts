/** Compares a file in a merge with the same file in the merge's parents, to find lines that the merge itself wrote or deleted. */
import { matchLines, NO_MATCH } from './line-diff';

/** A text without its indentation, which often changes when a conflict is resolved. */
interface Lines {
  inOrder: string[];
  counts: Map<string, number>;
}

function toLines(text: string): Lines {
  const inOrder = text === '' ? [] : text.split('\n').map((line) => line.trim());
  const counts = new Map<string, number>();
  for (const line of inOrder) counts.set(line, (counts.get(line) ?? 0) + 1);
  return { inOrder, counts };
}

function count({ counts }: Lines, line: string): number {
  return counts.get(line) ?? 0;
}

/** A blank line or a bracket has none, and so never counts as an edit. */
function splitWords(line: string): string[] {
  return line.match(/[\p{L}\p{N}_]+/gu) ?? [];
}

/** The words of the lines that were in conflict: each side has its own version of them, and the merge has neither. */
function wordsInConflict(merged: Lines, sources: Lines[]): Set<string> {
  const present = sources.filter(({ inOrder }) => inOrder.length > 0);
  const isReplaced = (line: string): boolean =>
    count(merged, line) === 0 && present.some((source) => count(source, line) === 0);
  const sides = present.map(({ inOrder }) => inOrder.filter(isReplaced));
  const isConflict = sides.filter(({ length }) => length > 0).length > 1;
  return new Set(isConflict ? sides.flat().flatMap(splitWords) : []);
}

/**
 * Whether the merge has a line that came from none of the sources, and does not just join two conflicting lines. The
 * sources are the file in each parent, and the files that it may have been renamed from.
 */
function addsLine(merged: Lines, sources: Lines[]): boolean {
  const extraLines = [...merged.counts.keys()].filter(
    (line) => sources.every((source) => count(source, line) < count(merged, line)) && splitWords(line).length > 0,
  );
  if (extraLines.length === 0) return false;
  const conflictWords = wordsInConflict(merged, sources);
  const possiblyNew = new Set(extraLines.filter((line) => !splitWords(line).every((word) => conflictWords.has(word))));
  if (possiblyNew.size === 0) return false;
  if ([...possiblyNew].some((line) => sources.every((source) => count(source, line) === 0))) return true;
  // Both sides can have added the same line in different places, so the places have to be compared.
  const matches = sources.map((source) => matchLines(merged.inOrder, source.inOrder));
  return merged.inOrder.some(
    (line, index) => possiblyNew.has(line) && matches.every((each) => each[index] === NO_MATCH),
  );
}

/** Whether the merge lacks a line that all its parents have. */
function removesLine(merged: Lines, parents: Lines[]): boolean {
  return [...(parents[0]?.counts.keys() ?? [])].some(
    (line) => parents.every((parent) => count(parent, line) > count(merged, line)) && splitWords(line).length > 0,
  );
}

/** `renameSources` are the texts that the file may have had under another path. A parent that lacks it has no text. */
export function hasLinesOfItsOwn(mergedText: string, parentTexts: string[], renameSources: string[]): boolean {
  const merged = toLines(mergedText);
  const parents = parentTexts.map(toLines);
  return removesLine(merged, parents) || addsLine(merged, [...parents, ...renameSources.map(toLines)]);
}

/** Whether `result` lacks a line that was added between `before` and `after`, or has one again that was removed. */
export function undoesChange(before: string, after: string, result: string): boolean {
  const [old, changed, now] = [before, after, result].map(toLines) as [Lines, Lines, Lines];
  const isUndone = (line: string): boolean => {
    const growth = count(changed, line) - count(old, line);
    if (growth === 0 || splitWords(line).length === 0) return false;
    return growth > 0 ? count(now, line) <= count(old, line) : count(now, line) >= count(old, line);
  };
  return [...old.counts.keys(), ...changed.counts.keys()].some(isUndone);
}
