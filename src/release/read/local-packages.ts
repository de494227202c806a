/** What `tag` and `version` share. They only edit files, so they ask no remote, and they work outside git too. */
import { resolveCommit } from '../../git/commits';
import { loadLedgerRequest, readLedgers } from '../../history/load/ledgers';
import { openRepositoryOrWarn, Repository } from '../../history/load/repository';
import { makeUpwardSearch, realPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import {
  findPackagesAround,
  loadEditable,
  requireAnyPackage,
  skipOtherRepositories,
  type EditablePackage,
} from '../../workspace/editable';
import { groupByRelease } from '../choose/groups';
import { usesGenerate } from '../entries';
import type { Package, VersionFacts } from '../facts';
import type { Request } from '../request';
import { loadAllPackages, loadPackageFacts, readCloneFacts } from './clone';
import { loadEntries } from './entries';
import { readFactsWithoutRemote } from './remote';
import { fetchVersionFacts } from './version';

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
  const packages = files.map(loadEditable);
  const repository = openRepository(path, root !== undefined, request, reporter);
  return repository ? { repository, packages: packages.map((pkg) => loadPackageFacts(repository, pkg)) } : { packages };
}

/** All packages that are released together with `some`. If those belong to several releases, it is just `some`. */
export function widenToRelease(repository: Repository, some: Package[]): Package[] {
  return (
    groupByRelease(loadAllPackages(repository, some)).find((group) => some.every((pkg) => group.includes(pkg))) ?? some
  );
}

/** The version that `release` would give. That looks at all packages which share the tag, not only at `packages`. */
export async function readNextVersion(
  repository: Repository,
  packages: Package[],
  request: Request,
  reporter: Reporter,
  { withEntries = false } = {},
): Promise<VersionFacts> {
  const together = request.version === undefined ? widenToRelease(repository, packages) : packages;
  const facts = readFactsWithoutRemote(readCloneFacts(repository, together, request));
  const needsEntries = withEntries && usesGenerate(facts);
  if (!needsEntries && request.bump !== 'auto') return fetchVersionFacts(facts);
  const all = await readLedgers(
    repository,
    together.map((pkg) => loadLedgerRequest(repository, pkg)),
    {},
    reporter,
  );
  const own = { ...all, ledgers: packages.flatMap((pkg) => all.ledgers[together.indexOf(pkg)] ?? []) };
  return {
    ...fetchVersionFacts(facts, all),
    entries: needsEntries ? loadEntries(repository, packages, own) : undefined,
  };
}
