import { isStableDistroBranch } from '../../history/branches';
import type { BumpInput, ReleaseInputs } from '../inputs';

/** A team that keeps a distribution's branch as its default still develops on one of these. */
const DEVELOPMENT_BRANCHES = ['main', 'master', 'rolling'];

/**
 * The option `bump` for a release from `branch`. One workflow serves all branches, so the input holds only where a new
 * series may start, or where a person has chosen it for this run. With `undefined`, the release gets the next patch
 * version, or the version that a pending heading names.
 */
export function chooseBump(
  { mode, bump }: Pick<ReleaseInputs, 'mode' | 'bump'>,
  branch: string,
  isDefaultBranch: boolean,
): BumpInput | undefined {
  const mayStartSeries = isDefaultBranch || DEVELOPMENT_BRANCHES.includes(branch);
  if (bump === 'auto') return mayStartSeries && !isStableDistroBranch(branch) ? bump : undefined;
  return mayStartSeries || mode === 'direct' ? bump : undefined;
}
