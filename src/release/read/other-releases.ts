/** Stops a new release that would pass over another one by mistake. `--version` shows that the user means it. */
import { isAncestor } from '../../git/commits';
import { InputError } from '../../text/errors';
import { findUnpublishedVersion } from '../choose/route';
import { collectRouteEvidence, type ReleaseState } from '../state';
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
