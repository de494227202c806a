import { RunError } from '../text/errors';
import { isRecord } from '../text/json';
import { quote } from '../text/strings';
import type { RuleSettings } from './finding';
import { ruleById } from './registry';

export const SEVERITY_CHOICES = ['error', 'warning', 'info', 'off'];

/** Returns the `rules` option of the config or of a library call. Throws if it has an unknown id or severity. */
export function parseRuleSettings(rules: unknown): RuleSettings {
  if (!isRecord(rules)) throw new RunError('"rules" is not an object. Write it as {"no-table": "warning"}.');
  for (const [id, setting] of Object.entries(rules)) {
    if (!ruleById(id)) throw new RunError(`there is no rule ${quote(id)}. Run "rep132 rules" for the ids.`);
    if (!SEVERITY_CHOICES.includes(setting as string))
      throw new RunError(`"${id}" has no valid severity. Use ${SEVERITY_CHOICES.join(', ')}.`);
  }
  return rules as RuleSettings;
}
