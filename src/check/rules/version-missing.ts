import { compareVersions, NO_VERSION } from '../../changelog/version';
import { manifest, packageWith } from '../examples';
import type { Rule } from '../rule';

export const versionMissing: Rule = {
  id: 'version-missing',
  severity: 'warning',
  summary: 'No section for the version in package.xml',
  reason:
    'The Debian and RPM packages would get a placeholder text in place of the changes. Version 0.0.0 is not reported, because it means that the package is not released yet.',
  wrong: packageWith({ 'package.xml': manifest({ version: '1.0.1' }) }),
  right: packageWith(),
  checkChangelog(context) {
    const { layout } = context;
    const version = context.manifest?.version;
    if (version === undefined || version === NO_VERSION) return [];
    if (layout.releases.some(({ heading }) => compareVersions(heading.version, version) === 0)) return [];
    const message = `There is no section for ${version}, the version in package.xml, so the package gets a placeholder entry. Add "${version} (YYYY-MM-DD)".`;
    return [{ line: layout.parts[0]?.title.textLine ?? 1, column: 1, message, key: version }];
  },
};
