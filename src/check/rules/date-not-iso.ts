import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { sections } from '../examples';
import { reportNonIsoDate } from '../helpers/dates';
import type { Rule } from '../rule';

export const dateNotIso: Rule = {
  id: 'date-not-iso',
  severity: 'info',
  summary: 'A date that is not in ISO 8601 form',
  reason: 'rep132 can read the date, because it has only one meaning. But REP 132 asks for YYYY-MM-DD.',
  fix: { stage: 'dates', does: 'Writes the date as YYYY-MM-DD, unless the time has a zone name such as CET.' },
  wrong: sections('1.0.0 (10 Jan 2024)'),
  right: sections('1.0.0 (2024-01-10)'),
  checkChangelog: ({ releasesWithUnusualDate, source }) =>
    mapDefined(releasesWithUnusualDate, (part) => {
      const { written = '', date } = part.heading;
      if (date?.form !== 'other') return undefined;
      const cause = `REP 132 asks for an ISO date, and other tools may not read ${quote(written)}.`;
      return reportNonIsoDate(part, date, source, cause);
    }),
};
