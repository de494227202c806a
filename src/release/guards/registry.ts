/** All guards, in the order in which they are asked. */
import type { CommitFacts, Facts, RemoteFacts, VersionFacts } from '../facts';
import { aheadOfDefaultBranch } from './ahead-of-default-branch';
import { belowLaterTag } from './below-later-tag';
import { branchBehind } from './branch-behind';
import { branchGone } from './branch-gone';
import { cloneTagWrong } from './clone-tag-wrong';
import { commitNotOnBranch } from './commit-not-on-branch';
import { commitsLeftOut } from './commits-left-out';
import { commitsWithoutEntry } from './commits-without-entry';
import { copyOnRemote } from './copy-on-remote';
import { detachedHead } from './detached-head';
import { draftingFailed } from './drafting-failed';
import { forcePush } from './force-push';
import { gate } from './gate';
import { findStop, runGuards, type Guard, type Problem } from './guard';
import { headingDisagrees } from './heading-disagrees';
import { historyIncomplete } from './history-incomplete';
import { interruptedRelease } from './interrupted-release';
import { lastTagDiffers } from './last-tag-differs';
import { nextReleaseBegun } from './next-release-begun';
import { noReleaseInCommit } from './no-release-in-commit';
import { noRemote } from './no-remote';
import { notMerged } from './not-merged';
import { notReleaseBranch } from './not-release-branch';
import { operationUnfinished } from './operation-unfinished';
import { optionsContradict } from './options-contradict';
import { otherReleasePublished } from './other-release-published';
import { packageMissing } from './package-missing';
import { packageWithoutEntry } from './package-without-entry';
import { placeholder } from './placeholder';
import { previousTagUnpushed } from './previous-tag-unpushed';
import { publishedTagDiffers } from './published-tag-differs';
import { publishedTagWrong } from './published-tag-wrong';
import { pushRefused } from './push-refused';
import { pushSettings } from './push-settings';
import { pushToFork } from './push-to-fork';
import { releaseChanged } from './release-changed';
import { releaseCommitUnknown } from './release-commit-unknown';
import { releaseToPull } from './release-to-pull';
import { remoteUnreachable } from './remote-unreachable';
import { secondHeading } from './second-heading';
import { sectionOfOtherBranch } from './section-of-other-branch';
import { separateReleases } from './separate-releases';
import { sharedSeries } from './shared-series';
import { skippedRelease } from './skipped-release';
import { tagOnSomeUrls } from './tag-on-some-urls';
import { tagTaken } from './tag-taken';
import { tagUnclear } from './tag-unclear';
import { trailsDefaultBranch } from './trails-default-branch';
import { uncommittedChanges } from './uncommitted-changes';
import { unexpectedVersion } from './unexpected-version';
import { unmergedRelease } from './unmerged-release';
import { versionLower } from './version-lower';
import { versionsDiffer } from './versions-differ';

/** The first round: the clone and its remote. Those that look at the version wait until it is chosen. */
const REMOTE_GUARDS: Guard<RemoteFacts>[] = [
  separateReleases,
  operationUnfinished,
  detachedHead,
  remoteUnreachable,
  noRemote,
  pushSettings,
  branchGone,
  pushRefused,
  tagOnSomeUrls,
  versionsDiffer,
  noReleaseInCommit,
  lastTagDiffers,
  draftingFailed,
];

/** The second round: the version. `tag`, `version` and `status` run these too. */
export const VERSION_GUARDS: Guard<VersionFacts>[] = [
  sectionOfOtherBranch,
  historyIncomplete,
  aheadOfDefaultBranch,
  headingDisagrees,
  versionLower,
  unexpectedVersion,
  belowLaterTag,
  trailsDefaultBranch,
];

/** The second round: the tag's name. `status` runs these too. */
export const TAG_GUARDS: Guard<VersionFacts>[] = [
  tagUnclear,
  tagTaken,
  sharedSeries,
  secondHeading,
  otherReleasePublished,
  publishedTagWrong,
  publishedTagDiffers,
  releaseToPull,
];

/** The third round: the commit, and its push. */
const COMMIT_GUARDS: Guard<CommitFacts>[] = [
  interruptedRelease,
  uncommittedChanges,
  optionsContradict,
  releaseCommitUnknown,
  notReleaseBranch,
  notMerged,
  forcePush,
  branchBehind,
  commitNotOnBranch,
  releaseChanged,
  nextReleaseBegun,
  copyOnRemote,
  unmergedRelease,
  skippedRelease,
  packageMissing,
  gate,
  commitsLeftOut,
  cloneTagWrong,
  previousTagUnpushed,
  commitsWithoutEntry,
  packageWithoutEntry,
  placeholder,
  pushToFork,
];

export const GUARDS = [...REMOTE_GUARDS, ...VERSION_GUARDS, ...TAG_GUARDS, ...COMMIT_GUARDS];

/** What the guards say of the rounds that were read. If one of them stops the release, that error comes last. */
export function findProblems(facts: Facts): Problem[] {
  if ('findings' in facts) return runGuards(GUARDS, facts);
  if ('version' in facts) return runGuards([...REMOTE_GUARDS, ...VERSION_GUARDS, ...TAG_GUARDS], facts);
  return runGuards([...REMOTE_GUARDS, skippedRelease], facts);
}

export function isStopped(facts: Facts): boolean {
  return findStop(findProblems(facts)) !== undefined;
}
