/** Makes new Debian entries in the form of those that a file has. */
import type { Changelog } from '../../changelog/model';
import { debianContext, versionSuffixOf, type DebianContext } from './debian';
import type { StoredEntry } from './debian-file';
import type { DebianOptions } from './options';
import { requireOwnName, type Remarks } from './update-common';
import { splitVersion } from './version-order';

/** The distribution, if the version ends with it as bloom's do: `1.2.0-1noble`, or natively `1.2.0noble`. */
export function bloomSuffixOf({ version, distribution }: StoredEntry): string | undefined {
  const suffix = versionSuffixOf(distribution);
  if (!/^[a-z][\w.]*$/.test(suffix) || !version.endsWith(suffix)) return undefined;
  const { upstream, revision } = splitVersion(version.slice(0, -suffix.length));
  return (revision ? /^\d[\d.]*$/.test(revision) : /[\da-f]$/.test(upstream)) ? suffix : undefined;
}

/** The entries of `changelog` as they would follow `top`, but for the epoch. An option overrides what `top` shows. */
export function contextAfter(
  top: StoredEntry,
  changelog: Changelog | null,
  options: DebianOptions,
  remarks: Remarks,
): DebianContext {
  const suffix = bloomSuffixOf(top);
  const { revision } = splitVersion(top.version);
  const native = options.native ?? revision === '';
  const followed: DebianOptions = {
    ...options,
    native,
    name: options.name ?? options.manifest?.name ?? changelog?.package ?? top.source,
  };
  if (suffix) {
    if (options.rosDistro === undefined)
      requireOwnName({ name: top.source, line: top.line }, changelog, options, remarks);
    followed.distribution ??= top.distribution;
    followed.urgency ??= top.urgency || undefined;
    if (revision && !native) followed.increment ??= revision.slice(0, -suffix.length);
  }
  const context = debianContext(changelog, followed, !!suffix || options.rosDistro !== undefined);
  if (options.rosDistro !== undefined) return context;

  // --name is the ROS package's name, so it leaves bloom's prefix alone.
  const prefix = /^ros-(?:[^-]+-)?/.exec(top.source)?.[0] ?? '';
  const isSame = options.name === undefined || ['ros-', prefix].some((each) => top.source === each + context.source);
  if (isSame) return { ...context, source: top.source };
  return suffix && !context.source.startsWith('ros-') ? { ...context, source: prefix + context.source } : context;
}
