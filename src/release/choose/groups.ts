/** Finds which packages of a repository are released together. */
import { NO_VERSION } from '../../changelog/version';
import { groupBy } from '../../text/collections';
import type { Package } from '../facts';
import { findCommonVersion } from './version';

/** The packages under `ignore` that have a version of their own, such as a vendored library. A release leaves them alone. */
export function findIgnoredAtOtherVersion(packages: Package[]): Package[] {
  const versions = new Set(packages.filter(({ config }) => !config.ignored).map(({ manifest }) => manifest.version));
  if (versions.size === 0) return [];
  return packages.filter(({ manifest }) => manifest.version !== NO_VERSION && !versions.has(manifest.version));
}

/** Splits the packages into the groups that are released together. That is one group, unless they have versions or tags of their own. */
export function groupByRelease(all: Package[]): Package[][] {
  const leftAlone = findIgnoredAtOtherVersion(all);
  const packages = all.filter((pkg) => !leftAlone.includes(pkg));
  const goTogether = packages.filter((pkg) => pkg.hasOwnTags).length < 2 && findCommonVersion(packages) !== undefined;
  const groups = goTogether
    ? [packages]
    : groupBy(packages, (pkg) => (pkg.hasOwnTags ? pkg : pkg.manifest.version)).values();
  return [...groups, ...leftAlone.map((pkg) => [pkg])];
}
