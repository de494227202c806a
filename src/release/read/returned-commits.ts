/** For `--finish`: finds the commits that a force push removed, and that the pull request of the release brought back. */
import { isAncestor, listAncestors } from '../../git/commits';
import { readCommits, type Commit } from '../../git/log';
import { listTree } from '../../git/objects';
import { listPastTips } from '../../git/reflog';
import { isCatchUpMerge, pullRequestNumbers } from '../../history/messages';
import { isManifestOrChangelogPath } from '../../manifest/file-names';
import { InputError } from '../../text/errors';
import { describeReturnedCommits } from '../removed-commits';
import type { ReleaseState } from '../state';
import { findFetchRemote } from './destination';
import type { ReleaseCommitSearch } from './release-commit';
import { findTrackingBranch, trackingRef } from './tracking-branch';

/**
 * Makes the test of whether `tip` has the change of a commit. A squash or a rebase replaces the commit, so it is enough
 * if `tip` has the files as the commit left them. package.xml and the changelog do not count, since a release edits them.
 */
function makeChangeTest(root: string, tip: string): (commit: Commit) => boolean {
  const ancestors = new Set(listAncestors(root, tip));
  const tree = listTree(root, tip);
  return (commit) => {
    if (ancestors.has(commit.id)) return true;
    const files = commit.files.filter(({ path, isSubmodule }) => !isSubmodule && !isManifestOrChangelogPath(path));
    return files.length > 0 && files.every(({ path, after }) => tree.get(path)?.id === after);
  };
}

/** The branch as it was just before the release came in. `lastSeen` is how this clone last saw it without the release. */
function findBranchBeforeRelease(root: string, stamping: Commit, lastSeen: string): string {
  const [firstParent, merged] = stamping.parents;
  // After a fast-forward, the commits of the branch can also come after the release commit. HEAD has them either way.
  if (firstParent === undefined || merged === undefined || isCatchUpMerge(stamping)) return 'HEAD';
  // GitHub merges into the newest commit of the branch. A person may have merged into a branch that was only behind.
  const mayHaveBeenBehind = pullRequestNumbers(stamping).length === 0 && isAncestor(root, firstParent, lastSeen);
  return mayHaveBeenBehind ? 'HEAD' : firstParent;
}

/** `name` is the branch that has merged the release. */
export async function requireNoReturnedCommits(
  state: ReleaseState,
  name: string,
  search: ReleaseCommitSearch,
  commitToTag: string,
): Promise<void> {
  const { repository, checkout } = state;
  const { root } = checkout;
  const remote = findFetchRemote(repository, checkout.branch);
  const branch = remote === undefined ? undefined : findTrackingBranch(state, { remote, name });
  if (!branch || repository.facts.isShallow) return;
  const stamping = await search.findStamping(checkout.head);
  const tips = listPastTips(root, trackingRef(branch));
  const lastSeen = tips.find((tip) => !isAncestor(root, stamping.id, tip));
  if (lastSeen === undefined) return;

  const beforeRelease = findBranchBeforeRelease(root, stamping, lastSeen);
  const lostSinceFetch = await readCommits(root, { tips: [lastSeen], after: beforeRelease });
  const lostEarlier = await readCommits(root, { tips: tips.slice(tips.indexOf(lastSeen)), after: lastSeen });
  if (lostSinceFetch.length + lostEarlier.length === 0) return;

  // A force push can keep a change, in a new commit. The clone can tell that only if it has fetched the result.
  const wasKept = makeChangeTest(root, lastSeen);
  const lost = [...lostSinceFetch, ...lostEarlier.filter((commit) => !wasKept(commit))];
  const returned = lost.filter(makeChangeTest(root, commitToTag));
  if (returned.length > 0) throw new InputError(describeReturnedCommits(branch, returned, commitToTag));
}
