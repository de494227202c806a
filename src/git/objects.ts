/** Reads trees and files from git's objects, and fetches objects. */
import { git, gitFailure, runGit, runGitForBytes, splitAtNul, type GitResult } from './run';
import { ignoringUserSettings } from './user-settings';

/** git before 2.29 refuses this option, and is then run again without it. */
const KEEP_FETCH_HEAD = '--no-write-fetch-head';

export interface TreeFile {
  /** The id of its content. For a link, that content is the path that it points to. */
  id: string;
  isLink: boolean;
}

function parseTree(output: string): Map<string, TreeFile> {
  const files = new Map<string, TreeFile>();
  for (const entry of splitAtNul(output)) {
    const tab = entry.indexOf('\t');
    const [mode, type, id = ''] = entry.slice(0, tab).split(' ');
    if (type === 'blob') files.set(entry.slice(tab + 1), { id, isLink: mode === '120000' });
  }
  return files;
}

/** Every file of a commit, by its path from the root. */
export function listTree(root: string, commit: string): Map<string, TreeFile> {
  return parseTree(git(root, ['ls-tree', '-r', '-z', commit]));
}

/** The id of each of `paths` that is a file in `commit`. */
export function readBlobIds(root: string, commit: string, paths: Iterable<string>): Map<string, string> {
  const files = parseTree(git(root, ['--literal-pathspecs', 'ls-tree', '-z', commit, '--', ...paths]));
  return new Map([...files].map(([path, { id }]) => [path, id]));
}

/** The contents of objects, in one call of git. One that is missing is left out. */
export function readBlobs(root: string, ids: Iterable<string>): Map<string, Buffer> {
  const wanted = [...new Set(ids)];
  const blobs = new Map<string, Buffer>();
  if (wanted.length === 0) return blobs;
  // For each object git prints "ID TYPE SIZE", the content and a line feed, or else the one line "ID missing".
  const output = runGitForBytes(root, ['cat-file', '--batch', '--buffer'], `${wanted.join('\n')}\n`);
  let offset = 0;
  for (const id of wanted) {
    const start = output.indexOf(10, offset) + 1;
    const size = Number(output.toString('latin1', offset, start).split(' ').at(-1));
    if (!Number.isNaN(size)) blobs.set(id, output.subarray(start, start + size));
    offset = Number.isNaN(size) ? start : start + size + 1;
  }
  return blobs;
}

/** Fetches objects, and changes no ref. `settings` are options of git itself. */
export function fetchObjects(root: string, args: string[], settings: string[] = []): GitResult {
  const fetch = [...settings, ...ignoringUserSettings('fetch'), '--quiet'];
  const result = runGit(root, [...fetch, KEEP_FETCH_HEAD, ...args]);
  const isOptionUnknown = !result.ok && result.errorText.includes(KEEP_FETCH_HEAD.slice(2));
  return isOptionUnknown ? runGit(root, [...fetch, ...args]) : result;
}

/** The content of one file in each of `commits` that has it, by commit. */
export function readFileAtCommits(root: string, path: string, commits: string[]): Map<string, Buffer> {
  const blobs = readBlobs(
    root,
    commits.map((commit) => `${commit}:${path}`),
  );
  return new Map([...blobs].map(([name, bytes]) => [name.slice(0, name.indexOf(':')), bytes]));
}

/** Those of `paths` that `git archive` of the commit has. Each has to be a file of the commit. */
export function listExportedFiles(root: string, commit: string, paths: string[]): Set<string> {
  const args = ['--literal-pathspecs', 'archive', '--verbose', '--format=tar', commit, '--', ...paths];
  // git names each file on standard error.
  const { ok, errorText } = runGit(root, args);
  if (!ok) throw gitFailure(args, errorText);
  return new Set(errorText.split('\n'));
}
