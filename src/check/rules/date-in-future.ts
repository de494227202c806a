import { DAY } from '../../changelog/timestamp';
import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { sections } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const dateInFuture: Rule = {
  id: 'date-in-future',
  severity: 'warning',
  summary: 'A release date more than a day in the future',
  reason:
    'This is usually a typing error. rpmlint rejects such a date, and the RPM entries of later releases get wrong dates too.',
  wrong: sections('1.0.0 (2099-01-10)'),
  right: sections('1.0.0 (2024-01-10)'),
  checkChangelog: ({ releasesWithUnusualDate, now, layout }) =>
    mapDefined(releasesWithUnusualDate, (part) => {
      const { written, date } = part.heading;
      if (!date?.timestamp || date.timestamp.epoch <= now + DAY) return undefined;
      const canBePending = part === layout.parts[0] && layout.pending.length === 0;
      const advice = canBePending ? 'Correct it, or write "(forthcoming)".' : 'Correct it.';
      return atHeading(part, `${quote(written ?? '')} is in the future, which rpmlint rejects. ${advice}`);
    }),
};
