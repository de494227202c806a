/** One round of `--fix`: picks the fixes that can be applied together, and applies them. */
import { bulletWidth } from '../rst/markers';
import { indexAt, type Source } from '../rst/source';
import { pushAll } from '../text/collections';
import { applyEdits, type Edit } from '../text/edit';
import { FIX_STAGES, type Rule } from './rule';
import type { Checker } from './run';

/** Lines by their index, counted from 0, with both ends included. */
export interface LineRange {
  first: number;
  last: number;
}

/** For each line, the first line of its passage: an outer bullet, or unindented text below a blank line, with all that follows it. */
export function passagesOf({ rows }: Source): Int32Array {
  const passages = new Int32Array(rows.length + 1);
  let [start, apart] = [0, true];
  rows.forEach((row, index) => {
    if (row.charCodeAt(0) > 32 && (apart || bulletWidth(row) > 0)) start = index;
    passages[index] = start;
    apart = row.trim() === '';
  });
  return passages.fill(start, rows.length);
}

export function linesOfEdit({ starts }: Source, { start, end }: Edit): LineRange {
  const first = indexAt(starts, start);
  return { first, last: end < (starts[first + 1] ?? Infinity) ? first : indexAt(starts, end) };
}

interface Mend {
  edits: Edit[];
  start: number;
  end: number;
}

function mendsOf(rule: Rule, check: Checker, { text }: Source): Mend[] {
  const mends: Mend[] = [];
  new Set(check(rule).map(({ fix }) => fix)).forEach((edits) => {
    if (!edits?.some((edit) => text.slice(edit.start, edit.end) !== edit.text)) return;
    const start = edits.reduce((least, edit) => Math.min(least, edit.start), Infinity);
    mends.push({ edits, start, end: edits.reduce((most, edit) => Math.max(most, edit.end), 0) });
  });
  return mends.sort((a, b) => a.start - b.start);
}

/**
 * The edits of the first stage that has any, in the order of the text. A fix can change how its passage reads, so
 * each passage takes the fixes of one rule only, and the others get their turn in a later round.
 */
export function nextEdits(
  source: Source,
  check: Checker,
  isHeld: (lines: LineRange) => boolean,
  rules: readonly Rule[],
): Edit[] {
  const chosen: Edit[] = [];
  let passages: Int32Array | undefined;
  const claims = new Map<number, Rule>();
  for (const stage of FIX_STAGES) {
    for (const rule of rules.filter(({ fix }) => fix?.stage === stage)) {
      let reached = -1;
      for (const { edits, start, end } of mendsOf(rule, check, source)) {
        if (start <= reached || edits.some((edit) => isHeld(linesOfEdit(source, edit)))) continue;
        passages ??= passagesOf(source);
        // An edit at the very start of a passage is about the gap above it, which the passage before can close.
        const { first, last } = linesOfEdit(source, { start: Math.max(start - 1, 0), end, text: '' });
        const own = passages.subarray(first, last + 1);
        if (own.some((passage) => (claims.get(passage) ?? rule) !== rule)) continue;
        own.forEach((passage) => claims.set(passage, rule));
        pushAll(chosen, edits);
        reached = end;
      }
    }
    if (chosen.length > 0) break;
  }
  return chosen.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** A text after some fixes. */
export interface Mended {
  text: string;
  /** For each of its lines, the index of the line of the original that it comes from. */
  origins: number[];
}

/** Applies edits that are in the order of the text, and keeps track of where each line comes from. */
export function applyRound(source: Source, origins: number[], edits: Edit[]): Mended {
  const moved: number[] = [];
  const originOf = (line: number): number => origins[Math.min(line, origins.length - 1)] ?? 0;
  let next = 0;
  for (const edit of edits) {
    const { first, last } = linesOfEdit(source, edit);
    while (next <= first) moved.push(originOf(next++));
    const breaks = edit.text.match(/\r\n?|\n/g)?.length ?? 0;
    for (let added = 1; added <= breaks; added++) moved.push(originOf(Math.min(first + added, last)));
    next = last + 1;
  }
  while (next < origins.length) moved.push(originOf(next++));
  return { text: applyEdits(source.text, edits), origins: moved };
}
