/** Stops a new release that would pass over another one by mistake. `--version` shows that the user means it. */
import { compareVersions } from '../../changelog/version';
import { isAncestor } from '../../git/commits';
import { fetchObject } from '../../git/remote';
import { InputError } from '../../text/errors';
import { findUnpublishedVersion } from '../choose/route';
import { collectRouteEvidence, findPackageTags, findRemoteTag, type ReleaseState } from '../state';
import { fetchVersionsOfOtherBranches } from './branch-versions';
import { findTagsOfOtherBranches } from './next-release';
import { listKnownBranches, makeBranchTest } from './release-branch';
import { ReleaseCommitSearch } from './release-commit';
import { findBaseBranch } from './tracking-branch';

/** For `--no-tag`: throws if the branch has a release already that its pull request has not brought to the remote yet. */
export async function requireNoUnmergedRelease(
  state: ReleaseState,
  version: string,
  branchOption: string | undefined,
): Promise<void> {
  const { repository, packages, checkout } = state;
  const earlier = findUnpublishedVersion(collectRouteEvidence(state));
  if (earlier === undefined || earlier === version || repository.facts.isShallow) return;
  const base = findBaseBranch(state, branchOption);
  if (!base) return;
  const stamping = await new ReleaseCommitSearch(repository, packages, earlier).findStamping(checkout.head);
  // In a fork, the release is merged on another remote.
  const copiesOfBase = repository.readRefs().branches.filter(({ name, remote }) => remote && name === base.name);
  if ([base, ...copiesOfBase].some(({ commit }) => isAncestor(checkout.root, stamping.id, commit))) return;
  throw new InputError(
    `this branch has the release ${earlier}, which is not merged into ${base.name} on "${base.remote}" yet, so ${version} would be a second release. To change the entries of ${earlier}, edit its section and commit. To draft it again, start a new branch from ${base.name}. If you want both releases, give "--version ${version}" and no --bump.`,
  );
}

/** The commits of the remote's branches, and of the clone's other release branches. */
function listBranchTips(state: ReleaseState): string[] {
  const isReleaseBranch = makeBranchTest(state, undefined);
  const inClone = state.repository
    .readRefs()
    .branches.filter(({ name }) => name !== state.branch && isReleaseBranch(name));
  return [...listKnownBranches(state), ...inClone].map(({ commit }) => commit);
}

/**
 * Throws if the remote has a higher release that followed this branch's last one, and that is on no branch. A force push
 * has then probably removed it from this branch, and `version` would be published after a higher version.
 */
export function requireNoRemovedRelease(state: ReleaseState, version: string): void {
  const { repository, destination } = state;
  if (!destination || repository.facts.isShallow) return;
  const { root } = repository;
  const last = findPackageTags(state).find(({ reached }) => reached);
  const higher = findTagsOfOtherBranches(state).findLast((tag) => compareVersions(tag.version, version) > 0);
  const published = higher && findRemoteTag(state, higher.name);
  if (!last || !higher || !published) return;

  const { commit, name } = published.tag;
  // After a squash, the branch that made the release has its version, but not its commit.
  const isVersionOnOtherBranch = (view: ReleaseState): boolean =>
    fetchVersionsOfOtherBranches(view).some((branch) => compareVersions(branch.version, higher.version) >= 0);
  // The clone's own branches mostly settle it, with no fetch.
  if (isVersionOnOtherBranch({ ...state, remotes: [] }) || isVersionOnOtherBranch(state)) return;
  if (!fetchObject(root, published.remote, `refs/tags/${name}`, commit) || !isAncestor(root, last.commit, commit))
    return;
  if (listBranchTips(state).some((tip) => isAncestor(root, commit, tip))) return;
  throw new InputError(
    `the remote has the tag ${name}, which is higher than ${version}, and is on no release branch. A force push may have removed it from this branch. To get it back, run "git pull --no-rebase ${destination.remote} refs/tags/${name}". If it does not belong on this branch, give "--version ${version}" and no --bump.`,
  );
}
