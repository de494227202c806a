import { isLongLived, namesDistro } from '../../history/branches';
import { findDefaultBranch } from '../choose/release-branch';
import { currentVersion } from '../choose/version';
import type { VersionFacts } from '../facts';
import { isSameSeries, versionSeries } from '../series';
import { warn, type Guard } from './guard';

export const aheadOfDefaultBranch: Guard<VersionFacts> = {
  id: 'ahead-of-default-branch',
  routes: ['new'],
  help: "A distribution's branch that was just made has the series of the default branch, which is the one that should move on. Release with `--bump patch`.",
  check(facts) {
    const { auto, branch, packages, releases, version } = facts;
    if (!auto || !branch || !isLongLived(branch) || !namesDistro(branch)) return [];
    const current = currentVersion(packages, releases.last);
    const main = releases.branches.find(({ name }) => name === findDefaultBranch(facts)?.name);
    if (!main || !isSameSeries(main.version, current) || isSameSeries(version, current)) return [];
    return warn(
      `--bump auto takes ${branch} ahead of ${main.name}, which is in the series ${versionSeries(current)} too. To keep ${branch} in that series, release with --bump patch.`,
    );
  },
  wrong: { 'jazzy ahead of main': { branch: 'jazzy', version: '1.1.0', auto: {}, releases: { branches: [{}] } } },
  right: [
    { branch: 'jazzy', auto: {}, releases: { branches: [{}] } },
    { branch: 'jazzy', version: '1.1.0', auto: {}, releases: { branches: [{ name: 'humble' }] } },
  ],
};
