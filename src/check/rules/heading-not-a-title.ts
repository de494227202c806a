import { formatRstHeading } from '../../changelog/write';
import { isBlank, replaceLines } from '../../rst/edits';
import { quote } from '../../text/strings';
import { release } from '../examples';
import { adviseOnHeadingConflict, type PlainTextHeading } from '../helpers/headings';
import type { ChangelogContext, Rule, Violation } from '../rule';

function reportHeading(heading: PlainTextHeading, { layout, source, nearMisses }: ChangelogContext): Violation {
  const { line, column, text, standard, first, last, isCertain } = heading;
  const cause = `${quote(text)} is read as plain text, so bloom and rep132 see no release here.`;
  const requirements = 'a blank line above, an underline, and no indentation';
  if (!isCertain)
    return {
      line,
      column,
      message: `${cause} If it is a heading, give it ${requirements}. If not, join it to its sentence.`,
    };
  if (standard === undefined)
    return { line, column, message: `${cause} Write "X.Y.Z (YYYY-MM-DD)", with ${requirements}.` };
  const conflictAdvice = adviseOnHeadingConflict(layout, standard, line);
  if (conflictAdvice) return { line, column, message: `${cause} ${conflictAdvice}.` };

  const titleToImitate = (layout.parts[0] ?? nearMisses[0])?.title;
  const lines = formatRstHeading(standard, titleToImitate?.adornment, titleToImitate?.overlined);
  const fix = [replaceLines(source, first, last, isBlank(source, first - 1) ? lines : ['', ...lines])];
  const advice = standard === text ? 'Give it' : `Write ${quote(standard)}, with`;
  return { line, column, message: `${cause} ${advice} ${requirements}.`, fix };
}

export const headingNotATitle: Rule = {
  id: 'heading-not-a-title',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A release heading that RST reads as plain text',
  reason:
    'A heading needs a blank line above it, an underline, and no indentation. Otherwise the release is not a section, and its changes count as part of the section above.',
  fix: {
    stage: 'headings',
    does: 'Writes a correct heading if the line has an underline, starts with "#", or stands alone. It does not do so if the file already has that version.',
  },
  wrong: '## 1.0.0 (2024-01-10)\n* First release\n',
  right: release('* First release'),
  checkChangelog: (context) => context.plainTextHeadings().map((heading) => reportHeading(heading, context)),
};
