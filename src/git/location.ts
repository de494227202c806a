/** Finds the repository around a folder. */
import { join } from 'node:path';
import { displayPath, exists, makeUpwardSearch, realPath } from '../host/paths';
import { RunError } from '../text/errors';
import { git, runGit } from './run';

const OTHER_SYSTEMS = { '.hg': 'Mercurial', '.svn': 'Subversion', '.bzr': 'Bazaar' };

/** What most commands need to know of a repository. git tells all of it in one call. */
export interface RepositoryFacts {
  /** The real path of the work tree. A bare repository has none, so its own folder stands for the root. */
  root: string;
  /** The folder in .git that belongs to this work tree. */
  gitFolder: string;
  isShallow: boolean;
  /** The commit that is checked out, or `undefined` before the first commit. */
  head: string | undefined;
}

/** Whether `folder` is in a bare repository, or inside the .git of a clone. If git fails, the answer is no. */
function hasNoWorkTree(folder: string): boolean {
  const { output } = runGit(folder, ['rev-parse', '--is-bare-repository', '--is-inside-git-dir']);
  return output.toString().split('\n').includes('true');
}

/** With `safe.bareRepository`, or if it belongs to another user, git does not admit that a folder is a bare repository. */
function isRefusedBareRepository(folder: string): boolean {
  const found = makeUpwardSearch('HEAD')(folder);
  return found !== undefined && exists(join(found, 'objects'));
}

function explainUnusableFolder(folder: string, errorText: string): RunError {
  const file = displayPath(folder);
  if (hasNoWorkTree(folder))
    return new RunError(
      'this folder is in a bare repository or inside .git, so no files are checked out. Run the command in the work tree of a clone.',
      { file },
    );
  const other = Object.entries(OTHER_SYSTEMS).find(([marker]) => makeUpwardSearch(marker)(folder))?.[1];
  if (other)
    return new RunError(`this is a ${other} checkout, and rep132 works with git only. Use the catkin tools for it.`, {
      file,
    });
  if (makeUpwardSearch('.git')(folder) || isRefusedBareRepository(folder))
    return new RunError(`git cannot use this repository:\n${errorText}`, { file });
  return new RunError('this is not inside a git repository. Run the command in a clone.', { file });
}

function withoutLastLineFeed(output: Buffer | string): string {
  return output.toString().replace(/\n$/, '');
}

/** The real path of the work tree that holds `folder`. */
export function findRepositoryRoot(folder: string): string {
  const { ok, output, errorText } = runGit(folder, ['rev-parse', '--show-toplevel']);
  if (!ok) throw explainUnusableFolder(folder, errorText);
  return realPath(withoutLastLineFeed(output));
}

function readFacts(folder: string, rootOption: '--show-toplevel' | '--absolute-git-dir'): RepositoryFacts {
  const pathOptions = [rootOption, '--absolute-git-dir'];
  const args = ['rev-parse', '--is-shallow-repository', ...pathOptions, '--verify', '--quiet', 'HEAD^{commit}'];
  const { ok, exitCode, output, errorText } = runGit(folder, args);
  // git prints a line for each question. If HEAD has no commit, it leaves out the last line and exits with 1.
  const [isShallow, ...pathLines] = withoutLastLineFeed(output).split('\n');
  const head = ok ? pathLines.pop() : undefined;
  if (!ok && (exitCode !== 1 || pathLines.length === 0)) throw explainUnusableFolder(folder, errorText);
  // If a folder has a line feed in its name, the lines do not show where the first path ends.
  const [root = '', gitFolder = ''] =
    pathLines.length === pathOptions.length
      ? pathLines
      : pathOptions.map((option) => withoutLastLineFeed(git(folder, ['rev-parse', option])));
  return { root: realPath(root), gitFolder, isShallow: isShallow === 'true', head };
}

/** The facts of the repository whose work tree holds `folder`. */
export function readWorkTreeFacts(folder: string): RepositoryFacts {
  return readFacts(folder, '--show-toplevel');
}

/** The same, but a bare repository or the .git of a clone counts too. */
export function readWorkTreeOrBareFacts(folder: string): RepositoryFacts {
  return readFacts(folder, hasNoWorkTree(folder) ? '--absolute-git-dir' : '--show-toplevel');
}
