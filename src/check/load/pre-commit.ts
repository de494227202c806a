/** Tells what the pre-commit program was asked to check. It gives a hook only the names of the files. */
import { findRepositoryRoot, listStagedFiles } from '../../git/checkout';
import { readMergeHeads, resolveCommit } from '../../git/commits';
import { environmentVariables, readCallerArguments } from '../../host/environment';
import { pathFrom } from '../../host/paths';

/** git names the index to the hooks of a commit. By hand, "pre-commit run" with no choice of files is a trial of one. */
function isForCommit(): boolean {
  const { GIT_INDEX_FILE, PRE_COMMIT } = environmentVariables();
  const caller = PRE_COMMIT ? readCallerArguments() : [];
  const command = caller.findIndex((argument) => argument === 'run' || argument === 'try-repo');
  if (command < 0) return !!GIT_INDEX_FILE || /(?:^|\/)pre[-_]commit$/.test(caller.at(-2) ?? '');
  return !caller.slice(command).some((argument) => /^(?:-v?a|--a|--fi)/.test(argument));
}

/** The revisions that a commit or a push builds on. There are none if all files are asked for, or for a first commit. */
export function findBasesOfHookRun(paths: string[]): string[] {
  const from = environmentVariables().PRE_COMMIT_FROM_REF;
  if (from) return [from];
  if (!isForCommit()) return [];
  const root = findRepositoryRoot('.');
  if (!resolveCommit(root, 'HEAD')) return [];
  const merging = readMergeHeads(root);
  const staged = new Set(listStagedFiles(root));
  // For a merge, pre-commit also names the files that had a conflict and ended as they were.
  const isChange = merging.length > 0 || paths.every((path) => staged.has(pathFrom(root, path)));
  return isChange ? ['HEAD', ...merging] : [];
}
