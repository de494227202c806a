import { continueParagraph, insertAbove } from '../../rst/edits';
import { release } from '../examples';
import { isWrappedText, indentWrappedLines } from '../helpers/indentation';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstUnexpectedUnindent: Rule = {
  id: 'rst-unexpected-unindent',
  severity: 'warning',
  summary: 'A block that ends without a blank line',
  reason:
    'A line that is indented too little ends the list or block above it. docutils warns, and the line is no longer part of its bullet.',
  fix: {
    stage: 'blocks',
    reach: 'section',
    does: 'Indents the line if it continues a bullet. Otherwise it adds a blank line.',
  },
  wrong: release('* Read the sonar', 'in blocks'),
  right: release('* Read the sonar', '  in blocks'),
  checkChangelog: reportFaults('unexpected-unindent', ({ block, next }, { source }) => {
    const item = block?.type === 'list' && isWrappedText(next) ? block.items.at(-1) : undefined;
    // A numbered item below a numbered list has the wrong number. It is not wrapped text.
    if (!item || !next || block?.type !== 'list' || (block.ordered && next.type === 'list')) {
      return {
        message:
          'The block above ends here without a blank line, and docutils warns of it. Add one, or line up the indentation.',
        fix: next && [insertAbove(source, next.line, [''])],
      };
    }
    return {
      message:
        'This line is indented too little to continue the bullet above, and docutils warns of it. Line it up with the text of that bullet, and do the same with any wrapped line below.',
      fix:
        next.type === 'paragraph'
          ? indentWrappedLines(block, next, source)
          : continueParagraph(source, next.line, next.endLine, item.innerMargin),
    };
  }),
};
