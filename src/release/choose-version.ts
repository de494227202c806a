import { bumpVersion, compareVersions, newestFirst, type Bump } from '../changelog/version';
import type { ChangeKind } from '../history/conventional';
import { InputError, RunError } from '../text/errors';
import { quote } from '../text/strings';
import type { VersionedPackage } from '../workspace/editable';

export interface VersionFlags {
  bump?: Bump | 'auto';
  version?: string;
}

/** What history adds to the changelogs. */
export interface VersionEvidence {
  /** The versions that the packages have tags for. */
  tagged?: string[];
  /** For `auto`: the most that the commits call for. */
  kind?: ChangeKind;
}

export const BUMPS = ['major', 'minor', 'patch', 'auto'] as const;

/** What a new package has until its first release. */
export const NO_VERSION = '0.0.0';

/** The one version of all packages. A new one has none yet, and takes that of the others. */
export function commonVersion(all: VersionedPackage[]): string {
  const versioned = all.filter(({ manifest }) => manifest.version !== NO_VERSION);
  const packages = versioned.length > 0 ? versioned : all;
  const [first] = packages;
  const odd = packages.find(({ manifest }) => manifest.version !== first?.manifest.version);
  if (first && !odd) return first.manifest.version;
  throw new InputError(
    `${odd?.manifest.name} is at ${odd?.manifest.version} but ${first?.manifest.name} is at ${first?.manifest.version}. Align them with "rep132 release --version X.Y.Z".`,
    { file: odd?.manifestPath },
  );
}

/** The versions that changelogs announce: by `X.Y.Z (forthcoming)`, or by a section that is stamped already. */
export function announced(packages: VersionedPackage[]): { version: string; file: string; line: number }[] {
  return packages.flatMap(({ layout, manifest, changelogPath }) =>
    (layout?.parts ?? []).flatMap(({ heading: { kind, version }, title }) =>
      version !== undefined && (kind === 'pending' || compareVersions(version, manifest.version) > 0)
        ? [{ version, file: changelogPath, line: title.textLine }]
        : [],
    ),
  );
}

/** Below 1.0.0 a breaking change raises the minor version. */
export function bumpFor(kind: ChangeKind | undefined, from: string): Bump {
  if (kind === 'breaking') return compareVersions(from, '1.0.0') < 0 ? 'minor' : 'major';
  return kind === 'feature' ? 'minor' : 'patch';
}

/** The version after `current`. One that was raised early has not been released, so it is itself the next. */
function following(
  packages: VersionedPackage[],
  current: string,
  bump: VersionFlags['bump'],
  { tagged = [], kind }: VersionEvidence,
): string {
  if (bump !== undefined && bump !== 'auto') return bumpVersion(current, bump);
  const stamped = packages.flatMap(({ layout }) => layout?.releases.map(({ heading }) => heading.version) ?? []);
  const [last = current] = [...stamped, ...tagged]
    .filter((each) => compareVersions(each, current) <= 0)
    .sort((a, b) => compareVersions(b, a));
  const next = bumpVersion(last, bump === 'auto' ? bumpFor(kind, last) : 'patch');
  return compareVersions(next, current) < 0 ? current : next;
}

/** The version to release: that of the flags or of the changelogs, which have to agree, or else the next patch. */
export function nextVersion(packages: VersionedPackage[], flags: VersionFlags, evidence: VersionEvidence = {}): string {
  if (flags.version !== undefined && !/^(?:0|[1-9]\d*)(?:\.(?:0|[1-9]\d*)){2}$/.test(flags.version)) {
    throw new RunError(
      `${quote(flags.version)} is no version. Use three numbers with no leading zeros, such as 1.2.0.`,
    );
  }
  const claims = announced(packages);
  const [first] = claims;
  const current = flags.version === undefined ? commonVersion(packages) : '';
  const version =
    flags.version ??
    (first && (flags.bump ?? 'auto') === 'auto' ? first.version : following(packages, current, flags.bump, evidence));
  const other = claims.find((claim) => claim.version !== version);
  if (other) {
    const rival = flags.version ? '--version' : flags.bump ? `--bump ${flags.bump}` : first?.file;
    throw new InputError(
      `this heading says ${other.version}, but ${rival} says ${version}. Make them agree. If a backport brought the section from another branch, remove it.`,
      other,
    );
  }
  const [highest] = [...packages].sort((a, b) => newestFirst(a.manifest, b.manifest));
  if (highest && compareVersions(version, highest.manifest.version) < 0) {
    throw new InputError(`${version} is below this package's ${highest.manifest.version}. Choose a higher version.`, {
      file: highest.manifestPath,
    });
  }
  return version;
}
