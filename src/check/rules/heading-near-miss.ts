import { isPart, type TitledSection } from '../../changelog/layout';
import { retitle } from '../../rst/edits';
import { mapDefined } from '../../text/collections';
import { quote } from '../../text/strings';
import { release, section } from '../examples';
import { insteadOfHeading } from '../helpers/headings';
import { atHeading, isPlainTitle } from '../helpers/violations';
import type { ChangelogContext, Rule, Violation } from '../rule';

const ANY_FORM = 'Write "X.Y.Z (YYYY-MM-DD)", or "Forthcoming"';

function missed(found: TitledSection, mend: string): Violation {
  const effect = 'is not read as a release, so bloom and rep132 leave out its text';
  return atHeading(found, `${quote(found.text)} ${effect}. ${mend}.`);
}

/** Advice has to name the date too, or following it would only bring the next warning. */
function write(standard: string): string {
  return `Write ${quote(/^[\d.]+$/.test(standard) ? `${standard} (YYYY-MM-DD)` : standard)}`;
}

function checkSection(found: TitledSection, index: number, context: ChangelogContext): Violation | undefined {
  const { layout, source } = context;
  const { heading, text, title } = found;
  if (heading.standard === text) return undefined;
  const { standard } = heading;
  const fix = standard !== undefined && isPlainTitle(found) ? [retitle(source, title, standard)] : undefined;
  if (isPart(found)) {
    const message = `${quote(text)} has odd spacing, so bloom skips the section. Write ${quote(standard ?? '')}.`;
    return atHeading(found, message, fix);
  }
  const next = layout.sections[index + 1];
  const overReleases = next !== undefined && next.level > found.level && isPart(next);
  if (heading.kind !== 'nearMiss') {
    // "1.0.x" may head a series. With changes of its own and no release below it, it stands for a release.
    const listsChanges = !found.owner && !overReleases && found.blocks.some(({ type }) => type === 'list');
    return heading.kind === 'other' && heading.numbered && listsChanges ? missed(found, ANY_FORM) : undefined;
  }
  if (heading.named && overReleases) return undefined;
  const wanted = standard ?? heading.named?.rest;
  const instead = wanted && insteadOfHeading(layout, wanted, title.line);
  if (instead) return missed(found, instead);
  const mend = wanted === undefined ? ANY_FORM : write(wanted);
  return { ...missed(found, heading.named ? `${mend}, without ${quote(heading.named.name)}` : mend), fix };
}

export const headingNearMiss: Rule = {
  id: 'heading-near-miss',
  severity: 'warning',
  caveatFor: 'all',
  summary: 'A title that looks like a release but is not one',
  reason:
    'bloom reads only "X.Y.Z (timestamp)", with one space and no name in front. It skips any other section, and says nothing.',
  fix: {
    stage: 'headings',
    does: 'Writes the standard form where there is just one, unless the file already has that version. A name before the version is left for you to drop.',
  },
  wrong: section('v1.0.0 (2024-01-10)', '* First release'),
  right: release('* First release'),
  checkChangelog: (context) =>
    mapDefined(context.layout.sections, (found, index) => checkSection(found, index, context)),
};
