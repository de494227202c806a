import { compareVersions } from '../../changelog/version';
import type { VersionFacts } from '../facts';
import { stop, type Guard } from './guard';

export const releaseToPull: Guard<VersionFacts> = {
  id: 'release-to-pull',
  routes: ['finish'],
  help: 'The remote has merged a newer release than your branch has. Run `git pull`.',
  check({ published, packageTags, version }) {
    const isWaiting = (newer: string): boolean =>
      compareVersions(newer, version) > 0 && !packageTags.some((tag) => tag.version === newer);
    const tip = published?.branchTips.find((each) => each.version !== undefined && isWaiting(each.version));
    if (!tip) return [];
    return stop(
      `${tip.name} on the remote has ${tip.version}, which is not tagged yet, but this clone is still at ${version}. Pull, then run this again.`,
    );
  },
  wrong: { 'has 1.0.2': { published: { branchTips: [{ version: '1.0.2' }] } } },
  right: [{ published: { branchTips: [{ version: '1.0.1' }] } }],
};
