import { packageInTitle } from '../../changelog/heading';
import { formatRstHeading } from '../../changelog/write';
import { quote } from '../../text/strings';
import { packageWith, release } from '../examples';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

function changelogWithTitle(name: string): string {
  return `${formatRstHeading(`Changelog for package ${name}`, '^', true).join('\n')}\n\n${release()}`;
}

export const titleMismatch: Rule = {
  id: 'title-mismatch',
  severity: 'warning',
  summary: 'A title that names another package',
  reason: 'The generated docs show the wrong name. Usually the file was copied, or the package was renamed.',
  wrong: packageWith({ 'CHANGELOG.rst': changelogWithTitle('lidar') }),
  right: packageWith({ 'CHANGELOG.rst': changelogWithTitle('sonar') }),
  checkChangelog({ layout, manifest }) {
    const [top] = layout.sections;
    const nameInTitle = top && packageInTitle(top.text);
    if (!top || !nameInTitle || !manifest || nameInTitle === manifest.name) return [];
    const message = `The title names ${quote(nameInTitle)}, so the docs of ${quote(manifest.name)} show the wrong name. Correct it.`;
    return [atHeading(top, message)];
  },
};
