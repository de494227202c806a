import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { sections } from '../examples';
import { dateutilReadsSameDay, dateutilKnowsAllWords, reportNonIsoDate } from '../helpers/dates';
import type { Rule } from '../rule';

export const dateUnreadable: Rule = {
  id: 'date-unreadable',
  severity: 'warning',
  summary: 'A date that bloom cannot read',
  reason:
    'rep132 can read the date, but bloom skips the release or misreads the date. bloom uses the Python module dateutil, which fails on unusual abbreviations, an unusual order, a time zone in small letters, and typographic dashes.',
  fix: { stage: 'dates', does: 'Writes the date as YYYY-MM-DD, unless the time has a zone name such as CET.' },
  wrong: sections('1.0.0 (Tues 9 Jan 2024)'),
  right: sections('1.0.0 (2024-01-09)'),
  checkChangelog: ({ releasesWithUnusualDate, source }) =>
    mapDefined(releasesWithUnusualDate, (part) => {
      const { written = '', date } = part.heading;
      if (date?.form !== 'other' || dateutilReadsSameDay(written)) return undefined;
      const asciiNote = /[^ -~]/.test(written) ? ', which has a character outside ASCII' : '';
      const cause = dateutilKnowsAllWords(written)
        ? `bloom may misread the date ${quote(written)}, or skip this release.`
        : `bloom cannot read the date ${quote(written)}${asciiNote}, so it skips this release.`;
      return reportNonIsoDate(part, date, source, cause);
    }),
};
