import type { Layout } from '../../changelog/layout';
import { sortKey } from '../../changelog/version';
import { mapDefined } from '../../text/collections';
import { manifest, packageWith } from '../examples';
import { fittingVersion, mistypedIn } from '../helpers/mistyped-versions';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

const FOREIGN = 'If a backport brought the section from another branch, remove it.';

/** `history` is the index of the first release that is not ahead. */
function advice({ releases, pending }: Layout, index: number, history: number, mistyped: Set<number>): string {
  if (history >= 0 && history < index) {
    const fitting = mistyped.has(index) ? `: write ${fittingVersion(releases, index)}` : '';
    return `It stands below older releases, so correct the version if it is mistyped${fitting}. ${FOREIGN}`;
  }
  const unreleased =
    index === 0 && pending.length === 0
      ? `write "${releases[index]?.heading.version} (forthcoming)"`
      : 'move its text to the pending section';
  return `If it is released, raise the version in package.xml; if not, ${unreleased}. ${FOREIGN}`;
}

export const versionAhead: Rule = {
  id: 'version-ahead',
  severity: 'error',
  summary: 'A release that is newer than package.xml',
  reason:
    'The top entry of debian/changelog sets the version of the package, so the deb would get the wrong one. The version may be mistyped, or the section may have come from another branch.',
  wrong: packageWith({ 'package.xml': manifest({ version: '0.9.0' }) }),
  right: packageWith(),
  checkChangelog({ layout, manifest: own }) {
    if (!own) return [];
    const current = sortKey(own.version);
    if (layout.releases.every(({ heading }) => heading.order <= current)) return [];
    const mistyped = mistypedIn(layout.releases);
    const history = layout.releases.findIndex(({ heading }) => heading.order <= current);
    return mapDefined(layout.releases, (part, index) => {
      if (part.heading.order <= current) return undefined;
      const cause = `${part.heading.version} is newer than ${own.version} in package.xml, so the deb would get the wrong version.`;
      return atHeading(part, `${cause} ${advice(layout, index, history, mistyped)}`);
    });
  },
};
