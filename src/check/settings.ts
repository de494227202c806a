import { RunError } from '../text/errors';
import { isRecord } from '../text/json';
import { quote } from '../text/strings';
import type { RuleSettings } from './finding';
import { RULE_IDS } from './registry';
import { adviseOnRuleId } from './rule-ids';
import { TAG_RULES } from './tag-rules';

export const SEVERITY_CHOICES = ['error', 'warning', 'info', 'off'];

/** The config also takes the rules that only a tag can break, unless bloom would fail. */
export const CONFIGURABLE_IDS = [
  ...RULE_IDS,
  ...TAG_RULES.flatMap(({ id, severity }) => (severity === 'error' ? [] : id)),
];

export function requireRuleId(id: string, known = RULE_IDS): void {
  if (!known.includes(id)) throw new RunError(`there is no rule ${quote(id)}. ${adviseOnRuleId(id, known)}`);
}

/** Returns the `rules` option of the config or of a library call. Throws if it has an unknown id or severity. */
export function parseRuleSettings(rules: unknown): RuleSettings {
  if (!isRecord(rules)) throw new RunError('"rules" is not an object. Write it as {"no-table": "warning"}.');
  for (const [id, setting] of Object.entries(rules)) {
    requireRuleId(id, CONFIGURABLE_IDS);
    if (!SEVERITY_CHOICES.includes(setting as string))
      throw new RunError(`"${id}" has a severity that does not exist. Use one of ${SEVERITY_CHOICES.join(', ')}.`);
  }
  return rules as RuleSettings;
}
