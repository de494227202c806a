import { offsetAt } from '../../rst/source';
import { insert } from '../../text/edit';
import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstUnclosedMarkup: Rule = {
  id: 'rst-unclosed-markup',
  severity: 'warning',
  summary: 'A "*", "**", "|" or backquote that is never closed',
  reason:
    'At the start of a word, these characters open inline markup. If the markup is never closed, docutils warns, and a web page shows an error link there.',
  fix: { stage: 'inline', reach: 'text', does: 'Puts a backslash before the character.' },
  wrong: release('* Accept *args in the callback'),
  right: release('* Accept \\*args in the callback'),
  checkChangelog: reportFaults('unclosed-markup', (fault, { source }) => {
    const start = offsetAt(source, fault);
    const marks = /^(?:\*+|_?`+|\|)/.exec(source.text.slice(start, start + 80))?.[0] ?? fault.detail;
    return {
      message: `"${fault.detail}" opens markup that is never closed, so a web page shows an error here. Write "${fault.detail.replace(/./g, '\\$&')}", or close it.`,
      fix: [...marks].map((_, index) => insert(start + index, '\\')),
    };
  }),
};
