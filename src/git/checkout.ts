/** The state of a git work tree, as far as a release depends on it. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { realPath, displayPath, makeUpwardSearch } from '../host/paths';
import { writeFiles } from '../host/write';
import { InputError, RunError } from '../text/errors';
import { requireHead } from './commits';
import { git, runGit, tryGit } from './run';

export interface Checkout {
  root: string;
  head: string;
  /** Such as `main`; nothing if HEAD is detached. */
  branch: string | undefined;
  /** The folder in .git that belongs to this work tree. */
  gitFolder: string;
}

export function findGitFolder(root: string): string {
  return resolve(root, git(root, ['rev-parse', '--git-dir']).trim());
}

export function readCheckout(root: string): Checkout {
  const head = requireHead(root);
  const gitFolder = findGitFolder(root);
  if (
    ['MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REVERT_HEAD', 'rebase-merge', 'rebase-apply'].some((name) =>
      existsSync(resolve(gitFolder, name)),
    )
  ) {
    throw new InputError('a merge, rebase or cherry-pick is under way. Finish or abort it first.');
  }
  const branch = tryGit(root, ['symbolic-ref', '--quiet', 'HEAD'])?.replace(/^refs\/heads\//, '');
  return { root, head, branch, gitFolder };
}

/** Those of `paths`, from the root, that are changed, staged, untracked or ignored. */
export function listUncommittedFiles(root: string, paths: string[]): string[] {
  const status = [
    '--no-optional-locks',
    '--literal-pathspecs',
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--untracked-files=all',
    '--ignored',
  ];
  return git(root, [...status, '--', ...paths])
    .split('\0')
    .filter(Boolean)
    .map((entry) => entry.slice(3));
}

/** It holds one line, `VERSION TAG`, whose form must stay. */
function unpushedFile({ gitFolder }: Pick<Checkout, 'gitFolder'>): string {
  return resolve(gitFolder, 'REP132_UNPUSHED');
}

export function readUnpushed(checkout: Pick<Checkout, 'gitFolder'>): Unpushed | undefined {
  const file = unpushedFile(checkout);
  const [version, tag] = existsSync(file) ? readFileSync(file, 'utf8').trim().split(' ') : [];
  return version && tag ? { version, tag } : undefined;
}

export function recordUnpushed(checkout: Checkout, { version, tag }: Unpushed): void {
  writeFiles([{ path: unpushedFile(checkout), bytes: Buffer.from(`${version} ${tag}\n`) }]);
}

export function clearUnpushed(checkout: Checkout): void {
  rmSync(unpushedFile(checkout), { force: true });
}

const OTHER_SYSTEMS = { '.hg': 'Mercurial', '.svn': 'Subversion', '.bzr': 'Bazaar' };

/** The real path of the work tree that holds `folder`. */
export function findRepositoryRoot(folder: string): string {
  const { ok, output, complaint } = runGit(folder, ['rev-parse', '--show-toplevel']);
  if (ok) return realPath(output.toString().replace(/\n$/, ''));
  const file = displayPath(folder);
  const other = Object.entries(OTHER_SYSTEMS).find(([marker]) => makeUpwardSearch(marker)(folder))?.[1];
  if (other)
    throw new RunError(`this is a ${other} checkout, and rep132 works with git only. Use the catkin tools for it.`, {
      file,
    });
  if (makeUpwardSearch('.git')(folder)) throw new RunError(`git cannot use this repository:\n${complaint}`, { file });
  throw new RunError('this is not inside a git repository. Run the command in a clone.', { file });
}

/** A release that is not pushed yet. */
export interface Unpushed {
  version: string;
  tag: string;
}
