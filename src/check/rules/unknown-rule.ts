import { quote } from '../../text/strings';
import { SILENCE, silencesIn } from '../disable-comments';
import { release } from '../examples';
import type { Rule } from '../rule';

export const unknownRule: Rule = {
  id: 'unknown-rule',
  severity: 'error',
  summary: 'A comment that silences a rule that does not exist',
  reason: 'A misspelt id would silence nothing.',
  wrong: release(`.. ${SILENCE}: no-tables`),
  right: release(`.. ${SILENCE}: no-table`),
  checkChangelog: ({ layout, knownRule }) =>
    silencesIn(layout).flatMap(({ line, column, rules }) =>
      (rules.length > 0 ? rules : [''])
        .filter((id) => !knownRule(id))
        .map((id) => ({
          line,
          column,
          message: `There is no rule ${quote(id)}, so this silences nothing. Run "rep132 rules" for the ids.`,
        })),
    ),
};
