import { release } from '../examples';
import { faults } from '../rule-helpers';
import type { Rule } from '../rule';

export const rstMalformedTitle: Rule = {
  id: 'rst-malformed-title',
  severity: 'warning',
  summary: 'A title that docutils rejects',
  reason:
    'docutils drops a title whose overline and underline differ, or whose style skips a level. bloom then sees no section there.',
  wrong: `==================\n${release('* First release')}`,
  right: release('* First release'),
  checkChangelog: faults('malformed-title', ({ detail }) => ({
    message: `${detail} docutils rejects that, and bloom sees no section here. Adorn it like its neighbours, with a blank line above.`,
  })),
};
