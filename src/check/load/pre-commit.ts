/** Finds out what the pre-commit program was asked to check. It passes only file names to a hook. */
import { listStagedFiles } from '../../git/checkout';
import { readMergeHeads, resolveCommit } from '../../git/commits';
import { findRepositoryRoot } from '../../git/location';
import { environmentVariables, readCallerArguments } from '../../host/environment';
import { pathFrom } from '../../host/paths';

/**
 * Whether the hook runs for a commit. git sets GIT_INDEX_FILE for the hooks of a commit. "pre-commit run" without
 * --all-files or --files also counts, because it checks the staged files.
 */
function isRunningForCommit(): boolean {
  const { GIT_INDEX_FILE, PRE_COMMIT } = environmentVariables();
  const callerArguments = PRE_COMMIT ? readCallerArguments() : [];
  const commandIndex = callerArguments.findIndex((argument) => argument === 'run' || argument === 'try-repo');
  if (commandIndex < 0) {
    // "pre-commit" with no arguments means "pre-commit run".
    const hasNoArguments = /(?:^|\/)pre[-_]commit$/.test(callerArguments.at(-2) ?? '');
    return !!GIT_INDEX_FILE || hasNoArguments;
  }
  const selectsFiles = callerArguments.slice(commandIndex).some((argument) => /^(?:-v?a|--a|--fi)/.test(argument));
  return !selectsFiles;
}

/** The revisions that a commit or a push builds on. There are none for --all-files, or for a first commit. */
export function findBasesOfHookRun(paths: string[]): string[] {
  const from = environmentVariables().PRE_COMMIT_FROM_REF;
  if (from) return [from];
  if (!isRunningForCommit()) return [];
  const root = findRepositoryRoot('.');
  if (!resolveCommit(root, 'HEAD')) return [];
  const mergeHeads = readMergeHeads(root);
  const staged = new Set(listStagedFiles(root));
  // For a merge, pre-commit also passes files that had a conflict but are unchanged after it was resolved.
  const isChange = mergeHeads.length > 0 || paths.every((path) => staged.has(pathFrom(root, path)));
  return isChange ? ['HEAD', ...mergeHeads] : [];
}
