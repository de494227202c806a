/** Compares the lines of two texts, and applies the difference to a third. */
import type * as Diff from 'diff';

/** Past this many moved lines the shortest diff takes too long to find. The lines in question then count as changed. */
const MOST_EDITS = 1000;
export const NO_MATCH = -1;

/** For each line of `a`: the index of the same line in `b`, or `NO_MATCH` if a diff would show it as removed. */
export function matchLines(a: string[], b: string[]): number[] {
  const { diffArrays } = require('diff') as typeof Diff;
  // A line that only one text has cannot match. Without those, there is mostly nothing left to search for.
  const indexesOfShared = (lines: string[], other: Set<string>): number[] =>
    [...lines.keys()].filter((index) => other.has(lines[index] ?? ''));
  const sharedInA = indexesOfShared(a, new Set(b));
  const sharedInB = indexesOfShared(b, new Set(a));
  const parts = diffArrays(
    sharedInA.map((index) => a[index]),
    sharedInB.map((index) => b[index]),
    { maxEditLength: MOST_EDITS },
  );
  const matches = a.map(() => NO_MATCH);
  let nextInA = 0;
  let nextInB = 0;
  for (const { added, removed, count } of parts ?? []) {
    for (let offset = 0; offset < count && !added && !removed; offset++)
      matches[sharedInA[nextInA + offset] ?? 0] = sharedInB[nextInB + offset] ?? NO_MATCH;
    if (!added) nextInA += count;
    if (!removed) nextInB += count;
  }
  return matches;
}

/** The old lines from `start` up to `end` are replaced by `lines`. */
interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

function findHunks(before: string[], after: string[]): Hunk[] {
  const hunks: Hunk[] = [];
  let start = 0;
  let startInAfter = 0;
  // The ends of the two texts match each other, which closes the last hunk.
  for (const [index, match] of [...matchLines(before, after), after.length].entries()) {
    if (match === NO_MATCH) continue;
    if (index > start || match > startInAfter)
      hunks.push({ start, end: index, lines: after.slice(startInAfter, match) });
    start = index + 1;
    startInAfter = match + 1;
  }
  return hunks;
}

/** Where `text` has other new lines at the place of an insertion, the insertion can go above them or below them. */
export type Placement = 'above' | 'below';

/** The index in the text before which a hunk's lines go. `inText` maps the old lines to the text's, as `matchLines` does. */
function findPlace({ start, end }: Hunk, inText: number[], textLength: number, placement: Placement): number {
  if (end > start) return inText[start] ?? NO_MATCH;
  const previous = inText[start - 1];
  const afterPrevious = previous === NO_MATCH ? NO_MATCH : (previous ?? -1) + 1;
  const beforeNext = inText[start] ?? textLength;
  const places = placement === 'above' ? [afterPrevious, beforeNext] : [beforeNext, afterPrevious];
  return places.find((place) => place !== NO_MATCH) ?? NO_MATCH;
}

/** Makes the change from `before` to `after` in `text`, like a cherry-pick. On a conflict it returns `undefined`. */
export function applyDifference(before: string, after: string, text: string, placement: Placement): string | undefined {
  if (text === before) return after;
  const oldLines = before.split('\n');
  const lines = text.split('\n');
  const inText = matchLines(oldLines, lines);
  const removed = new Set<number>();
  const inserted = new Map<number, string[]>();
  for (const hunk of findHunks(oldLines, after.split('\n'))) {
    for (const index of inText.slice(hunk.start, hunk.end)) removed.add(index);
    const place = findPlace(hunk, inText, lines.length, placement);
    if (place === NO_MATCH || removed.has(NO_MATCH)) return undefined;
    inserted.set(place, (inserted.get(place) ?? []).concat(hunk.lines));
  }
  const edited = lines.flatMap((line, index) => (inserted.get(index) ?? []).concat(removed.has(index) ? [] : [line]));
  return edited.concat(inserted.get(lines.length) ?? []).join('\n');
}
