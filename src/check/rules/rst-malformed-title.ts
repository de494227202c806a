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
    'bloom crashes if the lines above and below a title differ. It also crashes if the style of an underline skips a level of headings. With docutils 0.22 or later, it drops the section in silence.',
  wrong: `==================\n${release('* First release')}`,
  right: release('* First release'),
  checkChangelog: reportFaults('malformed-title', ({ detail }) => ({
    message:
      detail === DOUBLE_RULE
        ? `${detail} docutils rejects that, and bloom drops both. Remove one.`
        : `${detail} bloom crashes on that, or drops the section. Underline a title like the other titles, and put blank lines around a dividing line.`,
  })),
};
