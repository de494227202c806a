/** What `tag` and `version` share. They only edit files, so they ask no remote, and they work outside git too. */
import { resolveCommit } from '../git/commits';
import { loadLedgerRequest, readLedgers } from '../history/load/ledgers';
import { openRepositoryOrWarn, Repository } from '../history/load/repository';
import { makeUpwardSearch, realPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { groupByRelease } from '../release/choose/groups';
import { chooseVersion } from '../release/choose/version';
import { usesGenerate } from '../release/entries';
import type { Package, VersionFacts } from '../release/facts';
import { commitsWithoutEntry } from '../release/guards/commits-without-entry';
import { runGuards, type Guard } from '../release/guards/guard';
import { headingDisagrees } from '../release/guards/heading-disagrees';
import { VERSION_GUARDS } from '../release/guards/registry';
import { sharedSeries } from '../release/guards/shared-series';
import { versionLower } from '../release/guards/version-lower';
import { versionsDiffer } from '../release/guards/versions-differ';
import { loadAllPackages, loadPackageFacts, readCloneFacts } from '../release/read/clone';
import { loadEntries } from '../release/read/entries';
import { readLastFetchedFacts } from '../release/read/remote';
import { fetchVersionFacts } from '../release/read/version';
import type { Request } from '../release/request';
import {
  findPackagesAround,
  loadEditable,
  requireAnyPackage,
  skipOtherRepositories,
  type EditablePackage,
} from '../workspace/editable';
import { reportProblems, skipIgnoredAtOtherVersion } from './problems';

/** Outside git, and before the first commit, there is no repository. */
export type LocalPackages =
  { repository: Repository; packages: Package[] } | { repository?: undefined; packages: EditablePackage[] };

/** Only `--bump auto` cannot do without a history. */
function openRepository(path: string, isInGit: boolean, { bump }: Request, reporter: Reporter): Repository | undefined {
  if (bump === 'auto') return new Repository(path);
  const repository = isInGit ? openRepositoryOrWarn(path, reporter) : undefined;
  return repository && resolveCommit(repository.root, 'HEAD') ? repository : undefined;
}

export function loadLocalPackages(path: string, request: Request, reporter: Reporter): LocalPackages {
  const root = makeUpwardSearch('.git')(realPath(path));
  const files = requireAnyPackage(skipOtherRepositories(findPackagesAround(path), root, reporter), path);
  const found = files.map(loadEditable);
  const repository = openRepository(path, root !== undefined, request, reporter);
  if (!repository) return { packages: found };
  const packages = found.map((pkg) => loadPackageFacts(repository, pkg));
  return { repository, packages: skipIgnoredAtOtherVersion(packages, reporter) };
}

/** All packages that are released together with `some`. If those belong to several releases, it is just `some`. */
export function widenToRelease(repository: Repository, some: Package[]): Package[] {
  const groups = groupByRelease(loadAllPackages(repository, some));
  return groups.find((group) => some.every((pkg) => group.includes(pkg))) ?? some;
}

/**
 * The version that a new release would get. That looks at all packages which share the tag, not only at these. In a
 * repository, `guard` is asked after those that judge the version.
 */
export async function findNextVersion(
  local: LocalPackages,
  request: Request,
  guard: Guard<VersionFacts>,
  reporter: Reporter,
): Promise<string> {
  const { route } = request;
  if (!local.repository) {
    const facts = { request, route, packages: local.packages, version: chooseVersion(local.packages, request) };
    reportProblems(runGuards([versionsDiffer, headingDisagrees, versionLower], facts), reporter);
    return facts.version;
  }
  const { repository, packages } = local;
  const together = request.version === undefined ? widenToRelease(repository, packages) : packages;
  const known = { ...readLastFetchedFacts(readCloneFacts(repository, together, request)), route };
  const needsEntries = guard === commitsWithoutEntry && usesGenerate(known);
  const requests =
    needsEntries || request.bump === 'auto' ? together.map((pkg) => loadLedgerRequest(repository, pkg)) : undefined;
  const all = requests && (await readLedgers(repository, requests, {}, reporter));
  const ledgers = packages.flatMap((pkg) => all?.ledgers[together.indexOf(pkg)] ?? []);
  const entries = all && needsEntries ? loadEntries(repository, packages, { ...all, ledgers }) : undefined;
  const facts = { ...fetchVersionFacts(repository, known, all), entries };
  reportProblems(runGuards([versionsDiffer, ...VERSION_GUARDS, sharedSeries, guard], facts), reporter);
  return facts.version;
}
