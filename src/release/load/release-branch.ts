/** Makes sure that a release has been merged before it is tagged. */
import { isAncestor, listFirstParents, readCommitterEmail, resolveCommit } from '../../git/commits';
import type { Commit } from '../../git/log';
import type { Branch } from '../../git/refs';
import { fetchObject } from '../../git/remote';
import { isLongLived } from '../../history/branches';
import { pullRequestNumbers } from '../../history/duplicates';
import { isCatchUpMerge } from '../../history/messages';
import type { VersionTag } from '../../history/tags';
import { InputError } from '../../text/errors';
import type { ReleaseSnapshot } from '../state';

/** The branches of the remotes or, where nothing is pushed, of the clone. */
function branchesOf({
  repository,
  destination,
  remotes,
}: ReleaseSnapshot): (Omit<Branch, 'remote'> & { isHere(): boolean })[] {
  if (!destination) return repository.readRefs().branches.map((branch) => ({ ...branch, isHere: () => true }));
  return remotes.flatMap((remote) =>
    [...remote.branches].map(([name, commit]) => ({
      name,
      commit,
      isDefault: name === remote.defaultBranch,
      isHere: () => fetchObject(repository.root, remote, `refs/heads/${name}`, commit),
    })),
  );
}

/** `named` is the branch of `--branch`, and `last` the tag of the release before. */
export function requireMerged(
  snapshot: ReleaseSnapshot,
  landing: Commit,
  version: string,
  named: string | undefined,
  last: VersionTag | undefined,
): void {
  const { root, branch } = snapshot.checkout;
  const all = branchesOf(snapshot);
  const others = all.filter(({ name }) => name !== branch);
  const cameByMerge = (): boolean =>
    landing.parents.length > 1
      ? !isCatchUpMerge(landing)
      : pullRequestNumbers(landing).length > 0 && readCommitterEmail(root, landing.id) === 'noreply@github.com';
  const aloneHasLast = (): boolean =>
    others.length === 0 ||
    (!!last?.reached &&
      others.every(({ commit }) => resolveCommit(root, commit) && !isAncestor(root, last.commit, commit)));
  const lines = all.filter(({ name, isDefault }) =>
    named === undefined
      ? isDefault || isLongLived(name) || (name === branch && (cameByMerge() || aloneHasLast()))
      : name === named,
  );
  // From any other branch, HEAD may lack what the review changed, though the release commit is merged.
  const has = ({ name, commit, isHere }: (typeof lines)[number]): boolean =>
    isHere() &&
    (name === branch ? isAncestor(root, landing.id, commit) : listFirstParents(root, commit).includes(landing.id));
  if ([...lines].sort((a, b) => Number(b.name === branch) - Number(a.name === branch)).some(has)) return;
  if (named !== undefined || lines.some(({ name }) => name === branch) || !all.some(({ name }) => name === branch))
    throw new InputError(
      `the commit of ${version} is not on the remote branch${named ? ` ${named}` : ''}. Merge its pull request, pull the branch that it went into, then run this there.`,
    );
  throw new InputError(
    `${version} is on ${branch}, which looks like the branch of its pull request. Merge that, pull the branch that it went into, then run this there. If you do release from ${branch}, add "--branch ${branch}".`,
  );
}
