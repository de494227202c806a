import { insert } from '../../text/edit';
import { release } from '../examples';
import { faultEndOffset, reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstMissingLiteralBlock: Rule = {
  id: 'rst-missing-literal-block',
  severity: 'warning',
  summary: 'A paragraph that ends in "::" with nothing indented below',
  reason:
    'Two colons at the end of a paragraph mean that a literal block follows. If no block follows, docutils warns, and shows only one colon.',
  fix: { stage: 'blocks', reach: 'section', does: 'Puts a backslash before the last colon.' },
  wrong: release('* Qualify names with std::'),
  right: release('* Qualify names with std:\\:'),
  checkChangelog: reportFaults('missing-literal-block', (fault, { source }) => ({
    message: '"::" at the end announces a literal block that is not there, and bloom drops a colon. Write ":\\:".',
    fix: [insert(faultEndOffset(source, fault) - 1, '\\')],
  })),
};
