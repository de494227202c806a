import { sortKey } from '../../changelog/version';
import { manifest, packageWith } from '../examples';
import { atHeading } from '../rule-helpers';
import type { Rule } from '../rule';

export const versionAhead: Rule = {
  id: 'version-ahead',
  severity: 'error',
  summary: 'A release that is newer than package.xml',
  reason: 'The top entry of debian/changelog sets the version of the package, so the deb would get the wrong one.',
  wrong: packageWith({ 'package.xml': manifest({ version: '0.9.0' }) }),
  right: packageWith(),
  checkChangelog({ layout, manifest: own }) {
    if (!own) return [];
    const current = sortKey(own.version);
    return layout.releases
      .filter(({ heading }) => heading.order > current)
      .map((part) => {
        const { version } = part.heading;
        const message = `${version} is newer than ${own.version} in package.xml, so the deb would get the wrong version. Raise the version in package.xml, or write "${version} (forthcoming)".`;
        return atHeading(part, message);
      });
  },
};
