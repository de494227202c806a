import { MAX_LINE_LENGTH } from '../../text/limits';
import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstLongLine: Rule = {
  id: 'rst-long-line',
  severity: 'warning',
  summary: `A line of more than ${MAX_LINE_LENGTH} characters`,
  reason: 'docutils refuses the whole file, so bloom sees no release at all.',
  wrong: release(`* Support ${'sonar, '.repeat(1500)}and more`),
  right: release('* Support sonar,', '  and more'),
  checkChangelog: reportFaults('long-line', () => ({
    message: `This line has more than ${MAX_LINE_LENGTH} characters, so docutils and bloom refuse the whole file. Break it up.`,
  })),
};
