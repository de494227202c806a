import { nextVersionKeys } from '../../changelog/version';
import { mapDefined } from '../../text/collections';
import { compareText } from '../../text/strings';
import { sections } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

export const versionGap: Rule = {
  id: 'version-gap',
  severity: 'info',
  offByDefault: true,
  summary: 'A skipped version between two releases',
  reason:
    'REP 132 recommends a section for each version, even if the section is empty. But the missing versions were often released from the branch of another ROS distribution. So this rule is off until you give it a severity in the config.',
  wrong: sections('1.0.2 (2024-02-01)', '1.0.0 (2024-01-10)'),
  right: sections('1.0.2 (2024-02-01)', '1.0.1 (2024-01-20)', '1.0.0 (2024-01-10)'),
  checkChangelog({ layout }) {
    const { releases } = layout;
    const inOrder = releases.every(
      ({ heading }, at) => at === 0 || heading.order < (releases[at - 1]?.heading.order ?? ''),
    );
    const sorted = inOrder
      ? [...releases].reverse()
      : [...releases].sort((a, b) => compareText(a.heading.order, b.heading.order));
    return mapDefined(sorted, (part, index) => {
      const { version, order } = part.heading;
      const older = index > 0 ? sorted[index - 1]?.heading : undefined;
      if (!older || order === older.order || nextVersionKeys(older.version).includes(order)) return undefined;
      const advice = `Add a section for each one in between${inOrder ? '' : ', unless a version out of order is mistyped'}.`;
      return atHeading(part, `${version} follows ${older.version}, so readers may miss a release. ${advice}`);
    });
  },
};
