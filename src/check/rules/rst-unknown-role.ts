import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstUnknownRole: Rule = {
  id: 'rst-unknown-role',
  severity: 'warning',
  summary: 'A role that docutils does not know',
  reason: 'GitHub and bloom do not know the roles of Sphinx, such as :ref: and :class:.',
  wrong: release('* Add :class:`Sonar`'),
  right: release('* Add ``Sonar``'),
  checkChangelog: reportFaults('unknown-role', ({ detail }) => ({
    message: `${detail} A web page shows an error here. Use double backquotes and no role.`,
  })),
};
