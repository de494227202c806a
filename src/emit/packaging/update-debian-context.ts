/** Gives new Debian entries the same name, version form and distribution as the entries in the existing file. */
import type { Changelog } from '../../changelog/model';
import { debianContext, type DebianContext } from './debian';
import type { StoredEntry } from './debian-file';
import type { DebianOptions } from './options';
import { requireSamePackage, type Diagnostics } from './update-common';
import { splitVersion } from './version-order';

/**
 * Builds the context for entries that go above `top`. Options override what is taken from `top`. It has all releases,
 * because the limit is only for the entries that are added. The caller adds the epoch.
 */
export function debianUpdateContext(
  top: StoredEntry,
  changelog: Changelog | null,
  options: DebianOptions,
  diagnostics: Diagnostics,
): DebianContext {
  const { revision } = splitVersion(top.version);
  const native = options.native ?? revision === '';
  const inherited: DebianOptions = {
    ...options,
    native,
    limit: undefined,
    name: options.name ?? options.manifest?.name ?? changelog?.package ?? top.source,
  };
  if (top.bloom) {
    if (options.rosDistro === undefined)
      requireSamePackage({ name: top.source, line: top.line }, changelog, options, diagnostics);
    inherited.distribution ??= top.distribution;
    inherited.urgency ??= top.urgency || undefined;
  }
  const context = debianContext(changelog, inherited, {
    hasDistribution: !!top.bloom || options.rosDistro !== undefined,
    increment: options.increment === undefined ? top.bloom?.increment : undefined,
  });
  if (options.rosDistro !== undefined) return context;
  return { ...context, source: chooseSourceName(top, context.source, options) };
}

function chooseSourceName(top: StoredEntry, newName: string, options: DebianOptions): string {
  // --name gives the name of the ROS package, so bloom's prefix is kept.
  const prefix = /^ros-(?:[^-]+-)?/.exec(top.source)?.[0] ?? '';
  const isSame = options.name === undefined || ['ros-', prefix].some((each) => top.source === each + newName);
  if (isSame) return top.source;
  return top.bloom && !newName.startsWith('ros-') ? prefix + newName : newName;
}
