import { DOUBLE_RULE } from '../../rst/titles';
import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstMalformedTitle: Rule = {
  id: 'rst-malformed-title',
  severity: 'error',
  stopsAnyRelease: true,
  crashesBloom: true,
  summary: 'A title that docutils rejects',
  reason:
    'docutils stops at a title whose overline and underline differ, or whose style skips a level, so bloom crashes.',
  wrong: `==================\n${release('* First release')}`,
  right: release('* First release'),
  checkChangelog: reportFaults('malformed-title', ({ detail }) => ({
    message:
      detail === DOUBLE_RULE
        ? `${detail} docutils rejects that, and bloom drops both. Remove one.`
        : `${detail} bloom crashes on that. Underline a title like the other titles, and put blank lines around a dividing line.`,
  })),
};
