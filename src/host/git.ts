/** Runs the git program, with argument arrays and no shell. */
import type ChildProcess from 'node:child_process';
import { entryOf } from '../text/collections';
import { RunError } from '../text/errors';
import { absolute, realPath, shown, upwardSearch } from './paths';
import { codeOf } from './read';
import { environment } from './surroundings';

export interface GitResult {
  ok: boolean;
  output: Buffer;
  /** What git and its hooks said, without the credentials of any URL. */
  complaint: string;
}

export function withoutCredentials(text: string): string {
  return text.replace(/:\/\/[^/\s]+@/g, '://');
}

export function runGit(folder: string, args: string[], input = ''): GitResult {
  // Loaded on first use: a plain check runs no program.
  const { spawnSync } = require('node:child_process') as typeof ChildProcess;
  const { status, stdout, stderr, error } = spawnSync('git', args, {
    cwd: absolute(folder),
    input,
    env: environment(),
    maxBuffer: 500 * 2 ** 20,
  });
  if (codeOf(error) === 'ENOENT')
    throw new RunError('git is not installed, or not on the PATH. Install it, then run this again.');
  if (error && codeOf(error) !== 'EPIPE') throw new RunError(`git could not be run: ${error.message}.`);
  const complaint = status === 0 ? '' : stderr.toString().trim() || stdout.toString('utf8', 0, 4000).trim();
  return { ok: status === 0, output: stdout, complaint: withoutCredentials(complaint) };
}

function outputOf(folder: string, args: string[], input?: string): Buffer {
  const { ok, output, complaint } = runGit(folder, args, input);
  if (!ok) throw new RunError(`git ${args[0]} failed${complaint ? `:\n${complaint}` : '.'}`);
  return output;
}

export function git(folder: string, args: string[], input?: string): string {
  return outputOf(folder, args, input).toString();
}

/** The trimmed output, or nothing if git fails. */
export function tryGit(folder: string, args: string[]): string | undefined {
  const { ok, output } = runGit(folder, args);
  return ok ? output.toString().trim() : undefined;
}

export function commitOf(root: string, ref: string): string | undefined {
  return ref.startsWith('-') ? undefined : tryGit(root, ['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]);
}

export function requireCommit(root: string, ref: string): string {
  const commit = commitOf(root, ref);
  if (commit) return commit;
  throw new RunError(`git knows no commit "${ref}" here. Check the name, or fetch it if the clone is shallow.`, {
    file: shown(root),
  });
}

export function requireHead(root: string): string {
  const head = commitOf(root, 'HEAD');
  if (head) return head;
  throw new RunError('this repository has no commits. Commit the package first.', { file: shown(root) });
}

export function isShallow(root: string): boolean {
  return tryGit(root, ['rev-parse', '--is-shallow-repository']) === 'true';
}

/** Every setting, by its name in git's spelling. A setting can have several values, and the last one counts. */
export function readGitConfig(root: string): Map<string, string[]> {
  const settings = new Map<string, string[]>();
  for (const entry of git(root, ['config', '--list', '-z']).split('\0')) {
    const [name = '', ...value] = entry.split('\n');
    entryOf(settings, name, () => []).push(entry.includes('\n') ? value.join('\n') : 'true');
  }
  return settings;
}

export function isAncestor(root: string, commit: string, of: string): boolean {
  return runGit(root, ['merge-base', '--is-ancestor', commit, of]).ok;
}

/** The id of each of `paths` that is a file in `commit`. */
export function blobIdsAt(root: string, commit: string, paths: Iterable<string>): Map<string, string> {
  const entries = git(root, ['--literal-pathspecs', 'ls-tree', '-z', commit, '--', ...paths]).split('\0');
  return new Map(
    entries.flatMap((entry) => {
      const [, id, path] = /^\d+ blob (\w+)\t(.*)/s.exec(entry) ?? [];
      return id && path ? [[path, id]] : [];
    }),
  );
}

/** The contents of objects, in one call. One that is missing is left out. */
export function readBlobs(root: string, ids: Iterable<string>): Map<string, Buffer> {
  const wanted = [...new Set(ids)];
  const blobs = new Map<string, Buffer>();
  if (wanted.length === 0) return blobs;
  const output = outputOf(root, ['cat-file', '--batch', '--buffer'], `${wanted.join('\n')}\n`);
  let at = 0;
  for (const id of wanted) {
    const start = output.indexOf(10, at) + 1;
    const size = Number(output.toString('latin1', at, start).split(' ')[2]);
    if (!Number.isNaN(size)) blobs.set(id, output.subarray(start, start + size));
    at = Number.isNaN(size) ? start : start + size + 1;
  }
  return blobs;
}

const OTHER_SYSTEMS = { '.hg': 'Mercurial', '.svn': 'Subversion', '.bzr': 'Bazaar' };

/** The real path of the work tree that holds `folder`. */
export function repositoryRoot(folder: string): string {
  const { ok, output, complaint } = runGit(folder, ['rev-parse', '--show-toplevel']);
  if (ok) return realPath(output.toString().replace(/\n$/, ''));
  const file = shown(folder);
  const other = Object.entries(OTHER_SYSTEMS).find(([marker]) => upwardSearch(marker)(folder))?.[1];
  if (other)
    throw new RunError(`this is a ${other} checkout, and rep132 works with git only. Use the catkin tools for it.`, {
      file,
    });
  if (upwardSearch('.git')(folder)) throw new RunError(`git cannot use this repository:\n${complaint}`, { file });
  throw new RunError('this is not inside a git repository. Run the command in a clone.', { file });
}
