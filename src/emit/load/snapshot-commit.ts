/** The commit that `--snapshot` makes its version from. */
import { listCommitsOldestFirst, requireHead } from '../../git/commits';
import { findRepositoryRoot } from '../../git/location';
import { makeUpwardSearch, realPath } from '../../host/paths';
import { getOrCreate } from '../../text/collections';
import type { SnapshotCommit } from '../packaging/options';

/**
 * Reads HEAD and its commit time. Each commit counts as at least one second later than its parents, so that the
 * version always rises. A rebase makes many commits in one second, and clocks can be wrong.
 */
function readSnapshotCommit(root: string): SnapshotCommit {
  const id = requireHead(root);
  const times = new Map<string, number>();
  for (const { id: commit, parents, time } of listCommitsOldestFirst(root, id))
    times.set(commit, Math.max(time, ...parents.map((parent) => (times.get(parent) ?? 0) + 1)));
  return { id, time: times.get(id) ?? 0 };
}

/** Returns a function that reads the snapshot commit for a folder. It runs git once for each repository. */
export function makeSnapshotCommitReader(): (folder: string) => SnapshotCommit {
  const findRoot = makeUpwardSearch('.git');
  const commits = new Map<string, SnapshotCommit>();
  return (folder) =>
    getOrCreate(commits, findRoot(realPath(folder)) ?? folder, () => readSnapshotCommit(findRepositoryRoot(folder)));
}
