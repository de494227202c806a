import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstMisplacedTransition: Rule = {
  id: 'rst-misplaced-transition',
  severity: 'warning',
  summary: 'A dividing line at the start or end of a section',
  reason:
    'A dividing line (RST calls it a transition) must have text above and below it. Otherwise docutils reports an error.',
  wrong: release('* First release', '', '----'),
  right: release('* First release'),
  checkChangelog: reportFaults('misplaced-transition', ({ detail }) => ({
    message: `${detail} docutils reports an error. Remove this line.`,
  })),
};
