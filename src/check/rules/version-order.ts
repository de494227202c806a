import { compareVersions } from '../../changelog/version';
import { mapSome } from '../../text/collections';
import { sections } from '../examples';
import { atHeading } from '../problems';
import type { Rule } from '../rule';

export const versionOrder: Rule = {
  id: 'version-order',
  severity: 'warning',
  summary: 'A release below an older one',
  reason: 'REP 132 asks for the newest first but does not enforce it. Often the version is a typo.',
  wrong: sections('1.0.0 (2024-01-10)', '1.0.1 (2024-02-01)'),
  right: sections('1.0.1 (2024-02-01)', '1.0.0 (2024-01-10)'),
  checkChangelog: ({ layout: { releases } }) =>
    mapSome(releases, (part, index) => {
      const [version, above] = [part.heading.version, releases[index - 1]?.heading.version];
      if (above === undefined || compareVersions(version, above) <= 0) return undefined;
      return atHeading(
        part,
        `${version} stands below the older ${above}, where readers will not look for it. Move it up, or correct the version.`,
      );
    }),
};
