import { join } from 'node:path';
import { parseRegularExpression } from '../config/schema';
import { Repository } from '../history/load/repository';
import { displayPath, exists } from '../host/paths';
import { Reporter } from '../host/reporter';
import { throwIfError, tryOrError, UserError } from '../text/errors';
import { loadEditable, requireAnyPackage, skipOtherRepositories, type EditablePackage } from '../workspace/editable';
import type { PackageFiles } from '../workspace/find-packages';
import { readBranchStatuses, type BranchStatus } from './branch-status';
import { runCommand, type CommandOptions, type CommandResult } from './command';
import { requireAsDeclared } from './declared-options';
import { findPackagesOrWorkspace, mapRepositories } from './each-repository';
import { STATUS_OPTIONS } from './release-options';
import {
  readPackagesStatus,
  type CommitSummary,
  type PackageStatus,
  type RepositoryStatus,
  type StatusChoices,
} from './repository-status';

export type { BranchStatus } from './branch-status';
export type { CommitStatus, PackageStatus } from './repository-status';

export interface StatusOptions extends CommandOptions, StatusChoices {
  path?: string;
  /** Reads each release branch, in place of the work tree. */
  branches?: boolean;
}

interface InRepository {
  /** Only in a workspace: the `path` of its repository. */
  repository?: string;
}

export interface StatusResult extends CommandResult {
  packages: (PackageStatus & InRepository)[];
  /** The commits since the last release that changed no package, newest first. */
  outside: (CommitSummary & InRepository)[];
  /** Only with the option `branches`. `packages` and `outside` are then empty. */
  branches?: (BranchStatus & InRepository)[];
  /** Only in a workspace. With `hasErrors`, some or all of a repository's packages are missing from `packages`. */
  repositories?: { path: string; needsRelease: boolean; hasErrors: boolean }[];
}

export interface RepositoryReport extends RepositoryStatus {
  path: string;
  hasErrors: boolean;
  branches?: BranchStatus[];
}

export interface StatusByRepository {
  isWorkspace: boolean;
  repositories: RepositoryReport[];
}

/** Packages that are released apart can all run into the same fact about their repository. This reporter says it once. */
function withoutRepeats(reporter: Reporter): Reporter {
  const said = new Set<string>();
  return new Reporter({
    onProgress: (progress) => reporter.progress(progress),
    onMessage(message) {
      const key = JSON.stringify(message);
      if (!said.has(key)) reporter.report(message);
      said.add(key);
    },
  });
}

const NO_STATUS: RepositoryStatus = { releases: [], packages: [], outside: [], toRelease: [] };

async function readStatus(
  repository: Repository,
  found: PackageFiles[],
  options: StatusOptions,
  reporter: Reporter,
): Promise<RepositoryStatus & Pick<RepositoryReport, 'branches'>> {
  const own = skipOtherRepositories(found, repository.root, reporter);
  const load = (): EditablePackage[] =>
    requireAnyPackage(own, repository.root).flatMap((files) => reporter.attempt(() => loadEditable(files)) ?? []);
  if (!options.branches) return readPackagesStatus(repository, load(), options, reporter);
  const isPart = own.length > 0 && own.length < repository.loadPackages().length;
  const names = isPart ? new Set(load().map(({ manifest }) => manifest.name)) : undefined;
  return { ...NO_STATUS, branches: await readBranchStatuses(repository, names, options, reporter) };
}

async function readReport(
  path: string,
  packages: PackageFiles[],
  options: StatusOptions,
  reporter: Reporter,
): Promise<RepositoryReport> {
  const repository = new Repository(path);
  const ownReporter = withoutRepeats(reporter);
  const status = await readStatus(repository, packages, options, ownReporter);
  reporter.fail(ownReporter.exitCode);
  return { ...status, path: displayPath(repository.root), hasErrors: reporter.exitCode > 0 };
}

async function runStatus(options: StatusOptions, reporter: Reporter): Promise<StatusByRepository> {
  const { path = '.' } = options;
  requireAsDeclared(STATUS_OPTIONS, options);
  for (const source of options.exclude ?? []) parseRegularExpression(source, '--exclude');
  const found = tryOrError(() => findPackagesOrWorkspace(path, reporter));
  // The branch that is checked out need not have a package.
  const isEnoughForBranches = options.branches && exists(join(path, '.git'));
  const { packages, workspace } =
    found instanceof UserError && isEnoughForBranches ? { packages: [], workspace: undefined } : throwIfError(found);
  if (!workspace) return { isWorkspace: false, repositories: [await readReport(path, packages, options, reporter)] };
  const reports = await mapRepositories(workspace, reporter, async (each, ownReporter) => ({
    ...(await readReport(each.path, each.packages, options, ownReporter)),
    path: each.path,
  }));
  const unread = { ...NO_STATUS, hasErrors: true, branches: options.branches ? [] : undefined };
  const repositories = workspace.repositories.map(
    (each) => reports.find((report) => report.path === each.path) ?? { ...unread, path: each.path },
  );
  return { isWorkspace: true, repositories };
}

/** Like `status`, but it keeps the repositories apart, as the text output needs them. */
export function statusByRepository(cwd: string, options: StatusOptions): Promise<StatusByRepository & CommandResult> {
  return runCommand(cwd, options, (reporter) => runStatus(options, reporter));
}

/** The result as the JSON output and the library give it. */
export function joinRepositories({
  isWorkspace,
  repositories,
}: StatusByRepository): Omit<StatusResult, keyof CommandResult> {
  const branches = repositories.flatMap(({ path, branches = [] }) =>
    branches.map((branch) => (isWorkspace ? { ...branch, repository: path } : branch)),
  );
  const ofBranches = repositories.some((report) => report.branches) && { branches };
  if (!isWorkspace)
    return {
      ...ofBranches,
      packages: repositories.flatMap(({ packages }) => packages),
      outside: repositories.flatMap(({ outside }) => outside),
    };
  return {
    ...ofBranches,
    packages: repositories.flatMap(({ path, packages }) => packages.map((pkg) => ({ ...pkg, repository: path }))),
    outside: repositories.flatMap(({ path, outside }) => outside.map((commit) => ({ ...commit, repository: path }))),
    repositories: repositories.map(({ path, toRelease, hasErrors, branches = [] }) => ({
      path,
      needsRelease: toRelease.length > 0 || branches.some(({ needsRelease }) => needsRelease),
      hasErrors,
    })),
  };
}

export function status(cwd: string, options: StatusOptions = {}): Promise<StatusResult> {
  return runCommand(cwd, options, async (reporter) => joinRepositories(await runStatus(options, reporter)));
}
