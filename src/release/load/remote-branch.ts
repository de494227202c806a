/** Checks, before a tag is pushed, that the branch on the remote is in step with the release. */
import { compareVersions } from '../../changelog/version';
import { findForkPoint, isAncestor, listCommitsOldestFirst } from '../../git/commits';
import { fetchObject } from '../../git/remote';
import { shortId } from '../../history/commits';
import type { Reporter } from '../../host/reporter';
import { InputError, tryOrUndefined } from '../../text/errors';
import { plural } from '../../text/strings';
import type { EditablePackage } from '../../workspace/editable';
import { stampedVersion } from '../choose-route';
import { findDifferences } from '../compare';
import { findPackageTags, type ReleaseState } from '../state';
import { loadCommitContents, toEditablePackage } from './committed-packages';
import { findFetchRemote } from './destination';
import type { ReleaseCommitSearch } from './release-commit';

/** The name of the branch that the release pushes to, and its commit on each URL of the remote that has it. */
function findPushedBranch({ destination, pushTargets }: ReleaseState): { name: string; tips: string[] } {
  const name = destination?.ref?.replace('refs/heads/', '') ?? '';
  return { name, tips: pushTargets.flatMap(({ branches }) => branches.get(name) ?? []) };
}

/** Throws if this branch has commits that the remote's branch once had, and lost by a force push. */
function requireNoForcePush(state: ReleaseState): void {
  const { destination, pushTargets, checkout } = state;
  const { name, tips } = findPushedBranch(state);
  const [tip] = tips;
  // The remote-tracking branch follows only the URL that the remote fetches from.
  if (tip === undefined || pushTargets[0]?.address !== destination?.remote) return;
  const lastShared = findForkPoint(checkout.root, `refs/remotes/${destination?.remote}/${name}`, checkout.head);
  if (lastShared === undefined || lastShared === tip || isAncestor(checkout.root, lastShared, tip)) return;
  const count = plural(listCommitsOldestFirst(checkout.root, lastShared, tip).length, 'commit');
  throw new InputError(
    `a force push has taken ${count} off ${name} on "${destination?.remote}", and this release would undo that. To drop the same here, run "git rebase --onto ${shortId(tip)} ${shortId(lastShared)}". If the force push was a mistake, push the branch first.`,
  );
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
  const remoteLacksRelease = differences.some((each) => each.lacksSection || each.version !== version);
  if (remoteLacksRelease || !search.hasAnyManifest(tip)) return;
  if (isAncestor(root, (await search.findStamping(commitToTag)).id, tip)) return;
  throw new InputError(
    `${name} on the remote has ${version} already, but in another commit than this clone has. To drop what the remote lacks (git log ${shortId(tip)}..), run "git reset --keep ${shortId(tip)}". Then run this again.`,
  );
}

/** For `--finish`: throws if the remote's branch has a newer release, with no tag, that this clone has not pulled. */
export function requireNoReleaseToPull(state: ReleaseState, version: string): void {
  const { repository, checkout, remotes, packages } = state;
  const names = new Set(packages.map(({ manifest }) => manifest.name));
  for (const remote of remotes) {
    const tip = remote.branches.get(checkout.branch ?? '');
    if (tip === undefined || tip === checkout.head) continue;
    if (!fetchObject(checkout.root, remote, `refs/heads/${checkout.branch}`, tip)) continue;
    const atTip = loadCommitContents(repository, tip).packages.flatMap((pkg) => toEditablePackage(pkg) ?? []);
    const newer = tryOrUndefined(() => stampedVersion(atTip.filter(({ manifest }) => names.has(manifest.name))));
    if (newer === undefined || compareVersions(newer, version) <= 0) continue;
    if (findPackageTags(state).some((tag) => tag.version === newer)) continue;
    throw new InputError(
      `${checkout.branch} on the remote has ${newer}, which waits for its tag, but this clone is still at ${version}. Pull, then run this again.`,
    );
  }
}

/** In a fork, `git push` often goes to another repository than the one that bloom reads. */
export function warnOfPushToFork({ repository, checkout, destination }: ReleaseState, reporter: Reporter): void {
  if (!destination) return;
  const urls = repository.readRemoteUrls();
  const isOtherRepository = (remote: string | undefined): boolean =>
    remote !== undefined && urls.has(remote) && urls.get(remote) !== urls.get(destination.remote);
  const upstream = ['upstream', findFetchRemote(repository, checkout.branch)].find(isOtherRepository);
  if (upstream === undefined) return;
  reporter.warn(undefined, {
    message: `the tag goes to "${destination.remote}", as "git push" would, and not to "${upstream}". If bloom reads "${upstream}", the release and its tag have to be there.`,
  });
}

/** For a release that pushes its branch: the remote's branch has to be a part of this one, so it will hold the release. */
export function requireUpToDate(state: ReleaseState): void {
  const { destination } = state;
  const { root, head } = state.checkout;
  const { tips } = findPushedBranch(state);
  if (tips.every((tip) => tip === head || isAncestor(root, tip, head))) return requireNoForcePush(state);
  throw new InputError(
    `the branch on "${destination?.remote}" has commits that this one lacks, so the push would be rejected. Pull, then run this again.`,
  );
}
