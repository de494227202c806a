import { hasVersion } from '../../changelog/layout';
import { retitle } from '../../rst/edits';
import { mapSome } from '../../text/collections';
import { quote } from '../../text/strings';
import { release, section } from '../examples';
import { atHeading } from '../rule-helpers';
import type { Rule } from '../rule';

export const headingNearMiss: Rule = {
  id: 'heading-near-miss',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A title that looks like a release but is not one',
  reason: 'bloom reads only "X.Y.Z (timestamp)", with one space. It skips any other section, and says nothing.',
  fix: {
    stage: 'headings',
    rewords: true,
    does: 'Writes the standard form where there is just one, unless the file already has that version.',
  },
  wrong: section('v1.0.0 (2024-01-10)', '* First release'),
  right: release('* First release'),
  checkChangelog: ({ layout, source }) =>
    mapSome(layout.sections, (found) => {
      const { heading, text, title } = found;
      if (heading.kind === 'other' || heading.standard === text) return undefined;
      const missed = heading.kind === 'nearMiss';
      const { standard } = heading;
      const plain = title.inlines.every(({ type }) => type === 'text');
      const safe = standard !== undefined && plain && !(missed && hasVersion(layout, standard));
      const effect = missed
        ? 'is not read as a release, so bloom and rep132 leave out its text'
        : 'has odd spacing, so bloom skips the section';
      const mend = standard === undefined ? 'Write "X.Y.Z (YYYY-MM-DD)", or "Forthcoming"' : `Write ${quote(standard)}`;
      return atHeading(
        found,
        `${quote(text)} ${effect}. ${mend}.`,
        safe ? [retitle(source, title, standard)] : undefined,
      );
    }),
};
