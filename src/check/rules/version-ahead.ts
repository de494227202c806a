import type { Layout } from '../../changelog/layout';
import { sortKey } from '../../changelog/version';
import { mapDefined } from '../../text/collections';
import { manifest, packageWith } from '../examples';
import { describeExpectedVersion, collectMistypedIndexes } from '../helpers/mistyped-versions';
import { isJustStamped } from '../helpers/stamped-release';
import { atHeading } from '../helpers/violations';
import type { Rule } from '../rule';

const BACKPORT_ADVICE = 'If a backport brought the section from another branch, remove it.';

/** `firstNotAhead` is the index of the first release that is not newer than package.xml, or -1. */
function advise({ releases, pending }: Layout, index: number, firstNotAhead: number, mistyped: Set<number>): string {
  if (firstNotAhead >= 0 && firstNotAhead < index) {
    const suggestion = mistyped.has(index) ? `: write ${describeExpectedVersion(releases, index)}` : '';
    return `It is below older releases, so correct the version if it is mistyped${suggestion}. ${BACKPORT_ADVICE}`;
  }
  const ifUnreleased =
    index === 0 && pending.length === 0
      ? `write "${releases[index]?.heading.version} (forthcoming)"`
      : 'move its text to the pending section';
  return `If it is released, raise the version in package.xml; if not, ${ifUnreleased}. ${BACKPORT_ADVICE}`;
}

export const versionAhead: Rule = {
  id: 'version-ahead',
  severity: 'error',
  summary: 'A release that is newer than package.xml',
  reason:
    'The top entry of debian/changelog sets the version of the package, so the Debian package would get the wrong version. The version may be mistyped, or the section may come from another branch. "rep132 tag" writes such a section on purpose, before the release. For that section, the pre-commit hook and the GitHub Action only warn.',
  wrong: packageWith({ 'package.xml': manifest({ version: '0.9.0' }) }),
  right: packageWith(),
  checkChangelog(context) {
    const { layout } = context;
    const packageVersion = context.manifest?.version;
    if (packageVersion === undefined) return [];
    const current = sortKey(packageVersion);
    if (layout.releases.every(({ heading }) => heading.order <= current)) return [];
    const [top] = layout.releases;
    if (top && context.allowsStamp && isJustStamped(context, packageVersion)) {
      const message = `${top.heading.version} is stamped, but package.xml is still at ${packageVersion}. Run "rep132 release" next, because no deb can be built until then. ${BACKPORT_ADVICE}`;
      return [{ ...atHeading(top, message), isNeverError: true }];
    }
    const mistyped = collectMistypedIndexes(layout.releases);
    const firstNotAhead = layout.releases.findIndex(({ heading }) => heading.order <= current);
    return mapDefined(layout.releases, (part, index) => {
      if (part.heading.order <= current) return undefined;
      const cause = `${part.heading.version} is newer than ${packageVersion} in package.xml, so the deb would get the wrong version.`;
      return atHeading(part, `${cause} ${advise(layout, index, firstNotAhead, mistyped)}`);
    });
  },
};
