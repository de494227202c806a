import { offsetAt } from '../../rst/source';
import { insert } from '../../text/edit';
import { quote } from '../../text/strings';
import { release } from '../examples';
import { faultEndOffset, reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstUndefinedSubstitution: Rule = {
  id: 'rst-undefined-substitution',
  severity: 'warning',
  summary: 'Text between bars that is not a defined substitution',
  reason:
    'In RST, "|name|" is a substitution: it stands for text that is defined elsewhere. docutils reports an error if the definition is missing, or refers to itself.',
  fix: { stage: 'inline', reach: 'text', does: 'Puts a backslash before each bar, unless the name is defined.' },
  wrong: release('* Print the |x| norm'),
  right: release('* Print the \\|x\\| norm'),
  checkChangelog: reportFaults('undefined-substitution', (fault, { source }) => {
    const name = quote(`|${fault.detail}|`);
    if (fault.affectsOtherText)
      return { message: `${name} refers to itself or grows too large, so it is not expanded. Write the text out.` };
    const bars = [offsetAt(source, fault), source.text.lastIndexOf('|', faultEndOffset(source, fault) - 1)];
    return {
      message: `${name} is read as a substitution that is not defined, so a web page shows an error here. Write "\\|" for each bar.`,
      fix: bars.map((offset) => insert(offset, '\\')),
    };
  }),
};
