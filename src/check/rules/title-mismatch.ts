import { packageInTitle } from '../../changelog/heading';
import { writeHeading } from '../../changelog/write';
import { quote } from '../../text/strings';
import { packageWith, release } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

function titled(name: string): string {
  return `${writeHeading(`Changelog for package ${name}`, '^', true).join('\n')}\n\n${release()}`;
}

export const titleMismatch: Rule = {
  id: 'title-mismatch',
  severity: 'warning',
  summary: 'A title that names another package',
  reason: 'The file was copied or the package was renamed, and the generated docs show the wrong name.',
  wrong: packageWith({ 'CHANGELOG.rst': titled('lidar') }),
  right: packageWith({ 'CHANGELOG.rst': titled('sonar') }),
  checkChangelog({
    layout: {
      sections: [top],
    },
    manifest: own,
  }) {
    const named = top && packageInTitle(top.text);
    if (!top || !named || !own || named === own.name) return [];
    return [
      atHeading(
        top,
        `The title names ${quote(named)}, so the docs of ${quote(own.name)} show the wrong name. Correct it.`,
      ),
    ];
  },
};
