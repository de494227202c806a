/** What a conversion has to tell of its source. The library and the commands both come here. */
import { readLayout, type Layout } from '../changelog/layout';
import type { Changelog } from '../changelog/model';
import { changelogOf } from '../changelog/parse';
import type { Decoded } from '../text/encoding';
import { InputError, type Warning } from '../text/errors';
import type { RuleSettings } from './finding';
import { ruleById, RULES } from './registry';
import { checkLayout } from './run';

const CAVEAT_RULES = RULES.filter((rule) => rule.caveatFor);

export function changelogWithCaveats(layout: Layout, decoded?: Decoded): Changelog {
  const findings = checkLayout('', layout, { decoded, converting: true, now: Infinity }, { rules: CAVEAT_RULES });
  const caveats = findings.map(({ rule, line, message }) => ({ rule, line, message }));
  return caveats.length > 0 ? { ...changelogOf(layout), caveats } : changelogOf(layout);
}

/** Reads the text of a CHANGELOG.rst. It never throws; `checkChangelog` reports what is wrong with the text. */
export function parseChangelog(text: string): Changelog {
  return changelogWithCaveats(readLayout(text));
}

export interface CaveatOptions {
  /** Refuse a changelog whose caveat is an error, such as a forbidden construct. */
  strict?: boolean;
  /** Severities that differ from the defaults. */
  rules?: RuleSettings;
  onWarning?: (warning: Warning) => void;
}

/** Warns of a changelog's caveats, and returns those that forbid its conversion. */
export function weighCaveats(
  changelog: Changelog | null,
  output: 'packaging' | 'notes',
  { strict, rules = {}, onWarning }: CaveatOptions,
): InputError[] {
  const refusals: InputError[] = [];
  for (const { rule: id, line, message: text } of changelog?.caveats ?? []) {
    const rule = ruleById(id);
    const severity = rules[id] ?? rule?.severity;
    if (severity === 'off' || severity === 'info' || (output === 'notes' && rule?.caveatFor !== 'all')) continue;
    const message = `${text} [${id}]`;
    if (severity === 'error' && (strict || rule?.stopsConversion)) refusals.push(new InputError(message, { line }));
    else onWarning?.({ message, line });
  }
  return refusals;
}

/** The same for a caller that wants no more than the first refusal. */
export function requireConvertible(...args: Parameters<typeof weighCaveats>): void {
  const [refusal] = weighCaveats(...args);
  if (refusal) throw refusal;
}
