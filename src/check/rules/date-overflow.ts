import { parseBloomHeading } from '../../changelog/heading';
import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { sections } from '../examples';
import { overflowsDateutil } from '../helpers/dates';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const dateOverflow: Rule = {
  id: 'date-overflow',
  severity: 'error',
  stopsAnyRelease: true,
  crashesBloom: true,
  summary: 'A huge number in place of a date',
  reason:
    'bloom crashes on a very large number in a heading, such as a time in milliseconds. The number overflows in the Python module dateutil.',
  wrong: sections('1.0.0 (1704844800000)'),
  right: sections('1.0.0 (2024-01-10)'),
  checkChangelog: ({ nearMisses }) =>
    mapDefined(nearMisses, (section) => {
      const written = parseBloomHeading(section.text)?.written ?? '';
      if (!overflowsDateutil(written)) return undefined;
      return atHeading(section, `${quote(written)} is not a date, and bloom crashes on it. Write it as YYYY-MM-DD.`);
    }),
};
