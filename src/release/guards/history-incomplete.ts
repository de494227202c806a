import { TOO_SHALLOW } from '../../history/shallow';
import { announcedVersions } from '../choose/version';
import type { VersionFacts } from '../facts';
import { cannotRun, type Guard } from './guard';

/** A commit that is missing, or a revert that cannot be proved, would change the version. */
export const historyIncomplete: Guard<VersionFacts> = {
  id: 'history-incomplete',
  routes: ['new'],
  help: '`--bump auto` needs commits or files that your clone lacks. Run `git fetch --unshallow --tags`, go online, or give `--version X.Y.Z`.',
  check({ auto, packages }) {
    if (!auto || announcedVersions(packages).length > 0) return [];
    const cause = '--bump auto needs all commits since the last release, but';
    if (auto.lacksCommits) return cannotRun(`${cause} ${TOO_SHALLOW}`);
    if (!auto.lacksFiles) return [];
    return cannotRun(
      `${cause} some of their files could not be fetched. Go online, or choose the version with --version.`,
    );
  },
  wrong: { 'is shallow': { auto: { lacksCommits: true } }, 'could not be fetched': { auto: { lacksFiles: true } } },
};
