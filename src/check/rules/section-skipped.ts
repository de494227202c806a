import { FORTHCOMING, meansPending } from '../../changelog/heading';
import type { TitledSection } from '../../changelog/layout';
import { retitle } from '../../rst/edits';
import { quote } from '../../text/strings';
import { release, section } from '../examples';
import { adviseOnHeadingConflict, isNumberedWithList } from '../helpers/headings';
import { collectSkippedSections, findBulletsWithoutHeading } from '../helpers/skipped-sections';
import { atHeading, isPlainTitle } from '../helpers/violations';
import type { ChangelogContext, Rule, Violation } from '../rule';

function reportSection(skipped: TitledSection, { layout, source }: ChangelogContext): Violation {
  const cause = `${quote(skipped.text)} is not read as a release, so bloom and rep132 leave out its entries.`;
  const conflictAdvice = adviseOnHeadingConflict(layout, FORTHCOMING, skipped.title.line);
  if (!meansPending(skipped.text)) {
    const orPending = conflictAdvice ? '' : ` or "${FORTHCOMING}"`;
    return atHeading(skipped, `${cause} Write "X.Y.Z (YYYY-MM-DD)"${orPending}, or move them into a release.`);
  }
  if (conflictAdvice) return atHeading(skipped, `${cause} ${conflictAdvice}.`);
  const fix = isPlainTitle(skipped) ? [retitle(source, skipped.title, FORTHCOMING)] : undefined;
  return atHeading(skipped, `${cause} Write "${FORTHCOMING}", underlined like the releases.`, fix);
}

function reportBulletsWithoutHeading({ layout }: ChangelogContext): Violation[] {
  const bullets = findBulletsWithoutHeading(layout);
  if (!bullets) return [];
  const advice =
    layout.pending.length > 0 ? 'Move them into the pending section' : `Put the heading "${FORTHCOMING}" above them`;
  const message = `These bullets are in no release, so bloom and rep132 leave them out. ${advice}. If they are an introduction, start it with a sentence.`;
  return [{ line: bullets.line, column: 1, message }];
}

export const sectionSkipped: Rule = {
  id: 'section-skipped',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A section of entries that is not a release',
  reason:
    'Entries get into no package if their section is not a release. The rule reports such a section between the releases or directly above them. It also reports bullets directly below the title of the file. It does not report a heading with releases inside, or an introduction that starts with a sentence.',
  fix: {
    stage: 'headings',
    does: 'Changes a heading such as "Next release" to "Forthcoming", if the file has no pending section.',
  },
  wrong: `${section('Pending Release', '* Fix the drift')}\n${release('* First release')}`,
  right: `${section('Forthcoming', '* Fix the drift')}\n${release('* First release')}`,
  checkChangelog(context) {
    const skipped = collectSkippedSections(context.layout.sections);
    // heading-near-miss reports the numbered ones.
    const sections = skipped.filter((each) => !isNumberedWithList(each));
    return [...reportBulletsWithoutHeading(context), ...sections.map((each) => reportSection(each, context))];
  },
};
