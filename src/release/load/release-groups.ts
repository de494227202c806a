/** Finds which packages of a repository are released together. */
import type { Repository } from '../../history/load/repository';
import { tagsOfPackage } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { groupBy } from '../../text/collections';
import { tryOrUndefined } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { commonVersion, NO_VERSION } from '../choose-version';

/** The packages under `ignore` that have a version of their own, such as a vendored library. A release leaves them alone. */
function findIgnoredAtOtherVersion(repository: Repository, packages: EditablePackage[]): EditablePackage[] {
  const ignored = packages.filter(({ files }) => repository.loadConfig(files).ignored);
  const versions = new Set(packages.filter((pkg) => !ignored.includes(pkg)).map(({ manifest }) => manifest.version));
  if (versions.size === 0) return [];
  return ignored.filter(({ manifest }) => manifest.version !== NO_VERSION && !versions.has(manifest.version));
}

export function skipIgnoredAtOtherVersion(
  repository: Repository,
  packages: EditablePackage[],
  reporter: Reporter,
): EditablePackage[] {
  const leftAlone = findIgnoredAtOtherVersion(repository, packages);
  for (const { manifest } of leftAlone)
    reporter.note(
      `${manifest.name} is under "ignore", and stays at ${manifest.version}. bloom needs it in the .ignored file of the release repository.`,
    );
  return packages.filter((pkg) => !leftAlone.includes(pkg));
}

/** Whether a package's tags name it, as `sonar-1.0.0` does. */
export function hasOwnTags(repository: Repository, pkg: EditablePackage): boolean {
  const owner = repository.loadTagOwner(pkg);
  return owner.form?.includes('{package}') ?? tagsOfPackage(repository.readTags(), owner)[0]?.match === 'named';
}

/** One group for each release that it takes: one for all packages, unless they have versions or tags of their own. */
export function groupByRelease(repository: Repository, all: EditablePackage[]): EditablePackage[][] {
  const leftAlone = findIgnoredAtOtherVersion(repository, all);
  const packages = all.filter((pkg) => !leftAlone.includes(pkg));
  const withOwnTags = packages.filter((pkg) => hasOwnTags(repository, pkg));
  const goTogether = withOwnTags.length < 2 && tryOrUndefined(() => commonVersion(packages)) !== undefined;
  const groups = goTogether
    ? [packages]
    : groupBy(packages, (pkg) => (withOwnTags.includes(pkg) ? pkg : pkg.manifest.version)).values();
  return [...groups, ...leftAlone.map((pkg) => [pkg])];
}
