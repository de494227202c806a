import { isLongLived, namesDistro } from '../../history/branches';
import { describeHigherSeries } from '../choose/auto-bump';
import { currentVersion, versionSeries } from '../choose/version';
import type { VersionFacts } from '../facts';
import { warn, type Guard } from './guard';

export const aheadOfDefaultBranch: Guard<VersionFacts> = {
  id: 'ahead-of-default-branch',
  routes: ['new'],
  help: "A distribution's branch that was just made has the series of the default branch, which is the one that should move on. Release with `--bump patch`.",
  check(facts) {
    const { auto, branch, packages } = facts;
    if (!auto || !branch || !isLongLived(branch) || !namesDistro(branch) || describeHigherSeries(facts, auto))
      return [];
    const series = versionSeries(currentVersion(packages));
    const overtaken = auto.otherBranches.find(
      ({ isDefault, version }) => isDefault && versionSeries(version) === series,
    );
    if (!overtaken) return [];
    return warn(
      `--bump auto takes ${branch} ahead of ${overtaken.name}, which is in the series ${series} too. To keep ${branch} in that series, release with --bump patch.`,
    );
  },
  wrong: { 'jazzy ahead of main': { branch: 'jazzy', auto: { otherBranches: [{ isDefault: true }] } } },
  right: [{ branch: 'jazzy', auto: { otherBranches: [{ isDefault: false }] } }],
};
