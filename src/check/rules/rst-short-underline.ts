import { retitle } from '../../rst/edits';
import { columnWidth } from '../../text/width';
import { release } from '../examples';
import { reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstShortUnderline: Rule = {
  id: 'rst-short-underline',
  severity: 'warning',
  summary: 'An underline shorter than its title',
  reason: 'docutils warns about the underline, so a strict Sphinx build fails.',
  fix: { stage: 'headings', reach: 'section', does: 'Makes the underline as long as the title.' },
  wrong: '1.0.0 (2024-01-10)\n-----------\n* First release\n',
  right: release('* First release'),
  checkChangelog: reportFaults('short-underline', ({ block, detail }, { source }) => ({
    message: `The underline is shorter than the title, and docutils warns of it. Make it ${columnWidth(detail)} characters long.`,
    fix: block?.type === 'title' ? [retitle(source, block, detail)] : undefined,
  })),
};
