import type { ReleasePart } from '../../changelog/layout';
import type { Source } from '../../rst/source';
import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { sections } from '../examples';
import { reportNonIsoDate } from '../helpers/dates';
import { atHeading } from '../helpers/violations';
import type { Rule, Violation } from '../rule';

function checkDate(part: ReleasePart, source: Source): Violation | undefined {
  const { written = '', date } = part.heading;
  if (date?.form === 'ambiguous') {
    const message = `${quote(written)} can mean several days, so it is not used, and bloom may guess wrong. Write it as YYYY-MM-DD.`;
    return atHeading(part, message);
  }
  if (date?.form !== 'settled') return undefined;
  const cause =
    date.order === 'dayFirst'
      ? `${quote(written)} has the day first, like the other dates of this file, but bloom reads the first number as the month.`
      : `${quote(written)} has the month first, like the other dates of this file, but a reader may read it as the day.`;
  return reportNonIsoDate(part, date, source, cause);
}

export const dateAmbiguous: Rule = {
  id: 'date-ambiguous',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A date with more than one meaning',
  reason:
    '03/04/2024 can be in March or in April. bloom guesses that the month comes first. rep132 looks at the other dates of the file: 31/01/2024 shows that the day comes first. If the other dates show no order, or both orders, rep132 treats the release as undated.',
  fix: { stage: 'dates', does: 'Writes the date as YYYY-MM-DD, if the other dates of the file show the order.' },
  wrong: sections('1.0.1 (03/04/2024)', '1.0.0 (31/01/2024)'),
  right: sections('1.0.1 (2024-04-03)', '1.0.0 (2024-01-31)'),
  checkChangelog: ({ releasesWithUnusualDate, source }) =>
    mapDefined(releasesWithUnusualDate, (part) => checkDate(part, source)),
};
