import { parseRegularExpression } from '../config/schema';
import { Repository } from '../history/load/repository';
import { displayPath } from '../host/paths';
import { Reporter } from '../host/reporter';
import type { PackageFiles } from '../workspace/find-packages';
import { runCommand, type CommandOptions, type CommandResult } from './command';
import { requireAsDeclared } from './declared-options';
import { findPackagesOrWorkspace, mapRepositories } from './each-repository';
import { STATUS_OPTIONS } from './release-options';
import {
  readRepositoryStatus,
  type CommitSummary,
  type PackageStatus,
  type RepositoryStatus,
  type StatusChoices,
} from './repository-status';

export type { CommitStatus, PackageStatus } from './repository-status';

export interface StatusOptions extends CommandOptions, StatusChoices {
  path?: string;
}

interface InRepository {
  /** Only in a workspace: the `path` of its repository. */
  repository?: string;
}

export interface StatusResult extends CommandResult {
  packages: (PackageStatus & InRepository)[];
  /** The commits since the last release that changed no package, newest first. */
  outside: (CommitSummary & InRepository)[];
  /** Only in a workspace. With `hasErrors`, some or all of a repository's packages are missing from `packages`. */
  repositories?: { path: string; needsRelease: boolean; hasErrors: boolean }[];
}

export interface RepositoryReport extends RepositoryStatus {
  path: string;
  hasErrors: boolean;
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

async function readReport(
  path: string,
  packages: PackageFiles[],
  choices: StatusChoices,
  reporter: Reporter,
): Promise<RepositoryReport> {
  const repository = new Repository(path);
  const ownReporter = withoutRepeats(reporter);
  const status = await readRepositoryStatus(repository, packages, choices, ownReporter);
  reporter.fail(ownReporter.exitCode);
  return { ...status, path: displayPath(repository.root), hasErrors: reporter.exitCode > 0 };
}

async function runStatus(options: StatusOptions, reporter: Reporter): Promise<StatusByRepository> {
  const { path = '.' } = options;
  requireAsDeclared(STATUS_OPTIONS, options);
  for (const source of options.exclude ?? []) parseRegularExpression(source, '--exclude');
  const { packages, workspace } = findPackagesOrWorkspace(path, reporter);
  if (!workspace) return { isWorkspace: false, repositories: [await readReport(path, packages, options, reporter)] };
  const reports = await mapRepositories(workspace, reporter, async (each, ownReporter) => ({
    ...(await readReport(each.path, each.packages, options, ownReporter)),
    path: each.path,
  }));
  const unread = { packages: [], outside: [], toRelease: [], hasErrors: true };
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
  if (!isWorkspace)
    return {
      packages: repositories.flatMap(({ packages }) => packages),
      outside: repositories.flatMap(({ outside }) => outside),
    };
  return {
    packages: repositories.flatMap(({ path, packages }) => packages.map((pkg) => ({ ...pkg, repository: path }))),
    outside: repositories.flatMap(({ path, outside }) => outside.map((commit) => ({ ...commit, repository: path }))),
    repositories: repositories.map(({ path, toRelease, hasErrors }) => ({
      path,
      needsRelease: toRelease.length > 0,
      hasErrors,
    })),
  };
}

export function status(cwd: string, options: StatusOptions = {}): Promise<StatusResult> {
  return runCommand(cwd, options, async (reporter) => joinRepositories(await runStatus(options, reporter)));
}
