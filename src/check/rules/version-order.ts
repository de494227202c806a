import { mapDefined } from '../../text/collections';
import { sections } from '../examples';
import { describeExpectedVersion, collectMistypedIndexes } from '../helpers/mistyped-versions';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const versionOrder: Rule = {
  id: 'version-order',
  severity: 'warning',
  summary: 'A release below an older one',
  reason: 'REP 132 asks for the newest first but does not enforce it. Often the version is a typo.',
  wrong: sections('1.0.0 (2024-01-10)', '1.0.1 (2024-02-01)'),
  right: sections('1.0.1 (2024-02-01)', '1.0.0 (2024-01-10)'),
  checkChangelog({ layout: { releases } }) {
    let mistyped: Set<number> | undefined;
    return mapDefined(releases, (part, index) => {
      const above = index > 0 ? releases[index - 1]?.heading : undefined;
      if (!above || part.heading.order <= above.order) return undefined;
      const cause = `${part.heading.version} stands below the older ${above.version}, where readers will not look for it.`;
      const mistypedIndexes = (mistyped ??= collectMistypedIndexes(releases));
      const typoIndex = [index, index - 1].find((candidate) => mistypedIndexes.has(candidate));
      if (typoIndex === undefined) return atHeading(part, `${cause} Move it up, or correct the version.`);
      const advice = `If ${releases[typoIndex]?.heading.version} is mistyped, write ${describeExpectedVersion(releases, typoIndex)}. If not, move that section.`;
      return atHeading(part, `${cause} ${advice}`);
    });
  },
};
