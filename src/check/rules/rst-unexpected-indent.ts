import { insertAbove, reindent } from '../../rst/edits';
import { bulletWidth } from '../../rst/markers';
import { rowAt } from '../../rst/source';
import { release } from '../examples';
import { adviseOnCause } from '../helpers/indentation';
import { faults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstUnexpectedIndent: Rule = {
  id: 'rst-unexpected-indent',
  severity: 'warning',
  summary: 'An indented line in the middle of a paragraph',
  reason: 'docutils ends the paragraph there, reports an error, and makes a block quote of the rest.',
  fix: {
    stage: 'blocks',
    does: 'Lines the text up with its paragraph. Before bullets or a literal block, it adds a blank line.',
  },
  wrong: release('* Read the sonar', '  in blocks', '    of 512 bytes'),
  right: release('* Read the sonar', '  in blocks', '  of 512 bytes'),
  checkChangelog: faults('unexpected-indent', ({ line, block }, context) => {
    const { source } = context;
    const cause = adviseOnCause(block, context);
    const apart =
      bulletWidth(rowAt(source, line).trim()) > 0 ||
      rowAt(source, line - 1)
        .trimEnd()
        .endsWith('::');
    const mend = cause?.message ?? (apart ? 'Put a blank line above it.' : 'Line it up with the line above.');
    return {
      message: `This line is indented more than its paragraph, which docutils reports as an error. ${mend}`,
      fix:
        cause?.fix ??
        (apart || !block ? [insertAbove(source, line, [''])] : reindent(source, line, line, () => block.margin)),
    };
  }),
};
