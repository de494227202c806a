/** Gives new Debian entries the same name, version form and distribution as the entries in the existing file. */
import type { Changelog } from '../../changelog/model';
import { debianContext, distributionSuffix, type DebianContext } from './debian';
import type { StoredEntry } from './debian-file';
import type { DebianOptions } from './options';
import { requireSamePackage, type Diagnostics } from './update-common';
import { splitVersion } from './version-order';

/** The distribution, if the version ends with it as bloom's do: `1.2.0-1noble`, or natively `1.2.0noble`. */
export function bloomSuffix({ version, distribution }: StoredEntry): string | undefined {
  const suffix = distributionSuffix(distribution);
  if (!/^[a-z][\w.]*$/.test(suffix) || !version.endsWith(suffix)) return undefined;
  const { upstream, revision } = splitVersion(version.slice(0, -suffix.length));
  return (revision ? /^\d[\d.]*$/.test(revision) : /[\da-f]$/.test(upstream)) ? suffix : undefined;
}

/**
 * Builds the context for entries that go above `top`. Options override what is taken from `top`. The caller adds the
 * epoch.
 */
export function debianUpdateContext(
  top: StoredEntry,
  changelog: Changelog | null,
  options: DebianOptions,
  diagnostics: Diagnostics,
): DebianContext {
  const suffix = bloomSuffix(top);
  const { revision } = splitVersion(top.version);
  const native = options.native ?? revision === '';
  const inherited: DebianOptions = {
    ...options,
    native,
    name: options.name ?? options.manifest?.name ?? changelog?.package ?? top.source,
  };
  if (suffix) {
    if (options.rosDistro === undefined)
      requireSamePackage({ name: top.source, line: top.line }, changelog, options, diagnostics);
    inherited.distribution ??= top.distribution;
    inherited.urgency ??= top.urgency || undefined;
    if (revision && !native) inherited.increment ??= revision.slice(0, -suffix.length);
  }
  const context = debianContext(changelog, inherited, !!suffix || options.rosDistro !== undefined);
  if (options.rosDistro !== undefined) return context;
  return { ...context, source: chooseSourceName(top, context.source, options) };
}

function chooseSourceName(top: StoredEntry, newName: string, options: DebianOptions): string {
  // --name gives the name of the ROS package, so bloom's prefix is kept.
  const prefix = /^ros-(?:[^-]+-)?/.exec(top.source)?.[0] ?? '';
  const isSame = options.name === undefined || ['ros-', prefix].some((each) => top.source === each + newName);
  if (isSame) return top.source;
  return bloomSuffix(top) && !newName.startsWith('ros-') ? prefix + newName : newName;
}
