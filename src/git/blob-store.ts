/** Reads the contents of files by their ids, also in a partial clone that has to fetch them. */
import { GitError } from '../text/errors';
import type { GitConfig } from './config';
import { fetchObjects, readBlobs } from './objects';
import { git } from './run';

/** Windows allows a command line of 32,767 characters, and an id can have 64. */
const MOST_IDS_IN_A_COMMAND = 480;

/** A release reads the same few files many times. A long history reads many files once, and those are not all kept. */
const MOST_BYTES_TO_KEEP = 8 * 2 ** 20;

export type BlobReader = (ids: Iterable<string>) => Map<string, Buffer>;

/** The remote from which a partial clone fetches the objects that it lacks. */
function findPromisorRemote(config: GitConfig): string | undefined {
  const promisors = [...config].flatMap(
    ([name, values]) => (values.at(-1) === 'true' && /^remote\.(.+)\.promisor$/.exec(name)?.[1]) || [],
  );
  return config.get('extensions.partialclone')?.at(-1) ?? promisors[0];
}

function listLocalObjects(root: string): Set<string> {
  const args = ['cat-file', '--batch-all-objects', '--unordered', '--batch-check=%(objectname)'];
  return new Set(git(root, args).split('\n'));
}

/** A failure is ignored here. A file that is needed is then asked for by itself, and git says why that fails. */
function fetchBlobs(root: string, remote: string, ids: string[]): void {
  for (let start = 0; start < ids.length; start += MOST_IDS_IN_A_COMMAND) {
    const args = ['--filter=blob:none', '--', remote, ...ids.slice(start, start + MOST_IDS_IN_A_COMMAND)];
    if (!fetchObjects(root, args, ['-c', 'fetch.negotiationAlgorithm=noop']).ok) return;
  }
}

export class BlobStore {
  /** Whether `readAvailable` has left out a file. */
  hasLeftOutFiles = false;
  private readonly promisorRemote: string | undefined;
  private readonly kept = new Map<string, Buffer>();
  private keptBytes = 0;
  /** It is listed only in a partial clone. */
  private localObjects: Set<string> | undefined;
  private isOffline = false;

  constructor(
    private readonly root: string,
    config: GitConfig,
  ) {
    this.promisorRemote = findPromisorRemote(config);
  }

  get isPartial(): boolean {
    return this.promisorRemote !== undefined;
  }

  /** It throws if a partial clone cannot fetch one of the files. */
  read(given: Iterable<string>): Map<string, Buffer> {
    const ids = [...new Set(given)];
    this.fetchMissing(ids);
    return this.readEachOnce(ids);
  }

  /** It leaves out the files that a partial clone cannot fetch. */
  readAvailable(given: Iterable<string>): Map<string, Buffer> {
    const ids = [...new Set(given)];
    this.fetchMissing(ids);
    const available = ids.filter((id) => this.localObjects?.has(id) ?? true);
    if (available.length < ids.length) this.hasLeftOutFiles = true;
    const blobs = this.readEachOnce(available);
    const lost = available.find((id) => !blobs.has(id));
    if (lost === undefined) return blobs;
    throw new GitError(`git cannot read the object ${lost}, so this clone is damaged. Run "git fsck", or clone again.`);
  }

  /** git would fetch each missing file by itself, so this fetches them together. After one failure it fetches no more. */
  private fetchMissing(ids: string[]): void {
    if (this.promisorRemote === undefined || ids.length === 0 || this.isOffline) return;
    const before = (this.localObjects ??= listLocalObjects(this.root));
    const missing = ids.filter((id) => !before.has(id));
    if (missing.length === 0) return;
    fetchBlobs(this.root, this.promisorRemote, missing);
    const after = (this.localObjects = listLocalObjects(this.root));
    this.isOffline = missing.every((id) => !after.has(id));
  }

  private readEachOnce(ids: string[]): Map<string, Buffer> {
    const unread = ids.filter((id) => !this.kept.has(id));
    const read = readBlobs(this.root, unread);
    const size = [...read.values()].reduce((sum, bytes) => sum + bytes.length, 0);
    if (this.keptBytes + size <= MOST_BYTES_TO_KEEP) {
      this.keptBytes += size;
      for (const [id, bytes] of read) this.kept.set(id, bytes);
    }

    const blobs = new Map<string, Buffer>();
    for (const id of ids) {
      const bytes = read.get(id) ?? this.kept.get(id);
      if (bytes) blobs.set(id, bytes);
    }
    return blobs;
  }
}
