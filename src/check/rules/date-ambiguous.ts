import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { sections } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const dateAmbiguous: Rule = {
  id: 'date-ambiguous',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A date with more than one meaning',
  reason: 'bloom guesses at it. rep132 does not, and dates the release as if it had no timestamp.',
  wrong: sections('1.0.0 (03/04/2024)'),
  right: sections('1.0.0 (2024-04-03)'),
  checkChangelog: ({ releasesWithUnusualDate }) =>
    mapDefined(releasesWithUnusualDate, (part) => {
      const { written, date } = part.heading;
      if (date?.form !== 'ambiguous') return undefined;
      return atHeading(
        part,
        `${quote(written ?? '')} can mean several days, so it is not used, and bloom may guess wrong. Write it as YYYY-MM-DD.`,
      );
    }),
};
