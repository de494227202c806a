/** The git commands that change a repository or its remote. A dry run prints the same arguments that a real run uses. */
import { listStagedFiles } from './checkout';
import { git, runGit, runGitLive, type GitOutcome } from './run';
import { gitVariables, ignoringUserSettings, withSetting } from './user-settings';

export type { GitOutcome };

export const TAG_KINDS = ['lightweight', 'annotated', 'signed'] as const;
export type TagKind = (typeof TAG_KINDS)[number];

/** The arguments of one git command. */
export type GitCommand = string[];

export interface NewCommit {
  message: string;
  signoff: boolean;
  /** The only files that it takes, from the root. */
  paths: string[];
  /** Those of `paths` that git does not track yet. */
  created: string[];
}

export interface NewTag {
  kind: TagKind;
  /** The commit to tag, in place of an earlier tag of that name. Default: HEAD, and the name has to be free. */
  commit?: string;
  /** The user chose `kind` with an option, so it holds even if git is set to sign every tag. */
  overridesConfig?: boolean;
}

export interface Destination {
  remote: string;
  /** The branch on the remote, such as `refs/heads/main`, or `undefined` if only a tag is pushed. */
  ref?: string;
}

function literalPathspecs(paths: string[]): string[] {
  return paths.map((path) => (/^:|[*?[\\]/.test(path) ? `:(literal)${path}` : path));
}

export function commitCommands({ message, signoff, paths, created }: NewCommit): GitCommand[] {
  const commit = ['commit', '--quiet', ...(signoff ? ['--signoff'] : []), '-m', message, '--only'];
  return [
    ...(created.length > 0 ? [['add', '--intent-to-add', '--', ...literalPathspecs(created)]] : []),
    [...commit, '--', ...literalPathspecs(paths)],
  ];
}

export function tagCommand(name: string, { kind, commit, overridesConfig }: NewTag): GitCommand {
  const unsigned = overridesConfig ? ['--no-sign'] : [];
  const flags = {
    lightweight: unsigned,
    annotated: [...unsigned, '--annotate', '-m', name],
    signed: ['--sign', '-m', name],
  }[kind];
  return commit === undefined ? ['tag', ...flags, name] : ['tag', '--force', ...flags, name, commit];
}

export function deleteTagCommand(name: string): GitCommand {
  return ['tag', '--delete', name];
}

/** Pushes the tag and, if the destination has a branch, HEAD with it. The remote takes both or neither. */
export function pushCommand({ remote, ref }: Destination, tag: string): GitCommand {
  const [push = '', ...options] = ignoringUserSettings('push');
  if (ref === undefined) return [push, ...options, '--', remote, `refs/tags/${tag}`];
  return [push, '--atomic', ...options, '--', remote, `HEAD:${ref}`, `refs/tags/${tag}`];
}

/** For a server that has no atomic push. The branch goes first, since a tag cannot be taken back. */
export function separatePushCommands({ remote, ref }: Destination, tag: string): GitCommand[] {
  const branch = ref === undefined ? [] : [[...ignoringUserSettings('push'), '--', remote, `HEAD:${ref}`]];
  return [...branch, pushCommand({ remote }, tag)];
}

export function isAtomicPushRefused({ ok, output }: GitOutcome): boolean {
  return !ok && output.includes('--atomic');
}

/** Runs one of the commands above, with the user's hooks. `onOutput` gets what they print, as it comes. */
export function runWritingCommand(
  root: string,
  command: GitCommand,
  onOutput: ((text: string) => void) | undefined,
): Promise<GitOutcome> {
  // Our messages are in UTF-8, and git would label them with the user's encoding.
  return runGitLive(root, command, onOutput, withSetting(gitVariables(root), 'i18n.commitEncoding', 'UTF-8'));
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
