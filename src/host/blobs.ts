/** Reads the content of old files, also in a clone that has to fetch it. */
import { git, readBlobs, runGit } from './git';

export type BlobReader = (ids: Iterable<string>) => Map<string, Buffer>;

/** git would fetch each missing file of a partial clone by itself, so they are fetched together first. */
export function blobReader(root: string, config: Map<string, string[]>): BlobReader {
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
