import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { sections } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const dateImpossible: Rule = {
  id: 'date-impossible',
  severity: 'error',
  caveatFor: 'all',
  summary: 'A date or time that does not exist',
  reason: 'bloom skips the release. rep132 keeps the release, and treats it as undated.',
  wrong: sections('1.0.0 (2024-02-30)'),
  right: sections('1.0.0 (2024-02-29)'),
  checkChangelog: ({ releasesWithUnusualDate }) =>
    mapDefined(releasesWithUnusualDate, (part) => {
      const { written, date } = part.heading;
      if (date?.form !== 'impossible') return undefined;
      return atHeading(
        part,
        `There is no date ${quote(written ?? '')}, so bloom skips this release. Write the real one as YYYY-MM-DD.`,
      );
    }),
};
