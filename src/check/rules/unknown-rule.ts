import { quote } from '../../text/strings';
import { DISABLE_COMMENT, collectDisableComments } from '../disable-comments';
import { release } from '../examples';
import type { Rule } from '../rule';
import { adviseOnRuleId, HOW_TO_LIST_RULES } from '../rule-ids';

/** The search for a similar id is too slow for a file with thousands of wrong ones. */
const MAX_SUGGESTIONS = 100;

export const unknownRule: Rule = {
  id: 'unknown-rule',
  severity: 'error',
  summary: 'A comment that turns off a rule that does not exist',
  reason: 'If the id is misspelled, the comment turns nothing off.',
  wrong: release(`.. ${DISABLE_COMMENT}: no-tables`),
  right: release(`.. ${DISABLE_COMMENT}: no-table`),
  checkChangelog({ layout, ruleIds }) {
    const unknown = collectDisableComments(layout).flatMap(({ line, column, rules }) =>
      (rules.length > 0 ? rules : ['']).filter((id) => !ruleIds.includes(id)).map((id) => ({ line, column, id })),
    );
    return unknown.map(({ line, column, id }, index) => {
      const advice = index < MAX_SUGGESTIONS ? adviseOnRuleId(id, ruleIds) : HOW_TO_LIST_RULES;
      return { line, column, message: `There is no rule ${quote(id)}, so this silences nothing. ${advice}` };
    });
  },
};
