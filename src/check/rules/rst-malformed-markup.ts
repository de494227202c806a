import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstMalformedMarkup: Rule = {
  id: 'rst-malformed-markup',
  severity: 'warning',
  summary: 'A table, directive, link target or substitution that cannot be read',
  reason: 'docutils reports an error and leaves the block out, so bloom drops its text.',
  wrong: release('* First release', '', '.. note::'),
  right: release('* First release', '* Needs firmware 9'),
  checkChangelog: reportFaults('malformed-markup', ({ detail }) => ({
    message: `${detail} docutils reports an error, and bloom may drop the text. Correct it, or write it as a bullet.`,
  })),
};
