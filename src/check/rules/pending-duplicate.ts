import { sections } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const pendingDuplicate: Rule = {
  id: 'pending-duplicate',
  severity: 'error',
  summary: 'Two pending sections',
  reason: 'rep132 and the catkin tools cannot tell which of the two sections to release.',
  wrong: sections('Forthcoming', '1.1.0 (forthcoming)'),
  right: sections('1.1.0 (forthcoming)'),
  checkChangelog({ layout }) {
    const [first, ...others] = layout.pending;
    return others.map((part) => {
      const message = `There is a pending section at line ${first?.title.textLine} too, so no release can be stamped. Merge the two.`;
      return atHeading(part, message);
    });
  },
};
