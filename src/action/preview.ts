import { bumpVersion, newestFirst } from '../changelog/version';
import { loadConvertible } from '../emit/load/convertible';
import { renderDebian } from '../emit/packaging/debian';
import { now } from '../host/clock';
import { Reporter } from '../host/reporter';
import type { PackageFiles } from '../workspace/find-packages';

/** The top Debian entry that a package would get next: that of its pending section, or else of its current version. */
export function previewEntry(files: PackageFiles): { name: string; text: string } | undefined {
  const { manifest, changelog } = loadConvertible(files, 'packaging', {}, new Reporter());
  if (!manifest || !changelog) return undefined;
  const { pending } = changelog;
  const next = pending && {
    ...pending,
    version: pending.version ?? bumpVersion(manifest.version, 'patch'),
    timestamp: null,
    releasedBy: null,
  };
  const releases = next ? [next] : [...changelog.releases].sort(newestFirst).slice(0, 1);
  const version = next?.version ?? manifest.version;
  return {
    name: manifest.name,
    text: renderDebian({ ...changelog, releases }, { manifest: { ...manifest, version }, limit: 1, now: now() }),
  };
}
