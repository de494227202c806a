/** Chooses the next version, from the flags, the changelogs and what the history says. */
import { bumpVersion, compareVersions, newestFirst, type Bump } from '../../changelog/version';
import type { ChangeKind } from '../../history/conventional';
import { InputError, RunError } from '../../text/errors';
import { quote } from '../../text/strings';
import type { VersionedPackage } from '../../workspace/editable';
import type { VersionFlags } from '../request';

/** What the history adds to the changelogs. */
interface VersionEvidence {
  /** The versions that the packages have tags for. */
  taggedVersions?: string[];
  /** For `--bump auto`: the largest kind of change among the commits. */
  changeKind?: ChangeKind;
  /** For `--bump auto`: another branch has a higher series, so this branch has to stay in its own. */
  staysInSeries?: boolean;
}

/** What a new package has until its first release. */
export const NO_VERSION = '0.0.0';

/** The series of 1.4.2 is 1.4. ROS keeps one series for each distribution's branch. */
export function versionSeries(version: string): string {
  return version.split('.', 2).join('.');
}

const ALIGN_BY_RELEASE = 'Align them by adding "--version X.Y.Z" to the options of "rep132 release".';

/** The one version of all packages. A new package, at 0.0.0, is not counted. It throws if the others differ. */
export function commonVersion(all: VersionedPackage[], advice = ALIGN_BY_RELEASE): string {
  const withVersion = all.filter(({ manifest }) => manifest.version !== NO_VERSION);
  const packages = withVersion.length > 0 ? withVersion : all;
  const [first] = packages;
  const differing = packages.find(({ manifest }) => manifest.version !== first?.manifest.version);
  if (first && !differing) return first.manifest.version;
  throw new InputError(
    `${differing?.manifest.name} is at ${differing?.manifest.version} but ${first?.manifest.name} is at ${first?.manifest.version}. ${advice}`,
    { file: differing?.manifestPath },
  );
}

interface AnnouncedVersion {
  version: string;
  file: string;
  line: number;
}

/** The next versions that headings name: by `X.Y.Z (forthcoming)`, or by a dated section that is newer than package.xml. */
export function announcedVersions(packages: VersionedPackage[]): AnnouncedVersion[] {
  return packages.flatMap(({ layout, manifest, changelogPath }) =>
    (layout?.parts ?? []).flatMap(({ heading: { kind, version }, title }) =>
      version !== undefined && (kind === 'pending' || compareVersions(version, manifest.version) > 0)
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

/** The highest version up to `current` that has a section or a tag, or `undefined` if there was no release yet. */
export function lastReleasedVersion(
  packages: VersionedPackage[],
  current: string,
  taggedVersions: string[],
): string | undefined {
  const stamped = packages.flatMap(({ layout }) => layout?.releases.map(({ heading }) => heading.version) ?? []);
  return [...stamped, ...taggedVersions]
    .filter((version) => compareVersions(version, current) <= 0)
    .sort((a, b) => compareVersions(b, a))[0];
}

/** The version after that of package.xml. If package.xml was raised since the last release, it is itself the next. */
function raisedVersion(packages: VersionedPackage[], bump: VersionFlags['bump'], evidence: VersionEvidence): string {
  const current = commonVersion(packages);
  if (bump !== undefined && bump !== 'auto') return bumpVersion(current, bump);
  const last = lastReleasedVersion(packages, current, evidence.taggedVersions ?? []) ?? current;
  const followsCommits = bump === 'auto' && !evidence.staysInSeries;
  const next = bumpVersion(last, followsCommits ? bumpForChange(evidence.changeKind, last) : 'patch');
  return compareVersions(next, current) < 0 ? current : next;
}

function requireHeadingsAgree(version: string, announced: AnnouncedVersion[], flags: VersionFlags): void {
  const disagreeing = announced.find((each) => each.version !== version);
  if (!disagreeing) return;
  const bumpFlag = flags.bump && `--bump ${flags.bump}`;
  const source = flags.version ? '--version' : (bumpFlag ?? announced[0]?.file);
  throw new InputError(
    `this heading says ${disagreeing.version}, but ${source} says ${version}. Make them agree. If a backport brought the section from another branch, remove it.`,
    disagreeing,
  );
}

function requireNoPackageIsHigher(version: string, packages: VersionedPackage[]): void {
  const [highest] = [...packages].sort((a, b) => newestFirst(a.manifest, b.manifest));
  if (!highest || compareVersions(version, highest.manifest.version) >= 0) return;
  throw new InputError(
    `${version} is lower than the current version, ${highest.manifest.version}. Choose a higher version.`,
    {
      file: highest.manifestPath,
    },
  );
}

function proposeVersion(packages: VersionedPackage[], flags: VersionFlags, evidence: VersionEvidence): string {
  if (flags.version !== undefined) {
    if (/^(?:0|[1-9]\d*)(?:\.(?:0|[1-9]\d*)){2}$/.test(flags.version)) return flags.version;
    throw new RunError(
      `${quote(flags.version)} is not a version. Use three numbers with no leading zeros, such as 1.2.0.`,
    );
  }
  const raised = raisedVersion(packages, flags.bump, evidence);
  const [announced] = announcedVersions(packages);
  return announced && (flags.bump ?? 'auto') === 'auto' ? announced.version : raised;
}

/** The version to release: that of the flags or of the headings, which have to agree, or else the next patch. */
export function chooseVersion(
  packages: VersionedPackage[],
  flags: VersionFlags,
  evidence: VersionEvidence = {},
): string {
  const version = proposeVersion(packages, flags, evidence);
  requireHeadingsAgree(version, announcedVersions(packages), flags);
  requireNoPackageIsHigher(version, packages);
  return version;
}
