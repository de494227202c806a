/**
 * `--fix`. It applies fixes in rounds until none is left, and then compares the result with the original. If a fix did
 * damage, it freezes those lines of the original and starts again.
 */
import { parseLayout } from '../changelog/layout';
import type { Manifest } from '../manifest/model';
import { MAX_FILE_BYTES } from '../text/limits';
import { splitLines } from '../text/strings';
import { buildContext } from './context';
import type { RuleSettings } from './finding';
import { applyRound, editedLines, chooseNextEdits, type LineRange } from './fix-round';
import {
  buildBaseline,
  Comparison,
  damageAtLines,
  type Baseline,
  type CheckedChangelog,
  type Damage,
} from './fix-safety';
import { RULES } from './registry';
import type { Rule } from './rule';
import { makeChecker, configuredSeverity, whyFixesAreForbidden, type Checker } from './run';

/** This is more than nested problems need. A passage that still changes after so many rounds is left as it was. */
const MAX_ROUNDS = 24;

/** How often the fixes are tried again without those that did damage. */
const MAX_ATTEMPTS = 12;

interface FixInput {
  text: string;
  settings: RuleSettings;
  manifest: Manifest | undefined;
  rules: readonly Rule[];
}

function collectErrors(check: Checker, { settings, rules }: FixInput): CheckedChangelog['errors'] {
  return rules
    .filter((rule) => configuredSeverity(rule, settings) === 'error')
    .flatMap((rule) => check(rule).map(({ line }) => ({ rule: rule.id, line: line - 1 })));
}

/** One try at applying all fixes, except to the lines of the original that are marked in `frozen`. */
class Attempt {
  text: string;
  /** Marks the lines of the original that were changed. */
  readonly edited: Uint8Array;
  /** It is `undefined` until the last round has run. */
  damage: Damage[] | undefined;
  /** For each line of `text`, the index of the line of the original that it comes from. */
  origins: number[];
  private rounds = 0;

  constructor(
    private readonly input: FixInput,
    private readonly frozen: Uint8Array,
    public baseline: Baseline | undefined,
  ) {
    this.text = input.text;
    this.edited = new Uint8Array(frozen.length);
    this.origins = Array.from(frozen.keys());
  }

  /** Where these lines were in the original: the first line, and the line after the last. */
  private rangeInOriginal({ first, last }: LineRange): [number, number] {
    return [this.origins[first] ?? 0, (this.origins[last] ?? 0) + 1];
  }

  private isFrozen(lines: LineRange): boolean {
    return this.frozen.subarray(...this.rangeInOriginal(lines)).includes(1);
  }

  /** Marks these lines as changed, and returns where they started in the original. */
  private markEdited(lines: LineRange): number {
    const [first, end] = this.rangeInOriginal(lines);
    this.edited.fill(1, first, end);
    return first;
  }

  /** Each round is a separate call, so that only one RST tree is in memory at a time. */
  runRound(): void {
    const { input, edited, origins } = this;
    const context = buildContext(parseLayout(this.text), { manifest: input.manifest, now: Infinity });
    const { source } = context;
    const check = makeChecker(context);
    const rules = whyFixesAreForbidden(context)
      ? []
      : input.rules.filter((rule) => configuredSeverity(rule, input.settings) !== 'off');
    const edits = chooseNextEdits(source, check, (lines) => this.isFrozen(lines), rules);
    const checkText = (): CheckedChangelog => ({ context, errors: collectErrors(check, input) });
    if (edits.length === 0) {
      if (!this.baseline || this.rounds === 0) this.damage = [];
      else this.damage = new Comparison(this.baseline, checkText(), origins, edited).collectDamage();
      return;
    }

    this.baseline ??= buildBaseline(checkText());
    const changedLines = edits.map((edit) => this.markEdited(editedLines(source, edit)));
    this.rounds++;
    if (this.rounds > MAX_ROUNDS) {
      const endless = changedLines.map((line) => ({ line, reason: 'each fix here needs another one' }));
      this.damage = damageAtLines(this.baseline, endless);
      return;
    }
    const result = applyRound(source, origins, edits);
    this.text = result.text;
    this.origins = result.origins;
  }
}

