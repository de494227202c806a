import { sections } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const pendingNotFirst: Rule = {
  id: 'pending-not-first',
  severity: 'warning',
  summary: 'A pending section below a release',
  reason:
    'The pending section becomes the next release, and does not move. That release would then be in the middle of the history.',
  wrong: sections('1.0.0 (2024-01-10)', 'Forthcoming'),
  right: sections('Forthcoming', '1.0.0 (2024-01-10)'),
  checkChangelog: ({ layout }) =>
    layout.pending
      .filter(({ title }) => title.line > (layout.releases[0]?.title.line ?? Infinity))
      .map((part) =>
        atHeading(
          part,
          'This pending section is below a release, so the next release will be out of order. Move it to the top.',
        ),
      ),
};
