/** The work tree and the index: what is checked out, and what is not committed. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { resolveCommit } from './commits';
import { askGit, git, splitAtNul } from './run';
import { ignoringUserSettings } from './user-settings';

/** Such as `main`, or `undefined` if HEAD is detached. */
export function readCurrentBranch(root: string): string | undefined {
  return askGit(root, ['symbolic-ref', '--quiet', 'HEAD'])?.replace(/^refs\/heads\//, '');
}

export interface Checkout {
  root: string;
  head: string;
  branch: string | undefined;
  gitFolder: string;
}

/** The commit and the branch that are checked out now. */
export function readCheckedOut(root: string): Pick<Checkout, 'head' | 'branch'> {
  const [head, ref] = git(root, ['rev-parse', 'HEAD', '--symbolic-full-name', 'HEAD', '--']).split('\n') as [
    string,
    string,
  ];
  return { head, branch: /^refs\/heads\/(.+)/.exec(ref)?.[1] };
}

/** git keeps one of these in its folder for as long as it waits for the user to go on. */
const UNFINISHED_OPERATIONS = ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply'];

/** Whether a merge, a rebase or a cherry-pick is in progress. */
export function isOperationUnfinished({ root, gitFolder }: Pick<Checkout, 'root' | 'gitFolder'>): boolean {
  const has = (name: string): boolean => existsSync(resolve(gitFolder, name));
  if (UNFINISHED_OPERATIONS.some(has)) return true;
  // From git 2.45 on, a repository can keep its refs in a table. These two are then no files.
  return has('reftable') && ['CHERRY_PICK_HEAD', 'REVERT_HEAD'].some((ref) => resolveCommit(root, ref));
}

/** Those of `paths` that are changed, staged, untracked or ignored. All paths in this file are from the root. */
export function listUncommittedFiles(root: string, paths: string[]): string[] {
  const status = [...ignoringUserSettings('status'), '--porcelain', '-z', '--ignored'];
  const entries = splitAtNul(git(root, ['--no-optional-locks', '--literal-pathspecs', ...status, '--', ...paths]));
  return entries.map((entry) => entry.slice('XY '.length));
}

/** Those of `paths` that are edited, and that `git status` does not show: they are assume-unchanged or skip-worktree. */
export function listHiddenEdits(root: string, paths: string[]): string[] {
  const entries = splitAtNul(git(root, ['--literal-pathspecs', 'ls-files', '-v', '--stage', '-z', '--', ...paths]));
  return entries.flatMap((entry) => {
    // The first letter is small for assume-unchanged, and S for skip-worktree. The mode of a regular file starts with 100.
    const [, id, path] = /^[a-zS] 100\d+ (\w+) \d\t(.*)$/s.exec(entry) ?? [];
    if (path === undefined || !existsSync(resolve(root, path))) return [];
    return git(root, ['hash-object', '--', path]).trim() === id ? [] : [path];
  });
}

export function listTrackedFiles(root: string): string[] {
  return splitAtNul(git(root, ['ls-files', '-z']));
}

export function listUntrackedFiles(root: string): string[] {
  return splitAtNul(git(root, ['ls-files', '-z', '--others', '--exclude-standard']));
}

export function listStagedFiles(root: string): string[] {
  return splitAtNul(git(root, ['diff-index', '--cached', '-z', '--name-only', '--no-renames', 'HEAD', '--']));
}
