import { opensSeries, type Part, type TitledSection } from '../../changelog/layout';
import { isBlank, reindent, replaceLines } from '../../rst/edits';
import { escapeBlock } from '../../rst/escape';
import { rowAt, type Source } from '../../rst/source';
import type { Edit } from '../../text/edit';
import { quote } from '../../text/strings';
import { release } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule, Violation } from '../rule';

/** Turns the subsections above any series heading into bullets. Returns `undefined` if that is not safe for all. */
function convertToBullets(part: Part, source: Source): Edit[] | undefined {
  const series = part.subsections.findIndex(opensSeries);
  const subsections = series < 0 ? part.subsections : part.subsections.slice(0, series);
  const canBecomeBullet = ({ heading, title, blocks }: TitledSection, index: number): boolean =>
    heading.kind === 'other' &&
    !title.malformed &&
    !blocks.some(({ type }) => type === 'transition') &&
    title.line === (subsections[index - 1]?.endLine ?? title.line - 1) + 1;
  if (!subsections.every(canBecomeBullet)) return undefined;

  const topLevel = subsections[0]?.level ?? 0;
  return subsections.flatMap(({ title, level, endLine }) => {
    const margin = 2 * Math.max(level - topLevel, 0);
    const [text] = escapeBlock([rowAt(source, title.textLine).trim()]);
    const gap = isBlank(source, title.endLine + 1) ? [] : [''];
    return [
      replaceLines(source, title.line, title.endLine, [`${' '.repeat(margin)}* ${text}`, ...gap]),
      ...reindent(source, title.endLine + 1, endLine, (indent) => indent + margin + 2),
    ];
  });
}

function reportSubsection(subsection: TitledSection, part: Part, fix: Edit[] | undefined): Violation {
  const cause = `Its underline puts this heading inside ${quote(part.text)}, which REP 132 forbids, and bloom drops all that it holds.`;
  if (opensSeries(subsection)) {
    const advice = 'Underline it like the releases, or put a heading in its style above the first release.';
    return atHeading(subsection, `${cause} ${advice}`);
  }
  if (subsection.heading.kind !== 'other')
    return atHeading(subsection, `${cause} If it is a release, underline both alike.`);
  const message =
    'REP 132 forbids a subsection in a release, and bloom drops all that it holds. Write its title as a bullet, and nest its content.';
  return atHeading(subsection, message, fix);
}

/** Reports the subsections of a release, and the release itself if it is inside another one. */
function checkPart(part: Part, source: Source): Violation[] {
  const subsections = part.subsections.filter(({ title }) => !title.malformed);
  const fix = subsections.length > 0 ? convertToBullets(part, source) : undefined;
  const violations = subsections.map((subsection) => reportSubsection(subsection, part, fix));
  if (!part.owner) return violations;
  const message = `Its underline puts this section inside ${quote(part.owner.text)}, so bloom drops it. Underline both alike.`;
  return [atHeading(part, message), ...violations];
}

export const noSubsection: Rule = {
  id: 'no-subsection',
  severity: 'error',
  caveatFor: 'packaging',
  summary: 'A subsection in a release',
  reason:
    'REP 132 forbids subsections in a release, and bloom drops all their text. A release also becomes a subsection if its underline differs from the underline of the release above.',
  fix: {
    stage: 'blocks',
    does: 'Makes each subsection a bullet, with its content nested below. It does not change a heading such as "2.0.x".',
  },
  wrong: release('', 'Added', '~~~~~', '* Sonar driver'),
  right: release('', '* Added', '', '  * Sonar driver'),
  checkChangelog: ({ layout, source }) =>
    layout.parts
      .filter(({ subsections, owner }) => owner || subsections.length > 0)
      .flatMap((part) => checkPart(part, source)),
};
