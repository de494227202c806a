import { versionKey } from '../../changelog/version';
import { mapSome } from '../../text/collections';
import { sections } from '../examples';
import { atHeading } from '../problems';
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
      const line = firstLines.get(versionKey(version));
      if (line === undefined) firstLines.set(versionKey(version), part.title.textLine);
      const message = `Version ${version} has a section at line ${line} too, so it cannot be packaged. Merge the two, or correct the version.`;
      return line === undefined ? undefined : atHeading(part, message);
    });
  },
};
