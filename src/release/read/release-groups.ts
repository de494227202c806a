/** Finds which packages of a repository are released together. */
import type { Repository } from '../../history/load/repository';
import { tagsOfPackage } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { groupBy } from '../../text/collections';
import { InputError, tryOrUndefined } from '../../text/errors';
import { addOtherPackages, type EditablePackage } from '../../workspace/editable';
import { commonVersion, NO_VERSION } from '../choose/version';

/** The packages under `ignore` that have a version of their own, such as a vendored library. A release leaves them alone. */
export function findIgnoredAtOtherVersion(repository: Repository, packages: EditablePackage[]): EditablePackage[] {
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

/** Splits the packages into the groups that are released together. That is one group, unless they have versions or tags of their own. */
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

/** Throws if one command was given several packages that each have tags and a version of their own. */
export function requireOneRelease(repository: Repository, packages: EditablePackage[], command: string): void {
  if (tryOrUndefined(() => commonVersion(packages)) !== undefined) return;
  const [first, second] = packages.filter((pkg) => hasOwnTags(repository, pkg));
  if (!first || !second) return;
  throw new InputError(
    `these packages have tags and versions of their own, so each is released alone. Name one, as in "${command} ${first.files.folder}".`,
  );
}

/** All packages that are released together with `some`. If those belong to several releases, it is just `some`. */
export function widenToRelease(repository: Repository, some: EditablePackage[]): EditablePackage[] {
  const groups = groupByRelease(repository, addOtherPackages(some, repository.loadPackages()));
  return groups.find((group) => some.every((pkg) => group.includes(pkg))) ?? some;
}
