import { parseBloomHeading } from '../../changelog/heading';
import { isPart, type TitledSection } from '../../changelog/layout';
import { retitle } from '../../rst/edits';
import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { release, section } from '../examples';
import { adviseOnHeadingConflict, isNumberedWithList } from '../helpers/headings';
import { atHeading, isPlainTitle } from '../helpers/violations';
import type { ChangelogContext, Rule, Violation } from '../rule';

const GENERAL_ADVICE = 'Write "X.Y.Z (YYYY-MM-DD)", or "Forthcoming"';

function reportNotARelease(candidate: TitledSection, advice: string): Violation {
  const effect = 'is not read as a release, so bloom and rep132 leave out its text';
  return atHeading(candidate, `${quote(candidate.text)} ${effect}. ${advice}.`);
}

/** The advice includes a date, because a heading without one would get the next warning. */
function adviseHeading(standard: string): string {
  return `Write ${quote(/^[\d.]+$/.test(standard) ? `${standard} (YYYY-MM-DD)` : standard)}`;
}

function checkSection(candidate: TitledSection, index: number, context: ChangelogContext): Violation | undefined {
  const { layout, source } = context;
  const { heading, text, title } = candidate;
  if (heading.standard === text) return undefined;
  const { standard } = heading;
  const fix = standard !== undefined && isPlainTitle(candidate) ? [retitle(source, title, standard)] : undefined;
  if (isPart(candidate)) {
    // bloom gives all that is in the brackets to its date parser, which takes any spacing. It compares "forthcoming" exactly.
    if (heading.kind === 'release' && parseBloomHeading(text)) return undefined;
    const message = `This heading has wrong spacing, so bloom skips the section. Write ${quote(standard ?? '')}.`;
    return atHeading(candidate, message, fix);
  }
  const next = layout.sections[index + 1];
  const hasReleasesInside = next !== undefined && next.level > candidate.level && isPart(next);
  if (heading.kind !== 'nearMiss') {
    // "1.0.x" may be the heading of a series. If it lists changes and has no release inside, it was meant as a release.
    const listsChanges = !candidate.owner && !hasReleasesInside && isNumberedWithList(candidate);
    return listsChanges ? reportNotARelease(candidate, GENERAL_ADVICE) : undefined;
  }
  if (heading.named && hasReleasesInside) return undefined;
  const wanted = standard ?? heading.named?.rest;
  const conflictAdvice = wanted && adviseOnHeadingConflict(layout, wanted, title.line);
  if (conflictAdvice) return reportNotARelease(candidate, conflictAdvice);
  const advice = wanted === undefined ? GENERAL_ADVICE : adviseHeading(wanted);
  return {
    ...reportNotARelease(candidate, heading.named ? `${advice}, without ${quote(heading.named.name)}` : advice),
    fix,
  };
}

export const headingNearMiss: Rule = {
  id: 'heading-near-miss',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A heading that is almost a release heading',
  reason:
    'bloom reads only headings of the form "X.Y.Z (date)", with one space and nothing before the version. bloom skips any other section without a warning.',
  fix: {
    stage: 'headings',
    does: 'Writes the correct heading if its meaning is clear, unless the file already has that version. You must remove a name before the version yourself.',
  },
  wrong: section('v1.0.0 (2024-01-10)', '* First release'),
  right: release('* First release'),
  checkChangelog: (context) =>
    mapDefined(context.layout.sections, (candidate, index) => checkSection(candidate, index, context)),
};
