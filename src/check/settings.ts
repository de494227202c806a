import { RunError } from '../text/errors';
import { isRecord } from '../text/json';
import { quote } from '../text/strings';
import type { RuleSettings } from './finding';
import { RULE_IDS } from './registry';
import { adviseOnRuleId } from './rule-ids';

export const SEVERITY_CHOICES = ['error', 'warning', 'info', 'off'];

export function requireRuleId(id: string): void {
  if (!RULE_IDS.includes(id)) throw new RunError(`there is no rule ${quote(id)}. ${adviseOnRuleId(id, RULE_IDS)}`);
}

/** Returns the `rules` option of the config or of a library call. Throws if it has an unknown id or severity. */
export function parseRuleSettings(rules: unknown): RuleSettings {
  if (!isRecord(rules)) throw new RunError('"rules" is not an object. Write it as {"no-table": "warning"}.');
  for (const [id, setting] of Object.entries(rules)) {
    requireRuleId(id);
    if (!SEVERITY_CHOICES.includes(setting as string))
      throw new RunError(`"${id}" has a severity that does not exist. Use one of ${SEVERITY_CHOICES.join(', ')}.`);
  }
  return rules as RuleSettings;
}
