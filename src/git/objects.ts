/** Reads the content of old files, also in a clone that has to fetch it. */
import { git, outputOf, runGit } from './run';

export type BlobReader = (ids: Iterable<string>) => Map<string, Buffer>;

/** git would fetch each missing file of a partial clone by itself, so they are fetched together first. */
export function makeBlobReader(root: string, config: Map<string, string[]>): BlobReader {
  const promisor =
    config.get('extensions.partialclone')?.at(-1) ??
    [...config].flatMap(
      ([name, values]) => (values.at(-1) === 'true' && /^remote\.(.+)\.promisor$/.exec(name)?.[1]) || [],
    )[0];
  if (promisor === undefined) return (ids) => readBlobs(root, ids);
  let present: Set<string> | undefined;
  return (given) => {
    const ids = [...new Set(given)];
    if (ids.length === 0) return new Map();
    const known = (present ??= new Set(
      git(root, ['cat-file', '--batch-all-objects', '--unordered', '--batch-check=%(objectname)']).split('\n'),
    ));
    const missing = ids.filter((id) => !known.has(id));
    const flags = ['--no-tags', '--no-write-fetch-head', '--recurse-submodules=no', '--filter=blob:none', '--stdin'];
    // If this fails, the read below says why.
    if (missing.length > 0)
      runGit(
        root,
        ['-c', 'fetch.negotiationAlgorithm=noop', 'fetch', ...flags, '--', promisor],
        `${missing.join('\n')}\n`,
      );
    for (const id of missing) known.add(id);
    return readBlobs(root, ids);
  };
}

/** The id of each of `paths` that is a file in `commit`. */
export function readBlobIds(root: string, commit: string, paths: Iterable<string>): Map<string, string> {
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
