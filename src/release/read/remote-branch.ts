/** Checks, before a tag is pushed, that the branch on the remote is in step with the release. */
import { compareVersions } from '../../changelog/version';
import { isAncestor, listCommitsOldestFirst } from '../../git/commits';
import { describeRemote } from '../../git/remote';
import { shortId } from '../../history/commits';
import type { Reporter } from '../../host/reporter';
import { InputError, tryOrUndefined } from '../../text/errors';
import { plural } from '../../text/strings';
import type { EditablePackage } from '../../workspace/editable';
import { stampedVersion } from '../choose/route';
import { findDifferences } from '../compare';
import { describeStepsAfterBackup } from '../drop-commits';
import { findPackageTags, targetBranchName, type ReleaseState } from '../state';
import { loadCommitContents, toEditablePackage } from './committed-packages';
import { findFetchRemote } from './destination';
import { requireNoForcePush } from './force-push';
import { fetchBranchTip, type KnownBranch } from './release-branch';
import type { ReleaseCommitSearch } from './release-commit';

/** The name of the branch that the release pushes to, and its commit on each URL of the remote that has it. */
function findPushedBranch(state: ReleaseState): { name: string; tips: string[] } {
  const name = targetBranchName(state) ?? '';
  const targets = state.destination?.ref === undefined ? [] : state.pushTargets;
  return { name, tips: targets.flatMap(({ branches }) => branches.get(name) ?? []) };
}

/** Says how to make the checked-out branch equal to a branch of the remote. */
export function describeDroppingLocalCommits(
  { repository, checkout: { root, head } }: ReleaseState,
  { name, commit }: KnownBranch,
): string {
  const count = plural(listCommitsOldestFirst(root, head, commit).length, 'commit');
  const tip = shortId(commit);
  const steps = describeStepsAfterBackup(head, repository.readRefs().branches, [`git reset --keep ${tip}`]);
  return `${name} in this clone has ${count} that the remote lacks (git log ${tip}..). To drop what the remote lacks, run ${steps}, and run this again. The backup keeps any work of your own.`;
}

/**
 * Throws if the remote's branch has this release in a commit of its own. That happens if a release commit that was made
 * here went into a pull request, and was squashed or rebased. Only the remote's copy has what the review changed.
 */
export async function requireNoOtherCopy(
  state: ReleaseState,
  { version, packages }: { version: string; packages: EditablePackage[] },
  search: ReleaseCommitSearch,
  commitToTag: string,
): Promise<void> {
  const { root } = state.checkout;
  const { name, tips } = findPushedBranch(state);
  const [tip] = tips;
  if (tip === undefined || isAncestor(root, commitToTag, tip)) return;
  const differences = findDifferences(packages, loadCommitContents(state.repository, tip).packages, version);
  const remoteIsAtThisRelease = differences.every((each) => !each.lacksSection && each.version === version);
  if (!remoteIsAtThisRelease || !search.hasAnyManifest(tip)) return;
  if (isAncestor(root, (await search.findStamping(commitToTag)).id, tip)) return;
  throw new InputError(
    `${name} on the remote has ${version} already, but in another commit than this clone has.\n${describeDroppingLocalCommits(state, { name, commit: tip })}`,
  );
}

/** For `--finish`: throws if the remote's branch has a newer release, with no tag, that this clone has not pulled. */
export function requireNoReleaseToPull(state: ReleaseState, version: string): void {
  const { repository, checkout, remotes, packages } = state;
  const { branch } = checkout;
  if (branch === undefined) return;
  const names = new Set(packages.map(({ manifest }) => manifest.name));
  for (const remote of remotes) {
    const tip = remote.branches.get(branch);
    if (tip === undefined || tip === checkout.head) continue;
    if (!fetchBranchTip(checkout.root, { name: branch, commit: tip, remote })) continue;
    const atTip = loadCommitContents(repository, tip).packages.flatMap((pkg) => toEditablePackage(pkg) ?? []);
    const newer = tryOrUndefined(() => stampedVersion(atTip.filter(({ manifest }) => names.has(manifest.name))));
    if (newer === undefined || compareVersions(newer, version) <= 0) continue;
    if (findPackageTags(state).some((tag) => tag.version === newer)) continue;
    throw new InputError(
      `${branch} on the remote has ${newer}, which is not tagged yet, but this clone is still at ${version}. Pull, then run this again.`,
    );
  }
}

/** In a fork, `git push` often goes to another repository than the one that bloom reads. */
export function warnOfPushToFork(state: ReleaseState, tag: string, reporter: Reporter): void {
  const { repository, checkout, destination } = state;
  if (!destination || destination.remote === 'upstream') return;
  const urls = repository.readRemoteUrls();
  const isOtherRepository = (remote: string | undefined): boolean =>
    remote !== undefined && urls.has(remote) && urls.get(remote) !== urls.get(destination.remote);
  const upstream = ['upstream', findFetchRemote(repository, checkout.branch)].find(isOtherRepository);
  if (upstream === undefined) return;
  const refs = [...(destination.ref === undefined ? [] : [`HEAD:${targetBranchName(state)}`]), tag].join(' ');
  reporter.warn(undefined, {
    message: `the tag goes to "${destination.remote}", as "git push" would, and not to "${upstream}". If bloom reads "${upstream}", the release and its tag have to be there. To put them there, run "git push ${upstream} ${refs}" after this release.`,
  });
}

function describePulling(remoteName: string, { name, remote }: Required<KnownBranch>): string {
  const shown = describeRemote(remote.address);
  // A plain pull does not read a URL that is only for pushing.
  const advice =
    remote.address === remoteName
      ? 'Pull, then run this again. If git refuses to pull, use "git pull --no-rebase".'
      : `Run "git pull --no-rebase ${shown} ${name}", then run this again.`;
  return `the branch on "${shown}" has commits that this one lacks, so the push would be rejected. ${advice}`;
}

/** The release must not undo a force push. If it pushes its branch, that push must go through. */
export async function requireBranchCanBePushed(state: ReleaseState): Promise<void> {
  const { repository, destination, pushTargets, checkout } = state;
  if (destination?.ref === undefined) return;
  const { root, head } = checkout;
  const { name, tips } = findPushedBranch(state);
  const ahead = pushTargets
    .map((remote) => ({ name, commit: remote.branches.get(name) ?? head, remote }))
    .filter(({ commit }) => !isAncestor(root, commit, head));
  // A force push is looked for first, since a pull would bring back what it removed. In a shallow clone, a branch that
  // is only ahead can look as if it had lost commits.
  const canCompare = ahead.every((branch) => !repository.facts.isShallow && fetchBranchTip(root, branch));
  if (canCompare) await requireNoForcePush(state, { remote: destination.remote, name }, tips);
  if (ahead[0]) throw new InputError(describePulling(destination.remote, ahead[0]));
}
