import { lineEscape } from '../../rst/escape';
import { offsetAt, rowAt } from '../../rst/source';
import { insert } from '../../text/edit';
import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstMisplacedTitle: Rule = {
  id: 'rst-misplaced-title',
  severity: 'error',
  stopsAnyRelease: true,
  crashesBloom: true,
  summary: 'A title or a dividing line inside a bullet',
  reason:
    'A squashed pull request often leaves a line of dashes inside a bullet. RST reads the dashes as the underline of a title, which is not allowed there. bloom crashes on that. With docutils 0.22 or later, it drops text in silence.',
  fix: { stage: 'headings', reach: 'section', does: 'Puts a backslash before the line.' },
  wrong: release('* Add a sonar driver', '  ---------'),
  right: release('* Add a sonar driver', '  \\---------'),
  checkChangelog: reportFaults('misplaced-title', (fault, { source }) => ({
    message:
      'This line of punctuation makes a title or a dividing line inside another block, so bloom crashes or drops text. Remove the line, or put a backslash before it.',
    fix: [insert(offsetAt(source, fault), lineEscape(rowAt(source, fault.line).slice(fault.column - 1)))],
  })),
};
