/** What `tag` and `version` share. They only edit files, so they ask no remote, and they work outside git too. */
import { resolveCommit } from '../../git/commits';
import { loadLedgerRequest, readLedgers, type Ledgers } from '../../history/load/ledgers';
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
import { chooseVersion } from '../choose/version';
import type { VersionFlags } from '../request';
import { readLocalState } from '../state';
import { findNextRelease } from './next-release';
import { skipIgnoredAtOtherVersion, widenToRelease } from './release-groups';

export interface LocalPackages {
  /** It is `undefined` outside git, and before the first commit. */
  repository: Repository | undefined;
  packages: EditablePackage[];
}

interface NextVersion {
  version: string;
  /** Those of the given packages, in their order, if they were read. */
  ledgers: Ledgers | undefined;
}

/** Only `--bump auto` cannot do without a history. */
function openRepository(
  path: string,
  isInGit: boolean,
  { bump }: VersionFlags,
  reporter: Reporter,
): Repository | undefined {
  if (bump === 'auto') return new Repository(path);
  const repository = isInGit ? openRepositoryOrWarn(path, reporter) : undefined;
  return repository && resolveCommit(repository.root, 'HEAD') ? repository : undefined;
}

export function loadLocalPackages(path: string, flags: VersionFlags, reporter: Reporter): LocalPackages {
  const root = makeUpwardSearch('.git')(realPath(path));
  const files = requireAnyPackage(skipOtherRepositories(findPackagesAround(path), root, reporter), path);
  const found = files.map(loadEditable);
  const repository = openRepository(path, root !== undefined, flags, reporter);
  return { repository, packages: repository ? skipIgnoredAtOtherVersion(repository, found, reporter) : found };
}

/** The version that `release` would give. That looks at all packages which share the tag, not only at these. */
export async function findNextVersion(
  { repository, packages }: LocalPackages,
  options: VersionFlags & { needsLedgers?: boolean },
  reporter: Reporter,
): Promise<NextVersion> {
  if (!repository) return { version: chooseVersion(packages, options), ledgers: undefined };
  const together = options.version === undefined ? widenToRelease(repository, packages) : packages;
  const needsLedgers = options.needsLedgers || options.bump === 'auto';
  const requests = needsLedgers ? together.map((pkg) => loadLedgerRequest(repository, pkg)) : [];
  const all = needsLedgers ? await readLedgers(repository, requests, {}, reporter) : undefined;
  const { version } = findNextRelease(readLocalState(repository, together), { ...options, ledgers: all }, reporter);
  const ledgers = all && { ...all, ledgers: packages.flatMap((pkg) => all.ledgers[together.indexOf(pkg)] ?? []) };
  return { version, ledgers };
}
