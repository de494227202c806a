/** Says what `rep132 release` would do, from the clone alone. It asks the same functions that `release` does. */
import { findForkPoint, isAncestor } from '../../git/commits';
import type { Ledgers } from '../../history/load/ledgers';
import type { Reporter } from '../../host/reporter';
import { throwIfError, tryOrError, UserError } from '../../text/errors';
import { addOtherPackages } from '../../workspace/editable';
import { findUnpublishedVersion, findWaitingRelease, type WaitingRelease } from '../choose/route';
import { commonVersion } from '../choose/version';
import type { VersionFlags } from '../request';
import { collectRouteEvidence, type RepositoryState } from '../state';
import { findNextRelease } from './next-release';
import { findTagName, requireTagIsFree } from './next-tag';
import { makeBranchTest } from './release-branch';
import { findIgnoredAtOtherVersion, hasOwnTags } from './release-groups';

/** Each is `undefined` where `release` would stop, and a warning then says why. */
export interface Forecast {
  version: string | undefined;
  tag: string | undefined;
}

function tryOrWarn<T>(work: () => T, reporter: Reporter): T | undefined {
  const result = tryOrError(work);
  if (!(result instanceof UserError)) return result;
  reporter.warn(result.file, result);
  return undefined;
}

/** Whether the branch has the tag's commit, or had it before a rebase. */
function wasEverOnBranch({ repository, branch, tags }: RepositoryState, tag: string): boolean {
  const found = tags.find(({ name }) => name === tag);
  if (!found) return false;
  return found.reached || findForkPoint(repository.root, `refs/heads/${branch}`, found.commit) === found.commit;
}

/** With no remote to ask, a tag that was made here counts as pushed once a remote's branch has its commit. */
function seemsPushed(state: RepositoryState, tag: string): boolean {
  const { repository, unpushed, branch } = state;
  const remoteBranches = repository.readRefs().branches.filter(({ remote }) => remote !== undefined);
  const sameNamed = remoteBranches.filter(({ name }) => name === branch);
  // --no-push leaves no record, but its tag is on a commit of this branch that was never pushed.
  const mayBeFromNoPush = sameNamed.length > 0 && wasEverOnBranch(state, tag);
  if (tag !== unpushed?.tag && !mayBeFromNoPush) return true;
  const tips = new Set([...sameNamed, ...remoteBranches].map(({ commit }) => commit));
  return [...tips].some((tip) => isAncestor(repository.root, `refs/tags/${tag}`, tip));
}

/** The release that `release` would resume. */
export function findReleaseToResume(state: RepositoryState, flags: VersionFlags): WaitingRelease | undefined {
  return findWaitingRelease({ ...collectRouteEvidence(state), isOnRemote: (tag) => seemsPushed(state, tag) }, flags);
}

function isOnReleaseBranch(state: RepositoryState, version?: string): boolean {
  const { branch } = state;
  return branch !== undefined && makeBranchTest(state, branch, version === undefined ? undefined : { version })(branch);
}

function forecastResume(
  state: RepositoryState,
  { version, unpushedTag }: WaitingRelease,
  reporter: Reporter,
): Forecast {
  const onReleaseBranch = isOnReleaseBranch(state, version);
  const [first, second] = state.packages;
  const path =
    first && !second && first.files.folder !== '.' && hasOwnTags(state.repository, first)
      ? ` ${first.files.folder}`
      : '';
  const nextStep = onReleaseBranch
    ? `"rep132 release${path}" tags and pushes it.`
    : `Once it is merged into its release branch, run "rep132 release --finish${path}" there.`;
  reporter.note(`${version} is stamped, but its tag does not seem to be pushed. ${nextStep}`);
  return {
    version,
    tag: unpushedTag ?? tryOrWarn(() => findTagName(state, version, {}, !onReleaseBranch).name, reporter),
  };
}

/** `release` takes all packages that share a tag, so it stops at their different versions before it comes to the tag. */
function requireOneVersionForSharedTag({ repository, packages }: RepositoryState): void {
  const all = addOtherPackages(packages, repository.loadPackages());
  const leftAlone = findIgnoredAtOtherVersion(repository, all);
  const released = all.filter((pkg) => !leftAlone.includes(pkg));
  if (!released.some((pkg) => hasOwnTags(repository, pkg))) commonVersion(released);
}

function forecastNewRelease(
  state: RepositoryState,
  flags: VersionFlags,
  ledgers: Ledgers,
  reporter: Reporter,
): Forecast {
  const skipped = findUnpublishedVersion(collectRouteEvidence(state));
  if (skipped !== undefined)
    reporter.note(
      `${skipped} is stamped, but has no tag in this clone. "rep132 release" goes on to the next version. To tag ${skipped}, run "rep132 release --finish" first.`,
    );
  const { unpushed, packages } = state;
  if (unpushed && packages.some(({ manifest }) => manifest.version === unpushed.version))
    reporter.note(
      `the push of ${unpushed.tag} did not finish. If the remote still lacks that tag, "rep132 release" resumes it first.`,
    );
  const options = { ...flags, ledgers, forPullRequest: !isOnReleaseBranch(state) };
  const next = tryOrWarn(() => findNextRelease(state, options, reporter), reporter);
  if (!next) return { version: undefined, tag: undefined };
  const findFreeTag = (): string => {
    if (next.tag instanceof UserError) requireOneVersionForSharedTag(state);
    const { name } = throwIfError(next.tag);
    requireTagIsFree(state, name, next.version);
    return name;
  };
  return { version: next.version, tag: tryOrWarn(findFreeTag, reporter) };
}

export function forecastRelease(
  state: RepositoryState,
  flags: VersionFlags,
  ledgers: Ledgers,
  reporter: Reporter,
): Forecast {
  const waiting = findReleaseToResume(state, flags);
  return waiting ? forecastResume(state, waiting, reporter) : forecastNewRelease(state, flags, ledgers, reporter);
}
