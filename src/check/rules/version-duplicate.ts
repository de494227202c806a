import { parseBloomHeading } from '../../changelog/heading';
import { isPart, type TitledSection } from '../../changelog/layout';
import { sortKey } from '../../changelog/version';
import { mapDefined } from '../../text/collections';
import { sections } from '../examples';
import { dateutilKnowsAllWords } from '../helpers/dates';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

/** bloom also finds a date in brackets such as "(2024)" or "(May)", which rep132 does not accept as a date. */
function versionForBloom(section: TitledSection): string | undefined {
  if (isPart(section)) return section.heading.version;
  const form = parseBloomHeading(section.text);
  return form && dateutilKnowsAllWords(form.written) ? form.version : undefined;
}

export const versionDuplicate: Rule = {
  id: 'version-duplicate',
  severity: 'error',
  stopsAnyRelease: true,
  crashesBloom: true,
  summary: 'A version with two sections',
  reason:
    'bloom crashes on the second section. If the two sections are at the top of the file, "rep132 debian" and "rep132 rpm" stop too.',
  wrong: sections('1.0.0 (2024-01-11)', '1.0.0 (2024-01-10)'),
  right: sections('1.0.1 (2024-01-11)', '1.0.0 (2024-01-10)'),
  checkChangelog({ layout }) {
    const firstLines = new Map<string, number>();
    return mapDefined(layout.sections, (section) => {
      const version = versionForBloom(section);
      if (version === undefined) return undefined;
      const key = section.heading.kind === 'release' ? section.heading.order : sortKey(version);
      const line = firstLines.get(key);
      if (line === undefined) {
        firstLines.set(key, section.title.textLine);
        return undefined;
      }
      const message = `Version ${version} has a section at line ${line} too, so bloom crashes. Merge the two, or correct the version.`;
      return atHeading(section, message);
    });
  },
};
