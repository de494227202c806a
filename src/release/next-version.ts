import type { Layout } from '../changelog/layout';
import { bumpVersion, compareVersions, newestFirst, type Bump } from '../changelog/version';
import type { Manifest } from '../manifest/model';
import { InputError, RunError } from '../text/errors';
import { quote } from '../text/strings';

export interface VersionFlags {
  bump?: Bump;
  version?: string;
}

export interface Versioned {
  manifest: Manifest;
  layout: Layout | undefined;
  /** The paths, for messages. */
  manifestPath: string;
  changelogPath: string;
}

/** The one version of all packages. */
export function commonVersion(packages: Versioned[]): string {
  const [first] = packages;
  const odd = packages.find(({ manifest }) => manifest.version !== first?.manifest.version);
  if (first && !odd) return first.manifest.version;
  throw new InputError(
    `${odd?.manifest.name} is at ${odd?.manifest.version} but ${first?.manifest.name} is at ${first?.manifest.version}. Align them with "rep132 release --version X.Y.Z".`,
    { file: odd?.manifestPath },
  );
}

/** The versions that changelogs announce: by `X.Y.Z (forthcoming)`, or by a section that is stamped already. */
function announced(packages: Versioned[]): { version: string; file: string; line: number }[] {
  return packages.flatMap(({ layout, manifest, changelogPath }) =>
    (layout?.parts ?? []).flatMap(({ heading: { kind, version }, title }) =>
      version !== undefined && (kind === 'pending' || compareVersions(version, manifest.version) > 0)
        ? [{ version, file: changelogPath, line: title.textLine }]
        : [],
    ),
  );
}

/** The version to release: that of the flags or of the changelogs, which have to agree, or else the next patch. */
export function nextVersion(packages: Versioned[], flags: VersionFlags): string {
  if (flags.version !== undefined && !/^(?:0|[1-9]\d*)(?:\.(?:0|[1-9]\d*)){2}$/.test(flags.version)) {
    throw new RunError(
      `${quote(flags.version)} is no version. Use three numbers with no leading zeros, such as 1.2.0.`,
    );
  }
  const claims = announced(packages);
  const [first] = claims;
  const current = flags.version === undefined ? commonVersion(packages) : '';
  const version = flags.version ?? (first && !flags.bump ? first.version : bumpVersion(current, flags.bump ?? 'patch'));
  const other = claims.find((claim) => claim.version !== version);
  if (other) {
    const rival = flags.version ? '--version' : flags.bump ? `--bump ${flags.bump}` : first?.file;
    throw new InputError(`this heading says ${other.version}, but ${rival} says ${version}. Make them agree.`, other);
  }
  const [highest] = [...packages].sort((a, b) => newestFirst(a.manifest, b.manifest));
  if (highest && compareVersions(version, highest.manifest.version) < 0) {
    throw new InputError(`${version} is below this package's ${highest.manifest.version}. Choose a higher version.`, {
      file: highest.manifestPath,
    });
  }
  return version;
}
