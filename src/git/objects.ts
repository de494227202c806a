/** Reads trees and files from git's objects, also in a partial clone that has to fetch them. */
import type { GitConfig } from './config';
import { git, runGit, runGitForBytes, splitAtNul, type GitResult } from './run';
import { ignoringUserSettings } from './user-settings';

/** git before 2.29 refuses this option, and is then run again without it. */
const KEEP_FETCH_HEAD = '--no-write-fetch-head';

/** Windows allows a command line of 32,767 characters, and an id can have 64. */
const MOST_IDS_IN_A_COMMAND = 480;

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

/** The remote from which a partial clone fetches the objects that it lacks. */
function promisorRemote(config: GitConfig): string | undefined {
  const promisors = [...config].flatMap(
    ([name, values]) => (values.at(-1) === 'true' && /^remote\.(.+)\.promisor$/.exec(name)?.[1]) || [],
  );
  return config.get('extensions.partialclone')?.at(-1) ?? promisors[0];
}

function listLocalObjects(root: string): Set<string> {
  const args = ['cat-file', '--batch-all-objects', '--unordered', '--batch-check=%(objectname)'];
  return new Set(git(root, args).split('\n'));
}

/** Fetches objects, and changes no ref. `settings` are options of git itself. */
export function fetchObjects(root: string, args: string[], settings: string[] = []): GitResult {
  const fetch = [...settings, ...ignoringUserSettings('fetch'), '--quiet'];
  const result = runGit(root, [...fetch, KEEP_FETCH_HEAD, ...args]);
  return result.errorText.includes(KEEP_FETCH_HEAD.slice(2)) ? runGit(root, [...fetch, ...args]) : result;
}

/** A failure is ignored here, because the read that follows fails too, and says why. */
function fetchBlobs(root: string, remote: string, ids: string[]): void {
  for (let start = 0; start < ids.length; start += MOST_IDS_IN_A_COMMAND) {
    const args = ['--filter=blob:none', '--', remote, ...ids.slice(start, start + MOST_IDS_IN_A_COMMAND)];
    if (!fetchObjects(root, args, ['-c', 'fetch.negotiationAlgorithm=noop']).ok) return;
  }
}

export type BlobReader = (ids: Iterable<string>) => Map<string, Buffer>;

/** In a partial clone git would fetch each missing file by itself, so this reader fetches them together first. */
export function makeBlobReader(root: string, config: GitConfig): BlobReader {
  const remote = promisorRemote(config);
  if (remote === undefined) return (ids) => readBlobs(root, ids);
  let localObjects: Set<string> | undefined;
  return (given) => {
    const ids = [...new Set(given)];
    if (ids.length === 0) return new Map();
    const present = (localObjects ??= listLocalObjects(root));
    const missing = ids.filter((id) => !present.has(id));
    if (missing.length > 0) fetchBlobs(root, remote, missing);
    for (const id of missing) present.add(id);
    return readBlobs(root, ids);
  };
}

/** Like `makeBlobReader`, but a file that a partial clone cannot fetch is left out. After one failure it fetches no more. */
export function makeAvailableBlobReader(root: string, config: GitConfig): BlobReader {
  const remote = promisorRemote(config);
  if (remote === undefined) return (ids) => readBlobs(root, ids);
  let localObjects: Set<string> | undefined;
  let isOffline = false;
  return (given) => {
    const ids = [...new Set(given)];
    if (ids.length === 0) return new Map();
    localObjects ??= listLocalObjects(root);
    const missing = ids.filter((id) => !localObjects?.has(id));
    if (missing.length > 0 && !isOffline) {
      fetchBlobs(root, remote, missing);
      localObjects = listLocalObjects(root);
      isOffline = missing.every((id) => !localObjects?.has(id));
    }
    return readBlobs(
      root,
      ids.filter((id) => localObjects?.has(id)),
    );
  };
}

/** The content of one file in each of `commits` that has it, by commit. */
export function readFileAtCommits(root: string, path: string, commits: string[]): Map<string, Buffer> {
  const blobs = readBlobs(
    root,
    commits.map((commit) => `${commit}:${path}`),
  );
  return new Map([...blobs].map(([name, bytes]) => [name.slice(0, name.indexOf(':')), bytes]));
}
