/** Finds the repository around a folder. */
import { resolve } from 'node:path';
import { displayPath, makeUpwardSearch, realPath } from '../host/paths';
import { RunError } from '../text/errors';
import { git, runGit } from './run';

const OTHER_SYSTEMS = { '.hg': 'Mercurial', '.svn': 'Subversion', '.bzr': 'Bazaar' };

/** The real path of the work tree that holds `folder`. */
export function findRepositoryRoot(folder: string): string {
  const { ok, output, errorText } = runGit(folder, ['rev-parse', '--show-toplevel']);
  if (ok) return realPath(output.toString().replace(/\n$/, ''));
  const file = displayPath(folder);
  const other = Object.entries(OTHER_SYSTEMS).find(([marker]) => makeUpwardSearch(marker)(folder))?.[1];
  if (other)
    throw new RunError(`this is a ${other} checkout, and rep132 works with git only. Use the catkin tools for it.`, {
      file,
    });
  if (makeUpwardSearch('.git')(folder)) throw new RunError(`git cannot use this repository:\n${errorText}`, { file });
  throw new RunError('this is not inside a git repository. Run the command in a clone.', { file });
}

/** The same, but a bare repository counts too. It has no work tree, so its own folder stands for the root. */
export function findRootOrBareFolder(folder: string): string {
  // If this fails, `findRepositoryRoot` fails too, and says why.
  const { output } = runGit(folder, ['rev-parse', '--is-bare-repository', '--absolute-git-dir']);
  const [isBare, gitFolder] = output.toString().split('\n');
  return isBare === 'true' && gitFolder ? realPath(gitFolder) : findRepositoryRoot(folder);
}

/** The folder in .git that belongs to this work tree. */
export function findGitFolder(root: string): string {
  return resolve(root, git(root, ['rev-parse', '--git-dir']).trim());
}
