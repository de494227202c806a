/** The Debian entries that the job summary shows for the packages that a change edited. */
import { newestFirst } from '../changelog/version';
import { loadConvertible } from '../emit/load/convertible';
import { renderDebian } from '../emit/packaging/debian';
import { Repository } from '../history/load/repository';
import { now } from '../host/clock';
import { isLinkOutOf, realPath } from '../host/paths';
import { Reporter } from '../host/reporter';
import { groupByRelease } from '../release/choose/groups';
import { forecastRelease } from '../release/forecast';
import { loadAllPackages, readCloneFacts } from '../release/read/clone';
import { readLastFetchedFacts } from '../release/read/remote';
import { fetchVersionFacts } from '../release/read/version';
import { makeRequest } from '../release/request';
import { once } from '../text/collections';
import { RunError, tryOrError, tryOrUndefined, UserError } from '../text/errors';
import type { PackageFiles } from '../workspace/find-packages';
import { annotate } from './outputs';
import type { Preview } from './summary';

/** The check reports an error in the input. Nothing else would report a failure such as one of git, so this does. */
function tryOrWarn<T>(work: () => T): T | undefined {
  const result = tryOrError(work);
  if (result instanceof RunError)
    annotate({ severity: 'warning', message: `some packages may have no preview in the summary: ${result.message}` });
  return result instanceof UserError ? undefined : result;
}

/** The version that `release` would give each package, by its real folder. One for which it would stop is left out. */
function findNextVersions(root: string): Map<string, string> {
  const repository = new Repository(root);
  const versions = new Map<string, string>();
  const all = loadAllPackages(repository, []);
  for (const packages of groupByRelease(all)) {
    const facts = readLastFetchedFacts(readCloneFacts(repository, packages, makeRequest({})));
    const { version } = forecastRelease(fetchVersionFacts(repository, facts), all);
    if (version) for (const { files } of packages) versions.set(realPath(files.folder), version);
  }
  return versions;
}

/** The top Debian entry that a package would get next: that of its pending section, or else of its current version. */
function previewEntry(files: PackageFiles, findNextVersion: () => string | undefined): Preview | undefined {
  const { manifest, changelog } = loadConvertible(files, 'packaging', {}, new Reporter());
  if (!manifest || !changelog) return undefined;
  const { pending } = changelog;
  const version = pending ? (findNextVersion() ?? pending.version) : manifest.version;
  if (!version) return undefined;
  const releases = pending
    ? [{ ...pending, version, timestamp: null, releasedBy: null }]
    : [...changelog.releases].sort(newestFirst).slice(0, 1);
  const text = renderDebian({ ...changelog, releases }, { manifest: { ...manifest, version }, limit: 1, now: now() });
  return { name: manifest.name, text };
}

/** A package that cannot be converted has no preview. The check has reported why. */
export function loadPreviews(root: string, changed: PackageFiles[]): Preview[] {
  const nextVersions = once(() => tryOrWarn(() => findNextVersions(root)));
  return changed.flatMap((files) => {
    const { manifest, changelog, folder } = files;
    if (!manifest || !changelog || isLinkOutOf(root, manifest) || isLinkOutOf(root, changelog)) return [];
    return tryOrUndefined(() => previewEntry(files, () => nextVersions()?.get(realPath(folder)))) ?? [];
  });
}
