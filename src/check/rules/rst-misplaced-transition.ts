import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstMisplacedTransition: Rule = {
  id: 'rst-misplaced-transition',
  severity: 'warning',
  summary: 'A rule at the edge of a section or file',
  reason: 'A transition has to stand between two pieces of text. docutils reports an error for any other.',
  wrong: release('* First release', '', '----'),
  right: release('* First release'),
  checkChangelog: reportFaults('misplaced-transition', ({ detail }) => ({
    message: `${detail} docutils reports an error. Remove this line.`,
  })),
};
