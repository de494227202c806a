/** Finds the subtree merges of a history, and corrects the paths of the commits that they brought. */
import { readDiffs } from '../../git/diffs';
import type { Commit } from '../../git/log';
import { listTree } from '../../git/objects';
import type { History } from '../commits';
import type { Graph } from '../graph';
import { findPossibleSubtreeMerges, guessSubtreeFolder, isMergedIntoFolder, moveIntoFolder } from '../subtrees';

function confirmSubtreeFolder(root: string, merge: Commit, folder: string): boolean {
  const branchPaths = [...listTree(root, merge.parents[1] ?? merge.id).keys()];
  return isMergedIntoFolder(branchPaths, new Set(listTree(root, merge.id).keys()), folder);
}

/** The history with every path from the root of this repository. It is the graph's own history if there are no subtrees. */
export function loadHistoryWithSubtrees(root: string, graph: Graph): History {
  const { history } = graph;
  const possible = findPossibleSubtreeMerges(history);
  const diffs = readDiffs(
    root,
    possible.map(({ merge }) => ({ from: merge.parents[0] ?? merge.id, to: merge.id })),
  );
  const moved = new Map<string, Commit>();
  const confirmedSubtrees = new Set<string>();
  // Two branches can pull the same commits of a subtree, and those must be moved only once.
  const movesDone = new Set<string>();
  for (const [index, { merge, origin }] of possible.entries()) {
    const brought = graph.commitsBroughtBy(merge).map((commit) => moved.get(commit.id) ?? commit);
    const folder = guessSubtreeFolder(diffs[index] ?? [], brought);
    if (folder === undefined) continue;
    if (!confirmedSubtrees.has(`${origin} ${folder}`) && !confirmSubtreeFolder(root, merge, folder)) continue;
    confirmedSubtrees.add(`${origin} ${folder}`);
    for (const commit of brought) {
      if (!movesDone.has(`${commit.id} ${folder}`)) moved.set(commit.id, moveIntoFolder(commit, folder));
      movesDone.add(`${commit.id} ${folder}`);
    }
  }
  return moved.size === 0 ? history : { ...history, commits: new Map([...history.commits, ...moved]) };
}
