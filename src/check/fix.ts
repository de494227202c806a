import { readLayout } from '../changelog/layout';
import type { Manifest } from '../manifest/model';
import { getOrCreate, mapDefined } from '../text/collections';
import { MAX_FILE_BYTES } from '../text/limits';
import { splitLines } from '../text/strings';
import { contextOf } from './context';
import type { RuleSettings } from './finding';
import { applyRound, linesOfEdit, nextEdits, type LineRange } from './fix-round';
import { baselineOf, Comparison, suspectsAround, type Baseline, type Checked, type Suspects } from './fix-safety';
import { RULES } from './registry';
import type { Rule } from './rule';
import { barsFixes, checkerOf, type Checker } from './run';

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

function errorsOf(check: Checker, { settings, rules }: Job): Checked['errors'] {
  return rules
    .filter(({ id, severity }) => (settings[id] ?? severity) === 'error')
    .flatMap((rule) => check(rule).map(({ line }) => ({ rule: rule.id, line: line - 1 })));
}

/** One try at applying all fixes, but none to the lines of the original that are `held`. */
class Attempt {
  text: string;
  /** Marks the lines of the original that were changed. */
  readonly edited: Uint8Array;
  /** Known once the last round has run. */
  harms: Suspects[] | undefined;
  private origins: number[];
  private rounds = 0;

  constructor(
    private readonly job: Job,
    private readonly held: Uint8Array,
    public base: Baseline | undefined,
  ) {
    this.text = job.text;
    this.edited = new Uint8Array(held.length);
    this.origins = Array.from(held.keys());
  }

  private inOriginal({ first, last }: LineRange): [number, number] {
    return [this.origins[first] ?? 0, (this.origins[last] ?? 0) + 1];
  }

  /** Each round is a call of its own, so that only one tree is in memory at a time. */
  round(): void {
    const { job, held, edited, origins } = this;
    const context = contextOf(readLayout(this.text), { manifest: job.manifest, now: Infinity });
    const { source } = context;
    const check = checkerOf(context);
    const fixing = barsFixes(context) ? [] : job.rules.filter(({ id }) => job.settings[id] !== 'off');
    const edits = nextEdits(source, check, (lines) => held.subarray(...this.inOriginal(lines)).includes(1), fixing);
    const checked = (): Checked => ({ context, errors: errorsOf(check, job) });
    if (edits.length === 0) {
      this.harms = this.base && this.rounds > 0 ? new Comparison(this.base, checked(), origins, edited).harms() : [];
      return;
    }
    this.base ??= baselineOf(checked());
    const changed = edits.map((edit) => {
      const [first, end] = this.inOriginal(linesOfEdit(source, edit));
      edited.fill(1, first, end);
      return first;
    });
    if (++this.rounds > MOST_ROUNDS) this.harms = suspectsAround(this.base, changed);
    else ({ text: this.text, origins: this.origins } = applyRound(source, origins, edits));
  }
}

/** Holds, for each harm, the narrowest of its suspects in which anything was changed. */
function holdSuspects(harms: Suspects[], edited: Uint8Array, held: Uint8Array): void {
  const changed = new Map<LineRange, boolean>();
  const blame = (range: LineRange): boolean =>
    getOrCreate(changed, range, () => {
      const guilty = edited.subarray(range.first, range.last + 1).includes(1);
      if (guilty) held.fill(1, range.first, range.last + 1);
      return guilty;
    });
  // A harm with no change near it may be the echo of another, so wider ranges wait while narrower ones are to blame.
  for (let width = 0; width < 3; width++) {
    if (mapDefined(harms, (suspects) => suspects[width]).filter(blame).length > 0) return;
  }
}

/** `whole` is false if it made some fixes and held back others. */
function fixOnce(job: Job): { text: string; whole: boolean } {
  const unchanged = { text: job.text, whole: true };
  const held = new Uint8Array(splitLines(job.text).length + 1);
  let base: Baseline | undefined;
  for (let count = 0; count < MOST_ATTEMPTS; count++) {
    const attempt = new Attempt(job, held, base);
    while (!attempt.harms) attempt.round();
    const { text, harms, edited } = attempt;
    if (Buffer.byteLength(text) > MAX_FILE_BYTES) return unchanged;
    if (harms.length === 0) return { text, whole: count === 0 || text === job.text };
    holdSuspects(harms, edited, held);
    base = attempt.base;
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
