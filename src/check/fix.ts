import { readLayout } from '../changelog/layout';
import type { Manifest } from '../manifest/model';
import { entryOf, mapSome } from '../text/collections';
import { MAX_FILE_BYTES } from '../text/limits';
import { contextOf } from './context';
import type { RuleSettings } from './finding';
import { baselineOf, Comparison, suspectsAround, type Baseline, type Checked, type Suspects } from './fix-harm';
import { applyRound, linesOfEdit, nextEdits, type LineRange } from './fix-round';
import { RULES } from './registry';
import type { ChangelogContext, Rule } from './rule';
import { checkerOf, type Checker } from './run';

/** More rounds than nested faults need. A passage that is still changing then is left as it was. */
const MOST_ROUNDS = 24;

/** How often the fixes are tried again without those that did harm. */
const MOST_ATTEMPTS = 12;

interface Job {
  text: string;
  settings: RuleSettings;
  manifest: Manifest | undefined;
  rules: readonly Rule[];
}

interface Reading {
  context: ChangelogContext;
  check: Checker;
}

function read(text: string, { settings, manifest }: Job): Reading {
  const context = contextOf(readLayout(text), { manifest, now: Infinity });
  const check = checkerOf(context);
  return { context, check: (rule) => (settings[rule.id] === 'off' ? [] : check(rule)) };
}

function withErrors({ context, check }: Reading, { settings, rules }: Job): Checked {
  const errors = rules
    .filter(({ id, severity }) => (settings[id] ?? severity) === 'error')
    .flatMap((rule) => check(rule).map(({ line }) => ({ rule: rule.id, line: line - 1 })));
  return { context, errors };
}

function mustStay({ context }: Reading, { rules }: Job): boolean {
  const { faults, traps } = context.layout.document;
  if (faults.concat(traps).some(({ unlisted }) => unlisted)) return true;
  return rules.some((rule) => rule.stopsFixes && checkerOf(context)(rule).length > 0);
}

interface Attempt {
  text: string;
  /** Marks the lines of the original that were changed. */
  edited: Uint8Array;
  harms: Suspects[];
}

/** Applies fixes round by round until none is left, but none to the lines of the original that are `held`. */
function attempt(start: Reading, base: Baseline, held: Uint8Array, job: Job): Attempt {
  const edited = new Uint8Array(held.length);
  let origins = Array.from(held.keys());
  const inOriginal = ({ first, last }: LineRange): [number, number] => [origins[first] ?? 0, (origins[last] ?? 0) + 1];
  const isHeld = (lines: LineRange): boolean => held.subarray(...inOriginal(lines)).includes(1);
  let current = start;
  for (let round = 1; ; round++) {
    const { source } = current.context;
    const { text } = source;
    const edits = nextEdits(source, current.check, isHeld, job.rules);
    if (edits.length === 0) {
      const harms = round === 1 ? [] : new Comparison(base, withErrors(current, job), origins, edited).harms();
      return { text, edited, harms };
    }
    const lines = edits.map((edit) => inOriginal(linesOfEdit(source, edit)));
    lines.forEach((range) => edited.fill(1, ...range));
    if (round > MOST_ROUNDS)
      return {
        text,
        edited,
        harms: suspectsAround(
          base,
          lines.map(([first]) => first),
        ),
      };
    const mended = applyRound(source, origins, edits);
    origins = mended.origins;
    current = read(mended.text, job);
  }
}

/** Holds, for each harm, the narrowest of its suspects in which anything was changed. */
function holdSuspects({ edited, harms }: Attempt, held: Uint8Array): void {
  const changed = new Map<LineRange, boolean>();
  const blame = (range: LineRange): boolean =>
    entryOf(changed, range, () => {
      const guilty = edited.subarray(range.first, range.last + 1).includes(1);
      if (guilty) held.fill(1, range.first, range.last + 1);
      return guilty;
    });
  // A harm with no change near it may be the echo of another, so wider ranges wait while narrower ones are to blame.
  for (let width = 0; width < 3; width++) {
    if (mapSome(harms, (suspects) => suspects[width]).filter(blame).length > 0) return;
  }
}

/** `whole` is false if it made some fixes and held back others. */
function fixOnce(job: Job): { text: string; whole: boolean } {
  const unchanged = { text: job.text, whole: true };
  const start = read(job.text, job);
  if (mustStay(start, job) || nextEdits(start.context.source, start.check, () => false, job.rules).length === 0)
    return unchanged;
  const base = baselineOf(withErrors(start, job));
  const held = new Uint8Array(base.passages.length);
  for (let count = 0; count < MOST_ATTEMPTS; count++) {
    const result = attempt(start, base, held, job);
    if (result.harms.length === 0)
      return Buffer.byteLength(result.text) > MAX_FILE_BYTES
        ? unchanged
        : { text: result.text, whole: count === 0 || result.text === job.text };
    holdSuspects(result, held);
  }
  return unchanged;
}

/** A fix that was held back may be harmless once its neighbours are mended, so it gets another turn. */
function fixAll(job: Job): string {
  let { text } = job;
  for (let count = 0; count < MOST_ATTEMPTS; count++) {
    const result = fixOnce({ ...job, text });
    text = result.text;
    if (result.whole) break;
  }
  return text;
}

export interface FixOptions {
  /** The package's manifest, so that no fix makes a release that is newer than it. */
  manifest?: Manifest;
  /** All rules if not given. */
  rules?: readonly Rule[];
}

/**
 * Mends all that has one safe answer. The fixes are judged by where they lead, since one may need the next. Where they
 * do harm, it starts again and leaves that place alone. A second call changes nothing.
 */
export function fixText(
  text: string,
  settings: RuleSettings = {},
  { manifest, rules = RULES }: FixOptions = {},
): string {
  const bom = text.startsWith('\ufeff') ? '\ufeff' : '';
  return bom + fixAll({ text: text.slice(bom.length), settings, manifest, rules });
}
