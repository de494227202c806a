/**
 * A caveat is a finding that can make a converted changelog differ from what its author meant. The library and the
 * commands both collect and report caveats through this file.
 */
import { parseLayout, type Layout } from '../changelog/layout';
import type { Changelog } from '../changelog/model';
import { buildChangelog } from '../changelog/parse';
import type { Decoded } from '../text/encoding';
import { InputError, type Warning } from '../text/errors';
import type { RuleSettings } from './finding';
import { ruleById, RULES } from './registry';
import { checkLayout } from './run';

const CAVEAT_RULES = RULES.filter((rule) => rule.caveatFor);

/** Builds the model of a changelog, with its caveats if it has any. */
export function changelogWithCaveats(layout: Layout, decoded?: Decoded): Changelog {
  const findings = checkLayout('', layout, { decoded, converting: true, now: Infinity }, { rules: CAVEAT_RULES });
  const caveats = findings.map(({ rule, line, message }) => ({ rule, line, message }));
  return caveats.length > 0 ? { ...buildChangelog(layout), caveats } : buildChangelog(layout);
}

/** Reads the text of a CHANGELOG.rst. It never throws; `checkChangelog` reports what is wrong with the text. */
export function parseChangelog(text: string): Changelog {
  return changelogWithCaveats(parseLayout(text));
}

export interface CaveatOptions {
  /** Refuse a changelog whose caveat is an error, such as a forbidden construct. */
  strict?: boolean;
  /** Severities that differ from the defaults. */
  rules?: RuleSettings;
  onWarning?: (warning: Warning) => void;
}

/** Passes caveats to `onWarning`, except those that must stop the conversion. It returns those as errors. */
export function reportCaveats(
  changelog: Changelog | null,
  output: 'packaging' | 'notes',
  { strict, rules = {}, onWarning }: CaveatOptions,
): InputError[] {
  const errors: InputError[] = [];
  for (const { rule: id, line, message: text } of changelog?.caveats ?? []) {
    const rule = ruleById(id);
    const severity = rules[id] ?? rule?.severity;
    if (severity === 'off' || severity === 'info') continue;
    if (output === 'notes' && rule?.caveatFor !== 'all') continue;
    const message = `${text} [${id}]`;
    if (severity === 'error' && (strict || rule?.stopsConversion)) errors.push(new InputError(message, { line }));
    else onWarning?.({ message, line });
  }
  return errors;
}

/** Warns about the caveats of a changelog, and throws the first one that must stop the conversion. */
export function requireConvertible(...args: Parameters<typeof reportCaveats>): void {
  const [firstError] = reportCaveats(...args);
  if (firstError) throw firstError;
}
