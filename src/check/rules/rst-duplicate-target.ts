import { insert } from '../../text/edit';
import { quote } from '../../text/strings';
import { release } from '../examples';
import { faultEndOffset, reportFaults } from '../helpers/violations';
import type { Rule } from '../rule';

export const rstDuplicateTarget: Rule = {
  id: 'rst-duplicate-target',
  severity: 'warning',
  summary: 'Two links with the same text and different addresses',
  reason:
    'A link that ends in one underscore also defines its text as a name. docutils warns if the same name has two addresses.',
  fix: {
    stage: 'inline',
    reach: 'text',
    does: 'Adds a second underscore, so that the link defines no name. It does not do so if other text refers to the name.',
  },
  wrong: release('* Fix `#7 <https://example.org/a/7>`_', '* Fix `#7 <https://example.org/b/7>`_'),
  right: release('* Fix `#7 <https://example.org/a/7>`_', '* Fix `#7 <https://example.org/b/7>`__'),
  checkChangelog: reportFaults('duplicate-target', (fault, { source }) => {
    const end = faultEndOffset(source, fault);
    const embedded = source.text.startsWith('>`_', end - 3);
    const advice = embedded ? 'End this link with two underscores' : 'Rename one of them';
    return {
      message: `The link name ${quote(fault.detail)} has another address above, and docutils warns of it. ${advice}.`,
      fix: embedded && !fault.affectsOtherText ? [insert(end, '_')] : undefined,
    };
  }),
};
