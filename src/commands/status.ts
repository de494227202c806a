import { parseRegularExpression } from '../config/schema';
import { Repository } from '../history/load/repository';
import { displayPath } from '../host/paths';
import { Reporter } from '../host/reporter';
import { BUMPS } from '../release/request';
import { InputError, requireChoice, tryOrError, UserError, type Message } from '../text/errors';
import { findPackagesAround } from '../workspace/editable';
import type { PackageFiles } from '../workspace/find-packages';
import {
  findWorkspaceRepositories,
  type WorkspaceRepositories,
  type WorkspaceRepository,
} from '../workspace/repositories';
import { runCommand, type CommandOptions, type CommandResult } from './command';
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

/** In a workspace, a message that names no file has to name its repository. */
function addRepositoryPath(message: Message, path: string): Message {
  if (path === '.') return message;
  if (message.severity === 'note') return { ...message, message: `In ${path}: ${message.message}` };
  return { ...message, file: message.file ?? path };
}

/** Passes a message on. For an error it sets the lowest exit code, which the caller may have to raise. */
function passOn({ severity, message, file, line }: Message, reporter: Reporter): void {
  if (severity === 'note') reporter.note(message);
  else if (severity === 'warning') reporter.warn(file, { message, line });
  else reporter.error(new InputError(message, { file, line }));
}

/** Packages that are released apart can all run into the same fact about their repository. This reporter says it once. */
function makeRepositoryReporter(reporter: Reporter, pathInWorkspace?: string): Reporter {
  const said = new Set<string>();
  return new Reporter({
    onProgress: (progress) => reporter.progress(progress),
    onMessage(message) {
      const key = JSON.stringify(message);
      if (said.has(key)) return;
      said.add(key);
      passOn(pathInWorkspace === undefined ? message : addRepositoryPath(message, pathInWorkspace), reporter);
    },
  });
}

async function readOnlyRepository(
  path: string,
  packages: PackageFiles[],
  choices: StatusChoices,
  reporter: Reporter,
): Promise<RepositoryReport> {
  const repository = new Repository(path);
  const ownReporter = makeRepositoryReporter(reporter);
  const status = await readRepositoryStatus(repository, packages, choices, ownReporter);
  reporter.fail(ownReporter.exitCode);
  return { ...status, path: displayPath(repository.root), hasErrors: ownReporter.exitCode > 0 };
}

/** An error is reported and not thrown, so that the other repositories are still read. */
async function readRepositoryOfWorkspace(
  { path, packages }: WorkspaceRepository,
  choices: StatusChoices,
  reporter: Reporter,
): Promise<RepositoryReport> {
  const ownReporter = makeRepositoryReporter(reporter, path);
  let status: RepositoryStatus = { packages: [], outside: [], toRelease: [] };
  try {
    status = await readRepositoryStatus(new Repository(path), packages, choices, ownReporter);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    ownReporter.error(error);
  }
  reporter.fail(ownReporter.exitCode);
  return { ...status, path, hasErrors: ownReporter.exitCode > 0 };
}

async function readWorkspace(
  { repositories, withoutRepository }: WorkspaceRepositories,
  choices: StatusChoices,
  reporter: Reporter,
): Promise<RepositoryReport[]> {
  if (withoutRepository.length > 0) {
    const folders = withoutRepository.map(({ folder }) => folder).join(', ');
    reporter.warn(undefined, { message: `packages that are in no git repository are skipped: ${folders}.` });
  }
  const reports: RepositoryReport[] = [];
  for (const repository of repositories) reports.push(await readRepositoryOfWorkspace(repository, choices, reporter));
  return reports;
}

async function runStatus(options: StatusOptions, reporter: Reporter): Promise<StatusByRepository> {
  const { path = '.' } = options;
  requireChoice('bump', options.bump, BUMPS);
  for (const source of options.exclude ?? []) parseRegularExpression(source, '--exclude');
  const folderErrors: UserError[] = [];
  const found = tryOrError(() => findPackagesAround(path, (error) => folderErrors.push(error)));
  if (found instanceof UserError) throw folderErrors[0] ?? found;
  const workspace = findWorkspaceRepositories(path, found);
  if (workspace) {
    for (const error of folderErrors) reporter.error(error);
    return { isWorkspace: true, repositories: await readWorkspace(workspace, options, reporter) };
  }
  if (folderErrors[0]) throw folderErrors[0];
  return { isWorkspace: false, repositories: [await readOnlyRepository(path, found, options, reporter)] };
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
