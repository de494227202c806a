import { makeConfigLoader } from '../config/load';
import { readSnapshotVersion } from '../emit/load/snapshot-version';
import { applyChanges, toRewrites } from '../host/changes';
import type { Reporter } from '../host/reporter';
import { currentVersion, findCommonVersion, findDifferingVersions } from '../release/choose/version';
import { skippedRelease } from '../release/guards/skipped-release';
import { makeRequest, type Request, type VersionFlags } from '../release/request';
import type { FileChange } from '../text/edit';
import { InputError } from '../text/errors';
import { nameFirstFew, plural } from '../text/strings';
import { planVersionChanges } from '../version-files/load/version-changes';
import { readWorkTreeInGit, readWorkTreeWithoutGit } from '../version-files/load/work-tree';
import { findWorkspaceRepositories } from '../workspace/repositories';
import { runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';
import { requireAsDeclared } from './declared-options';
import { findNextVersion, loadLocalPackages, widenToRelease, type LocalPackages } from './next-version';
import { SET_VERSION_OPTIONS } from './release-options';

export interface VersionOptions extends PlanOptions, VersionFlags {
  path?: string;
  /** Gives the version that `debian` and `rpm` make with this option, without its revision. */
  snapshot?: boolean;
}

export interface VersionResult extends PlanResult {
  version: string;
  /** With `bump` or `version`: the version that the packages had, if they all had the same. */
  previousVersion?: string;
}

function requireCommonVersion({ packages }: LocalPackages): string {
  const [first, other] = findDifferingVersions(packages) ?? [];
  if (!first || !other) return currentVersion(packages);
  throw new InputError(
    `${other.manifest.name} is at ${other.manifest.version} but ${first.manifest.name} is at ${first.manifest.version}. Name one package, or give all the same version with --version X.Y.Z.`,
    { file: other.manifestPath },
  );
}

function planChanges(path: string, local: LocalPackages, version: string, reporter: Reporter): FileChange[] {
  const { repository, packages } = local;
  const workTree = repository ? readWorkTreeInGit(repository.root) : readWorkTreeWithoutGit(path, packages);
  const loadConfig = repository?.loadConfig ?? makeConfigLoader();
  // `release` asks about a compatibility attribute, so it stays until then.
  return planVersionChanges({ ...workTree, loadConfig }, packages, version, () => true, reporter);
}

function warnOfPackagesLeftBehind({ repository, packages }: LocalPackages, version: string, reporter: Reporter): void {
  const together = repository ? widenToRelease(repository, packages) : [];
  const leftBehind = together.filter((pkg) => !packages.includes(pkg) && pkg.manifest.version !== version);
  if (leftBehind.length === 0) return;
  const names = nameFirstFew(leftBehind.map(({ manifest }) => manifest.name));
  reporter.warn(undefined, {
    message: `${names} will not be at ${version}, but a release needs one version for all. To set it everywhere, run "rep132 version --version ${version}" at the root of the repository.`,
  });
}

/** A workspace also holds the clones of other teams, whose versions must not change. */
function requireOneRepository(path: string, { repository, packages }: LocalPackages): void {
  const files = packages.map((pkg) => pkg.files);
  const [first, second] = (!repository && findWorkspaceRepositories(path, files)?.repositories) || [];
  if (!first || !second) return;
  throw new InputError(
    `these packages are in several repositories, such as ${first.path} and ${second.path}. Name one, as in "rep132 version ${first.path}".`,
  );
}

async function setVersion(
  local: LocalPackages,
  previousVersion: string | undefined,
  options: VersionOptions,
  request: Request,
  reporter: Reporter,
): Promise<VersionResult> {
  const { path = '.', dryRun = false } = options;
  const version = await findNextVersion(local, request, skippedRelease, reporter);
  const changes = planChanges(path, local, version, reporter);
  warnOfPackagesLeftBehind(local, version, reporter);
  if (!dryRun) applyChanges(changes);
  const summary =
    changes.length > 0
      ? `Set ${version} in ${plural(changes.length, 'file')}. To release it, commit and run "rep132 release" without --bump.`
      : `The version is ${version} already.`;
  return { dryRun, version, previousVersion, files: toRewrites(changes), git: [], summary };
}

async function runVersion(options: VersionOptions, reporter: Reporter): Promise<VersionResult> {
  const { path = '.', dryRun = false } = options;
  requireAsDeclared(SET_VERSION_OPTIONS, options);
  const request = makeRequest({ bump: options.bump, version: options.version });
  const local = loadLocalPackages(path, request, reporter);
  const sharedVersion = findCommonVersion(local.packages);
  if (options.version !== undefined || options.bump !== undefined || options.snapshot || sharedVersion === undefined)
    requireOneRepository(path, local);
  if (options.version !== undefined) return setVersion(local, sharedVersion, options, request, reporter);
  const current = requireCommonVersion(local);
  if (options.bump !== undefined) return setVersion(local, current, options, request, reporter);
  const shown = options.snapshot ? readSnapshotVersion(local.packages, reporter) : current;
  return { dryRun, version: shown, files: [], git: [], summary: `The version is ${shown}.` };
}

export function version(cwd: string, options: VersionOptions = {}): Promise<CommandResult & VersionResult> {
  return runCommand(cwd, options, (reporter) => runVersion(options, reporter));
}
