import { quote } from '../../text/strings';
import { DISABLE_COMMENT, collectDisableComments } from '../disable-comments';
import { release } from '../examples';
import type { Rule } from '../rule';

export const unknownRule: Rule = {
  id: 'unknown-rule',
  severity: 'error',
  summary: 'A comment that silences a rule that does not exist',
  reason: 'A misspelt id would silence nothing.',
  wrong: release(`.. ${DISABLE_COMMENT}: no-tables`),
  right: release(`.. ${DISABLE_COMMENT}: no-table`),
  checkChangelog: ({ layout, isKnownRule }) =>
    collectDisableComments(layout).flatMap(({ line, column, rules }) =>
      (rules.length > 0 ? rules : [''])
        .filter((id) => !isKnownRule(id))
        .map((id) => ({
          line,
          column,
          message: `There is no rule ${quote(id)}, so this silences nothing. Run "rep132 rules" for the ids.`,
        })),
    ),
};
