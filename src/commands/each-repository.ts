/** Runs a command's work in each repository of a workspace. */
import { Reporter } from '../host/reporter';
import { tryOrError, UserError, type Message } from '../text/errors';
import { findPackagesAround } from '../workspace/editable';
import type { PackageFiles } from '../workspace/find-packages';
import {
  findWorkspaceRepositories,
  type WorkspaceRepositories,
  type WorkspaceRepository,
} from '../workspace/repositories';

/**
 * Finds the packages that `path` stands for, and their repositories if it is a workspace. A folder that cannot be read
 * stops the work on one repository, but not that on a workspace.
 */
export function findPackagesOrWorkspace(
  path: string,
  reporter: Reporter,
): { packages: PackageFiles[]; workspace: WorkspaceRepositories | undefined } {
  const folderErrors: UserError[] = [];
  const packages = tryOrError(() => findPackagesAround(path, (error) => folderErrors.push(error)));
  if (packages instanceof UserError) throw folderErrors[0] ?? packages;
  const workspace = findWorkspaceRepositories(path, packages);
  if (!workspace && folderErrors[0]) throw folderErrors[0];
  folderErrors.forEach(reporter.error);
  return { packages, workspace };
}

/** In a workspace, a message that names no file has to name its repository. */
function withRepository(message: Message, path: string): Message {
  if (path === '.') return message;
  if (message.severity === 'note') return { ...message, message: `In ${path}: ${message.message}` };
  return { ...message, file: message.file ?? path };
}

/**
 * Returns the result of `work` for each repository in which it did not throw. An error is reported, so that the other
 * repositories are still done. `work` gets a reporter that has only the messages of its own repository.
 */
export async function mapRepositories<Result>(
  { repositories, withoutRepository }: WorkspaceRepositories,
  reporter: Reporter,
  work: (repository: WorkspaceRepository, reporter: Reporter) => Promise<Result>,
): Promise<Result[]> {
  if (withoutRepository.length > 0) {
    const folders = withoutRepository.map(({ folder }) => folder).join(', ');
    reporter.warn(undefined, { message: `packages that are in no git repository are skipped: ${folders}.` });
  }
  const results: Result[] = [];
  for (const repository of repositories) {
    const ownReporter = new Reporter({
      onProgress: (progress) => reporter.progress(progress),
      onMessage: (message) => reporter.report(withRepository(message, repository.path)),
    });
    await ownReporter.attemptAsync(async () => results.push(await work(repository, ownReporter)));
    reporter.fail(ownReporter.exitCode);
  }
  return results;
}
