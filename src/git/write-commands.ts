/** The arguments of the git commands that change a repository or its remote. A dry run prints what a real run uses. */
import { ignoringUserSettings } from './user-settings';

export type TagKind = 'lightweight' | 'annotated' | 'signed';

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

export function literalPathspecs(paths: string[]): string[] {
  return paths.map((path) => (/^:|[*?[\\]/.test(path) ? `:(literal)${path}` : path));
}

export function commitCommands({ message, signoff, paths, created }: NewCommit): GitCommand[] {
  const commit = ['commit', '--quiet', ...(signoff ? ['--signoff'] : []), '-m', message, '--only'];
  return [
    ...(created.length > 0 ? [['add', '--intent-to-add', '--', ...literalPathspecs(created)]] : []),
    [...commit, '--', ...literalPathspecs(paths)],
  ];
}

export function createTagCommand(name: string, { kind, commit, overridesConfig }: NewTag): GitCommand {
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
