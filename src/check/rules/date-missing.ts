import { mapDefined } from '../../text/collections';
import { sections } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const dateMissing: Rule = {
  id: 'date-missing',
  severity: 'warning',
  summary: 'A release with no date',
  reason: 'bloom skips the release. rep132 reads it, and "rep132 debian" and "rep132 rpm" use the date of its git tag.',
  wrong: sections('1.0.0'),
  right: sections('1.0.0 (2024-01-10)'),
  checkChangelog: ({ releasesWithUnusualDate }) =>
    mapDefined(releasesWithUnusualDate, (part) => {
      const { version, date } = part.heading;
      if (date) return undefined;
      return atHeading(part, `This release has no date, so bloom skips it. Write "${version} (YYYY-MM-DD)".`);
    }),
};
