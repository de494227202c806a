import type { VersionFacts } from '../facts';
import { findFreeSeries } from '../series';
import { findCloneTag } from '../tags';
import { stop, type Guard } from './guard';

export const otherReleasePublished: Guard<VersionFacts> = {
  id: 'other-release-published',
  routes: ['resume', 'finish'],
  help: 'The remote has this tag on a commit that your branch lacks. If your clone is shallow, run `git fetch --unshallow`. If someone else released this version, [remove your release](#someone-else-released-this-version). If the tag belongs to another branch, change the version in each package.xml and dated heading.',
  check(facts) {
    const { route, published, chosen, version } = facts;
    if (!published || published.isInHead || (published.isFetched && chosen && chosen.commit !== published.commit))
      return [];
    // A release that is resumed is not pushed yet, so a tag on another commit cannot be that release.
    if (route.kind === 'finish' && published.isFetched && published.differences.length === 0) return [];
    const own = findCloneTag(facts, published.name);
    const andTag = own && own.commit !== published.commit ? ` and your tag ("git tag -d ${own.name}")` : '';
    const advice =
      route.kind === 'finish'
        ? `Fetch all history. If the tag belongs to another branch, this release needs another version. Change ${version} in each package.xml and dated heading, merge that, and run this again. Or leave the section of ${version} as it is, and release a higher version with "rep132 release --version ${findFreeSeries(facts, version)}".`
        : `If someone else has released ${version}, drop your release commit${andTag}, pull, and release again. If you edited entries for this release, copy them before that.`;
    return stop(
      `the remote has a tag ${published.name} that is not on this branch, or this clone is too shallow to show it. ${advice}`,
    );
  },
  wrong: {
    'drop your release commit': { published: { isInHead: false } },
    '--version 1.1.0': { route: { kind: 'finish' }, published: { isInHead: false, differences: [{}] } },
  },
  right: [{ route: { kind: 'finish' }, published: { isInHead: false } }],
};
