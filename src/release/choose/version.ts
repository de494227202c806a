/** Chooses the next version, from the flags, the changelogs and what the history says. The guards judge the choice. */
import {
  bumpVersion,
  compareVersions,
  highestVersion,
  NO_VERSION,
  versionKey,
  type Bump,
} from '../../changelog/version';
import type { ChangeKind } from '../../history/conventional';
import type { VersionedPackage } from '../../workspace/editable';
import type { VersionFlags } from '../request';
import { findReleaseSection } from '../stamp';

/** The highest version in package.xml, or `last` if the last release is higher than that. */
export function currentVersion(packages: VersionedPackage[], last = NO_VERSION): string {
  return highestVersion([...packages.map(({ manifest }) => manifest.version), last]) as string;
}

/** The packages that get the version of the others with the next release: those at 0.0.0, and new ones that are lower. */
export function listJoiningPackages<Some extends VersionedPackage>(packages: Some[]): Some[] {
  const current = currentVersion(packages);
  return packages.filter(
    ({ manifest: { version }, isNew }) => (isNew || version === NO_VERSION) && compareVersions(version, current) < 0,
  );
}

/** The packages whose version must not go down. That of a new package may, unless it has brought sections along. */
export function listPackagesWithRelease(packages: VersionedPackage[]): VersionedPackage[] {
  const some = packages.filter(({ isNew, layout }) => !isNew || layout?.releases.length);
  return some.length > 0 ? some : packages;
}

/** Two packages whose versions differ, if there are any. A package that joins the others is not counted. */
export function findDifferingVersions(packages: VersionedPackage[]): [VersionedPackage, VersionedPackage] | undefined {
  const joining = listJoiningPackages(packages);
  const [first, ...others] = packages.filter((pkg) => !joining.includes(pkg));
  const differing = others.find(({ manifest }) => manifest.version !== first?.manifest.version);
  return first && differing && [first, differing];
}

/** The one version of all packages, or `undefined` if they differ. */
export function findCommonVersion(packages: VersionedPackage[]): string | undefined {
  return packages.length === 0 || findDifferingVersions(packages) ? undefined : currentVersion(packages);
}

/** The packages whose changelog has a stamped section for the version in package.xml. */
export function listStampedPackages(packages: VersionedPackage[]): VersionedPackage[] {
  return packages.filter(
    ({ manifest, layout }) => manifest.version !== NO_VERSION && findReleaseSection(layout, manifest.version),
  );
}

export function findStampedVersion(packages: VersionedPackage[]): string | undefined {
  return findCommonVersion(listStampedPackages(packages));
}

/** Whether the flags can have led to this version: `--bump minor` to 1.2.0, but not to 1.2.1. */
export function flagsFitVersion({ bump, version: requested }: VersionFlags, version: string): boolean {
  if (requested !== undefined) return requested === version;
  const [, minor, patch] = versionKey(version).split('.');
  if (bump === 'patch') return patch !== '0';
  if (bump === 'minor') return patch === '0' && minor !== '0';
  return bump !== 'major' || (patch === '0' && minor === '0');
}

/** The next versions that headings name: by `X.Y.Z (forthcoming)`, or by a dated section that is newer than every package.xml. */
export function announcedVersions(packages: VersionedPackage[]): { version: string; file: string; line: number }[] {
  const current = currentVersion(packages);
  return packages.flatMap(({ layout, changelogPath }) =>
    (layout?.parts ?? []).flatMap(({ heading: { kind, version }, title }) =>
      version !== undefined && (kind === 'pending' || compareVersions(version, current) > 0)
        ? [{ version, file: changelogPath, line: title.textLine }]
        : [],
    ),
  );
}

/** The part of the version `from` that a kind of change raises. Below 1.0.0 a breaking change raises the minor version. */
export function bumpForChange(kind: ChangeKind | undefined, from: string): Bump {
  if (kind === 'breaking') return compareVersions(from, '1.0.0') < 0 ? 'minor' : 'major';
  return kind === 'feature' ? 'minor' : 'patch';
}

/** The highest version up to that of package.xml that has a section or a tag, or `undefined` if there was no release yet. */
export function lastReleasedVersion(packages: VersionedPackage[], tags: { version: string }[]): string | undefined {
  const current = currentVersion(packages);
  const headings = packages.flatMap(({ layout }) => layout?.releases.map(({ heading }) => heading) ?? []);
  const versions = [...headings, ...tags].map(({ version }) => version);
  return highestVersion(versions.filter((version) => compareVersions(version, current) <= 0));
}

/** `lastRelease` is the version of the last release. `change` is the kind of change that `--bump auto` follows. */
export function chooseVersion(
  packages: VersionedPackage[],
  { version, bump }: VersionFlags,
  lastRelease = lastReleasedVersion(packages, []),
  change?: ChangeKind,
): string {
  const current = currentVersion(packages, lastRelease);
  if (version !== undefined) return version;
  if (bump !== undefined && bump !== 'auto') return bumpVersion(current, bump);
  const [announced] = announcedVersions(packages);
  if (announced) return announced.version;
  const last = lastRelease ?? current;
  const next = bumpVersion(last, bumpForChange(change, last));
  // If package.xml was raised since the last release, it has the next version itself.
  return compareVersions(next, current) < 0 ? current : next;
}
