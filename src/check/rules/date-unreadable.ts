import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { sections } from '../examples';
import { dateutilReads, inDateutilWords, respellDate } from '../helpers/dates';
import type { Rule } from '../rule';

export const dateUnreadable: Rule = {
  id: 'date-unreadable',
  severity: 'warning',
  summary: 'A date that bloom cannot read',
  reason:
    'rep132 reads it, but the dateutil module does not, so bloom skips the release. Causes are an unusual short form or order, a zone in small letters, and typographic dashes.',
  fix: { stage: 'headings', does: 'Writes the ISO form, unless the time has a zone by name.' },
  wrong: sections('1.0.0 (Tues 9 Jan 2024)'),
  right: sections('1.0.0 (2024-01-09)'),
  checkChangelog: ({ oddlyDated, source }) =>
    mapDefined(oddlyDated, (part) => {
      const { written = '', date } = part.heading;
      if (date?.form !== 'other' || dateutilReads(written)) return undefined;
      const odd = /[^ -~]/.test(written) ? ', which has a character outside ASCII' : '';
      const cause = inDateutilWords(written)
        ? `bloom may misread the date ${quote(written)}, or skip this release.`
        : `bloom cannot read the date ${quote(written)}${odd}, so it skips this release.`;
      return respellDate(part, source, cause);
    }),
};
