import { manifest, packageWith } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const changelogMissing: Rule = {
  id: 'changelog-missing',
  severity: 'warning',
  summary: 'A package with no changelog',
  reason:
    'REP 132 does not require a changelog. But without a changelog, the Debian and RPM packages get a placeholder text in place of the changes.',
  wrong: { 'package.xml': manifest() },
  right: packageWith(),
  checkManifest(context) {
    if (context.hasChangelog || context.misnamed) return [];
    return [
      inManifest(
        context,
        context.name,
        'This package has no CHANGELOG.rst, so it ships with a placeholder entry. Run "rep132 generate --all".',
      ),
    ];
  },
};
