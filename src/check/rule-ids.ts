import { didYouMean } from '../text/suggest';

export const HOW_TO_LIST_RULES = 'Run "rep132 rules" for the ids.';

/** What to tell a user who typed an id that is not among `ruleIds`. */
export function adviseOnRuleId(id: string, ruleIds: readonly string[]): string {
  return didYouMean(id, ruleIds) ?? HOW_TO_LIST_RULES;
}
