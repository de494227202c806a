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

/**
 * For each line, the first line of its passage. A passage starts at an unindented bullet, or at unindented text below
 * a blank line, and runs to the start of the next one.
 */
export function passageStarts({ rows }: Source): Int32Array {
  const passages = new Int32Array(rows.length + 1);
  let start = 0;
  let isBelowBlankLine = true;
  rows.forEach((row, index) => {
    const isUnindented = row.charCodeAt(0) > 32;
    if (isUnindented && (isBelowBlankLine || bulletWidth(row) > 0)) start = index;
    passages[index] = start;
    isBelowBlankLine = row.trim() === '';
  });
  return passages.fill(start, rows.length);
}

export function editedLines({ starts }: Source, { start, end }: Edit): LineRange {
  const first = indexAt(starts, start);
  return { first, last: end < (starts[first + 1] ?? Infinity) ? first : indexAt(starts, end) };
}

/** The edits that correct one violation, and the offsets between which they lie. */
interface Fix {
  edits: Edit[];
  start: number;
  end: number;
}

/** The fixes of one rule that change the text, in the order of the text. */
function collectFixes(rule: Rule, check: Checker, { text }: Source): Fix[] {
  const fixes: Fix[] = [];
  // Several violations can share one fix.
  const distinctFixes = new Set(check(rule).map(({ fix }) => fix));
  distinctFixes.forEach((edits) => {
    if (!edits?.some((edit) => text.slice(edit.start, edit.end) !== edit.text)) return;
    const start = edits.reduce((least, edit) => Math.min(least, edit.start), Infinity);
    const end = edits.reduce((most, edit) => Math.max(most, edit.end), 0);
    fixes.push({ edits, start, end });
  });
  return fixes.sort((a, b) => a.start - b.start);
}

type IsFrozen = (lines: LineRange) => boolean;

/**
 * A fix can change how RST reads its passage. So each passage gets the fixes of one rule only, and the fixes of other
 * rules wait for a later round.
 */
function chooseCompatibleEdits(source: Source, check: Checker, isFrozen: IsFrozen, rules: Rule[]): Edit[] {
  const chosen: Edit[] = [];
  let passages: Int32Array | undefined;
  const ruleByPassage = new Map<number, Rule>();
  for (const rule of rules) {
    let previousEnd = -1;
    for (const { edits, start, end } of collectFixes(rule, check, source)) {
      if (start <= previousEnd || edits.some((edit) => isFrozen(editedLines(source, edit)))) continue;
      passages ??= passageStarts(source);
      // An edit at the very start of a passage depends on the gap above it. A fix in the previous passage can close
      // that gap, so the range starts one character earlier.
      const { first, last } = editedLines(source, { start: Math.max(start - 1, 0), end, text: '' });
      const affected = passages.subarray(first, last + 1);
      if (affected.some((passage) => (ruleByPassage.get(passage) ?? rule) !== rule)) continue;
      affected.forEach((passage) => ruleByPassage.set(passage, rule));
      pushAll(chosen, edits);
      previousEnd = end;
    }
  }
  return chosen.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** The edits of the first stage that has any, in the order of the text. */
export function chooseNextEdits(source: Source, check: Checker, isFrozen: IsFrozen, rules: readonly Rule[]): Edit[] {
  for (const stage of FIX_STAGES) {
    const stageRules = rules.filter(({ fix }) => fix?.stage === stage);
    const edits = chooseCompatibleEdits(source, check, isFrozen, stageRules);
    if (edits.length > 0) return edits;
  }
  return [];
}

interface EditedText {
  text: string;
  /** For each of its lines, the index of the line of the original that it comes from. */
  origins: number[];
}

/** Applies edits that are in the order of the text, and keeps track of where each line comes from. */
export function applyRound(source: Source, origins: number[], edits: Edit[]): EditedText {
  const newOrigins: number[] = [];
  const originalLine = (line: number): number => origins[Math.min(line, origins.length - 1)] ?? 0;
  let next = 0;
  for (const edit of edits) {
    const { first, last } = editedLines(source, edit);
    while (next <= first) newOrigins.push(originalLine(next++));
    const lineBreaks = edit.text.match(/\r\n?|\n/g)?.length ?? 0;
    for (let added = 1; added <= lineBreaks; added++) newOrigins.push(originalLine(Math.min(first + added, last)));
    next = last + 1;
  }
  while (next < origins.length) newOrigins.push(originalLine(next++));
  return { text: applyEdits(source.text, edits), origins: newOrigins };
}
