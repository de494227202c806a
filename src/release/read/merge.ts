/** Reads where the remote has a committed release. */
import { isAncestor, listFirstParents } from '../../git/commits';
import type { Repository } from '../../history/load/repository';
import { targetBranch } from '../choose/destination';
import { listMergeTargets, type KnownBranch } from '../choose/release-branch';
import type { ExistingCommitFacts, Landing, VersionFacts } from '../facts';
import { readBranchTip } from './branch-tip';
import { fetchBranchTip } from './fetch';

/** For `--finish`, which pushes no branch: looks for a release branch that has merged `commit`. */
export function fetchMerge(
  repository: Repository,
  facts: VersionFacts,
  commit: string,
  landing: Landing | undefined,
): Pick<ExistingCommitFacts, 'isMerged' | 'mergedOnRemote' | 'remoteTip'> {
  const { clone, chosen, push } = facts;
  const { root, head } = clone;
  // On any other branch than the release branch, HEAD can lack what the review changed after the merged release commit.
  const holdsRelease = (branch: KnownBranch): boolean =>
    chosen || branch.name === clone.branch
      ? isAncestor(root, commit, branch.commit)
      : listFirstParents(root, branch.commit).includes(commit);
  const targets = listMergeTargets(facts, landing);
  const holder = targets.find((branch) => fetchBranchTip(facts, branch) && holdsRelease(branch));
  if (holder) {
    const canDiffer = holder.remote && (chosen || !isAncestor(root, holder.commit, head));
    return { isMerged: true, remoteTip: canDiffer ? readBranchTip(repository, facts, holder) : undefined };
  }

  const upstream = targets.find(
    (branch) => branch.remote && branch.name === clone.branch && fetchBranchTip(facts, branch),
  );
  const onOtherRemote = clone.branches
    .filter(({ name, remote }) => push && name === clone.branch && remote && remote !== push.remote)
    .find((branch) => isAncestor(root, commit, branch.commit));
  const remoteTip = upstream && readBranchTip(repository, facts, upstream);
  return { isMerged: false, mergedOnRemote: onOtherRemote?.remote, remoteTip };
}

/** For resuming: the branch that is pushed to, if it lacks `commit`. `stamping` is the commit that set the version. */
export function readPushedBranch(
  repository: Repository,
  facts: VersionFacts,
  commit: string,
  stamping: string,
): ExistingCommitFacts['remoteTip'] {
  const { root } = facts.clone;
  const [tip] = facts.push?.tips ?? [];
  const name = targetBranch(facts);
  if (!tip?.isInHead || name === undefined || isAncestor(root, commit, tip.commit)) return undefined;
  return { ...readBranchTip(repository, facts, { ...tip, name }), hasStamping: isAncestor(root, stamping, tip.commit) };
}
