import { insertAbove, reindent } from '../../rst/edits';
import { bulletWidth } from '../../rst/markers';
import { rowAt } from '../../rst/source';
import { release } from '../examples';
import { adviseOnParagraphAbove } from '../helpers/indentation';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstUnexpectedIndent: Rule = {
  id: 'rst-unexpected-indent',
  severity: 'warning',
  summary: 'An indented line in the middle of a paragraph',
  reason: 'docutils ends the paragraph at that line, reports an error, and reads the rest as a block quote.',
  fix: {
    stage: 'blocks',
    reach: 'section',
    does: 'Indents the line like its paragraph. If the line starts bullets or a literal block, it adds a blank line above instead.',
  },
  wrong: release('* Read the sonar', '  in blocks', '    of 512 bytes'),
  right: release('* Read the sonar', '  in blocks', '  of 512 bytes'),
  checkChangelog: reportFaults('unexpected-indent', ({ line, block }, context) => {
    const { source } = context;
    const cause = adviseOnParagraphAbove(block, context);
    const lineAbove = rowAt(source, line - 1).trimEnd();
    const needsBlankLine = bulletWidth(rowAt(source, line).trim()) > 0 || lineAbove.endsWith('::');
    const advice =
      cause?.message ?? (needsBlankLine ? 'Put a blank line above it.' : 'Line it up with the line above.');
    const message = `This line is indented more than its paragraph, which docutils reports as an error. ${advice}`;
    if (cause?.fix) return { message, fix: cause.fix };
    if (needsBlankLine || !block) return { message, fix: [insertAbove(source, line, [''])] };
    return { message, fix: reindent(source, line, line, () => block.margin) };
  }),
};
