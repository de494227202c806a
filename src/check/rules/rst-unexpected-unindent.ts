import { insertAbove, reindent } from '../../rst/edits';
import { bulletWidth } from '../../rst/markers';
import { release } from '../examples';
import { faults } from '../rule-helpers';
import type { Rule } from '../rule';

export const rstUnexpectedUnindent: Rule = {
  id: 'rst-unexpected-unindent',
  severity: 'warning',
  summary: 'A block that ends without a blank line',
  reason:
    'A line that is indented too little ends the list or block above it. docutils warns, and the text is cut off from its bullet.',
  fix: { stage: 'blocks', does: 'Indents text that goes on with a bullet. Otherwise it adds a blank line.' },
  wrong: release('* Read the sonar', 'in blocks'),
  right: release('* Read the sonar', '  in blocks'),
  checkChangelog: faults('unexpected-unindent', ({ block, next }, { source }) => {
    const item = block?.type === 'list' && next?.type === 'paragraph' ? block.items.at(-1) : undefined;
    if (!item || next?.type !== 'paragraph') {
      return {
        message:
          'The block above ends here without a blank line, and docutils warns of it. Add one, or line up the indentation.',
        fix: next && [insertAbove(source, next.line, [''])],
      };
    }
    // Bullets further down in the run-on paragraph belong to the list, and stay where they are.
    const bullet = next.lines.find(({ text }) => bulletWidth(text) > 0);
    return {
      message:
        'This line is indented too little to go on with the bullet above, and docutils warns of it. Line it up with the text of that bullet.',
      fix: reindent(source, next.line, bullet ? bullet.row - 1 : next.endLine, () => item.innerMargin),
    };
  }),
};
