import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const sectionNumbering: Rule = {
  id: 'section-numbering',
  severity: 'warning',
  summary: 'A directive that numbers the sections',
  reason: 'docutils puts a number in front of each heading. bloom then finds no release in the file.',
  wrong: `.. sectnum::\n\n${release('* First release')}`,
  right: release('* First release'),
  checkChangelog: reportFaults('section-numbering', ({ detail }) => ({
    message: `"${detail}" puts a number in front of each heading, so bloom skips the releases. Remove it.`,
  })),
};
