/** The commit that `--snapshot` makes its version from. */
import { findRepositoryRoot } from '../../git/checkout';
import { listCommitsOldestFirst, requireHead } from '../../git/commits';
import { makeUpwardSearch, realPath } from '../../host/paths';
import { getOrCreate } from '../../text/collections';
import type { SnapshotCommit } from '../packaging/options';

/**
 * HEAD, with its commit time. A commit counts as at least a second later than its parents, since a rebase makes many in
 * one second and clocks differ, and the version has to rise all the same.
 */
function readSnapshotCommit(root: string): SnapshotCommit {
  const id = requireHead(root);
  const times = new Map<string, number>();
  for (const { id: commit, parents, time } of listCommitsOldestFirst(root, id))
    times.set(commit, Math.max(time, ...parents.map((parent) => (times.get(parent) ?? 0) + 1)));
  return { id, time: times.get(id) ?? 0 };
}

/** Makes a look-up that asks git once for each repository. */
export function makeSnapshotCommitReader(): (folder: string) => SnapshotCommit {
  const nearest = makeUpwardSearch('.git');
  const known = new Map<string, SnapshotCommit>();
  return (folder) =>
    getOrCreate(known, nearest(realPath(folder)) ?? folder, () => readSnapshotCommit(findRepositoryRoot(folder)));
}