/** What `--fix` makes of a text. Lines are indexes, counted from 0. */
export interface FixResult {
  text: string;
  /** For each of its lines, the line of the original that it comes from. */
  origins: number[];
  /** For each line of the original at which fixes were declined, the reason. */
  reasons: (string | undefined)[];
}

/**
 * Freezes the edited lines around each damage, by giving them its reason. Damage with no edit near it may only be a
 * result of other damage, so a wider scope is tried only if the narrower one froze nothing at all.
 */
function freezeDamagedLines(damage: Damage[], edited: Uint8Array, reasons: FixResult['reasons']): void {
  for (const scope of ['passage', 'section', 'file'] as const) {
    const ranges = new Map(damage.map((each) => [each[scope], each.reason]));
    const editedRanges = [...ranges].filter(([{ first, last }]) => edited.subarray(first, last + 1).includes(1));
    for (const [{ first, last }, reason] of editedRanges) reasons.fill(reason, first, last + 1);
    if (editedRanges.length > 0) return;
  }
}

function withoutFixes(text: string, reason?: string): FixResult {
  const origins = Array.from({ length: splitLines(text).length + 1 }, (_, line) => line);
  return { text, origins, reasons: origins.map(() => reason) };
}

function applySafeFixes(input: FixInput): FixResult {
  const { reasons } = withoutFixes(input.text);
  let baseline: Baseline | undefined;
  for (let count = 0; count < MAX_ATTEMPTS; count++) {
    const frozen = Uint8Array.from(reasons, (reason) => (reason ? 1 : 0));
    const attempt = new Attempt(input, frozen, baseline);
    while (!attempt.damage) attempt.runRound();
    const { text, origins, damage, edited } = attempt;
    if (Buffer.byteLength(text) > MAX_FILE_BYTES) return withoutFixes(input.text, 'the file would grow too large');
    if (damage.length === 0) return { text, origins, reasons };
    freezeDamagedLines(damage, edited, reasons);
    baseline = attempt.baseline;
  }
  return withoutFixes(input.text, 'too many fixes in this file would do damage');
}

/** Joins the results of two runs, of which the second one started from the text of the first. */
function chainResults(first: FixResult, second: FixResult): FixResult {
  const reasons = [...first.reasons];
  second.reasons.forEach((reason, line) => {
    if (reason) reasons[first.origins[line] ?? 0] = reason;
  });
  return { text: second.text, origins: second.origins.map((line) => first.origins[line] ?? 0), reasons };
}

/** A fix that was declined may be safe after the lines around it are fixed, so it is tried again. */
function fixUntilStable(input: FixInput): FixResult {
  let result = withoutFixes(input.text);
  for (let count = 0; count < MAX_ATTEMPTS; count++) {
    const next = applySafeFixes({ ...input, text: result.text });
    const isFinal = next.text === result.text || !next.reasons.some(Boolean);
    result = chainResults(result, next);
    if (isFinal) break;
  }
  return result;
}

interface FixOptions {
  /** The package's manifest, so that no fix makes a release that is newer than it. */
  manifest?: Manifest;
  /** All rules if not given. */
  rules?: readonly Rule[];
}

/**
 * Fixes every problem that has exactly one safe fix. Only the end result is checked for damage, because one fix
 * may need the next. A second call changes nothing.
 */
export function runFixes(text: string, settings: RuleSettings, { manifest, rules = RULES }: FixOptions): FixResult {
  const bom = text.startsWith('\ufeff') ? '\ufeff' : '';
  const result = fixUntilStable({ text: text.slice(bom.length), settings, manifest, rules });
  return { ...result, text: bom + result.text };
}

export function fixText(text: string, settings: RuleSettings = {}, options: FixOptions = {}): string {
  return runFixes(text, settings, options).text;
}
