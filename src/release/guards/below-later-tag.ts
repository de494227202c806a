import { bumpVersion, compareVersions } from '../../changelog/version';
import type { VersionFacts } from '../facts';
import { adviseVersion, findFreeSeries } from '../series';
import { warn, type Guard } from './guard';

export const belowLaterTag: Guard<VersionFacts> = {
  id: 'below-later-tag',
  routes: ['new'],
  help: "Your branch has got a higher tag since its last release, for example by a merge of another distribution's branch. If that is no release of this branch, go on. If it is, give the version that the message names.",
  check(facts) {
    const { releases, sharedSeries, version } = facts;
    const [tag] = releases.laterTags;
    if (!tag || compareVersions(version, tag.version) >= 0) return [];
    const above =
      tag.isRelease && !sharedSeries ? bumpVersion(tag.version, 'patch') : findFreeSeries(facts, tag.version);
    return warn(
      `${version} is lower than the tag ${tag.name}, which this branch got after its package.xml was last released. To go above that tag, ${adviseVersion(facts, above)}.`,
    );
  },
  wrong: {
    '--version 1.2.1': { releases: { laterTags: [{ name: '1.2.0', isRelease: true }] } },
    '--version 2.1.0': { releases: { laterTags: [{ name: '2.0.0', isRelease: false }] } },
  },
  right: [{ version: '1.2.1', releases: { laterTags: [{ name: '1.2.0', isRelease: true }] } }],
};
