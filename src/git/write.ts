/** Runs the git commands that change a repository or its remote, and takes them back. */
import { listStagedFiles } from './checkout';
import { git, runGit, runGitLive, type GitOutcome } from './run';
import { gitVariables, withSetting } from './user-settings';
import { literalPathspecs, type GitCommand } from './write-commands';

export type { GitOutcome };

export function isAtomicPushRefused({ ok, output }: GitOutcome): boolean {
  return !ok && output.includes('--atomic');
}

/** Runs one of the commands of write-commands.ts, with the user's hooks. `onOutput` gets what they print, as it comes. */
export function runWritingCommand(
  root: string,
  command: GitCommand,
  onOutput: ((text: string) => void) | undefined,
  stop: AbortSignal,
): Promise<GitOutcome> {
  // Our messages are in UTF-8, and git would label them with the user's encoding.
  return runGitLive(root, command, onOutput, withSetting(gitVariables(root), 'i18n.commitEncoding', 'UTF-8'), stop);
}

/** Makes the index hold these files as HEAD has them. */
export function unstageFiles(root: string, paths: string[]): void {
  const staged = paths.length > 0 ? listStagedFiles(root).filter((path) => paths.includes(path)) : [];
  if (staged.length > 0) git(root, ['reset', '--quiet', 'HEAD', '--', ...literalPathspecs(staged)]);
}

/** Makes a tag point to `target`, but only if it points to `expected` now. `undefined` stands for no such tag. */
export function restoreTag(
  root: string,
  name: string,
  target: string | undefined,
  expected: string | undefined,
): boolean {
  const ref = `refs/tags/${name}`;
  return runGit(root, ['update-ref', ...(target ? [ref, target] : ['-d', ref]), expected ?? '']).ok;
}

/** Moves the checked-out branch back to `target`, but only if it is at `expected` now. The files stay as they are. */
export function restoreHead(root: string, target: string, expected: string): boolean {
  return runGit(root, ['update-ref', '-m', 'rep132: undo release', 'HEAD', target, expected]).ok;
}
