import { sortKey } from '../../changelog/version';
import { mapSome } from '../../text/collections';
import { sections } from '../examples';
import { atHeading } from '../rule-helpers';
import type { Rule } from '../rule';

export const versionDuplicate: Rule = {
  id: 'version-duplicate',
  severity: 'error',
  summary: 'A version with two sections',
  reason: 'bloom stops on it, and rep132 writes no Debian or RPM changelog.',
  wrong: sections('1.0.0 (2024-01-11)', '1.0.0 (2024-01-10)'),
  right: sections('1.0.1 (2024-01-11)', '1.0.0 (2024-01-10)'),
  checkChangelog({ layout }) {
    const firstLines = new Map<string, number>();
    return mapSome(layout.parts, (part) => {
      const { version } = part.heading;
      if (version === undefined) return undefined;
      const key = sortKey(version);
      const line = firstLines.get(key);
      if (line === undefined) return void firstLines.set(key, part.title.textLine);
      const message = `Version ${version} has a section at line ${line} too, so it cannot be packaged. Merge the two, or correct the version.`;
      return atHeading(part, message);
    });
  },
};
