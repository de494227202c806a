/** Judges a tag that the remote has already. "Released already" is said only if that tag is this release. */
import { isAncestor, listFirstParents, resolveCommit } from '../../git/commits';
import { listChangedFiles, readCommits } from '../../git/log';
import { describeRemote, fetchObject, type RemoteRefs } from '../../git/remote';
import { shortId } from '../../history/commits';
import { describeFirstCommits } from '../../history/messages';
import type { Reporter } from '../../host/reporter';
import { GitError, InputError, UserError } from '../../text/errors';
import { plural } from '../../text/strings';
import type { EditablePackage } from '../../workspace/editable';
import { findDifferences } from '../compare';
import { findRemoteTag, type ReleaseState } from '../state';
import { loadCommitContents } from './committed-packages';
import { findingToError, isError, verifyCommit, type GateRequest } from './gate';
import { requireTagOnAllUrlsOrNone } from './push-urls';
import { ReleaseCommitSearch } from './release-commit';

interface PublishedRelease extends GateRequest {
  tag: string;
  /** The packages as the branch has them. */
  packages: EditablePackage[];
  /** The commit that `--commit` asks for. */
  chosenCommit: string | undefined;
  /** For `--finish`. Otherwise this clone's branch is not pushed yet, so a tag on another commit cannot be its release. */
  isMerged: boolean;
}

const RELEASE_HIGHER =
  'A published tag cannot be taken back, so release a higher version with "rep132 release --bump patch".';

/** Whether the clone has a tag of this name on another commit than `tagged`, which is the remote's. */
function hasOtherLocalTag({ repository }: ReleaseState, tag: string, tagged: string): boolean {
  return repository.readRefs().tags.some(({ name, commit }) => name === tag && commit !== tagged);
}

function stopForOtherRelease(state: ReleaseState, { tag, version, isMerged }: PublishedRelease, tagged: string): never {
  const andTag = hasOtherLocalTag(state, tag, tagged) ? ` and your tag ("git tag -d ${tag}")` : '';
  const advice = isMerged
    ? `Fetch all history. If the tag belongs to another branch, this release needs another version. Change ${version} in each package.xml and dated heading, merge that, and run this again. Or leave the section of ${version} as it is, and release a higher version with "rep132 release --version X.Y.Z".`
    : `If someone else has released ${version}, drop your release commit${andTag}, pull, and release again. If you edited entries for this release, copy them before that.`;
  throw new InputError(
    `the remote has a tag ${tag} that is not on this branch, or this clone is too shallow to show it. ${advice}`,
  );
}

/** A tag that was made while the pull request was open lacks what the review added to it. */
async function requireAllOfPullRequest(state: ReleaseState, release: PublishedRelease, tagged: string): Promise<void> {
  const { root, head } = state.checkout;
  const firstParents = listFirstParents(root, head);
  if (firstParents.includes(tagged)) return;
  const commits = await readCommits(root, { tips: [head], after: tagged });
  const merges = commits.filter(({ id, parents }) => parents.length > 1 && firstParents.includes(id));
  const pullRequestHead = merges
    .flatMap(({ parents }) => parents.slice(1))
    .findLast((id) => isAncestor(root, tagged, id));
  if (pullRequestHead === undefined || pullRequestHead === tagged) return;

  // A distribution's branch that is merged forward also has commits after its tag, but it did not land this release here.
  const search = new ReleaseCommitSearch(state.repository, release.packages, release.version);
  const landing = await search.findLanding(head).catch((error: unknown) => {
    if (!(error instanceof UserError) || error instanceof GitError) throw error;
  });
  if (!landing || (await search.findReviewedCommit(landing)) !== pullRequestHead) return;
  const lacking = (await readCommits(root, { tips: [pullRequestHead], after: tagged })).filter(
    ({ id, parents }) => parents.length < 2 && !isAncestor(root, id, landing.parents[0] ?? id),
  );
  if (lacking.length === 0) return;
  throw new InputError(
    `the remote's tag ${release.tag} was made before its pull request was complete, and lacks ${plural(lacking.length, 'commit')} of it:\n${describeFirstCommits(lacking)}\n${RELEASE_HIGHER}`,
  );
}

function warnOfOtherLocalTag(state: ReleaseState, tag: string, tagged: string, reporter: Reporter): void {
  if (!hasOtherLocalTag(state, tag, tagged)) return;
  reporter.warn(undefined, {
    message: `the tag ${tag} in this clone is on another commit than on the remote. Get the remote's tag with "git fetch --force ${state.destination?.remote ?? 'origin'} tag ${tag}".`,
  });
}

/** In a fork, the remote that has the tag can be another than the one that a release is pushed to. */
function warnIfPushRemoteLacksTag(
  { destination, pushTargets }: ReleaseState,
  tag: string,
  holder: RemoteRefs,
  reporter: Reporter,
): void {
  if (!destination || destination.remote === holder.address || pushTargets.includes(holder)) return;
  reporter.warn(undefined, {
    message: `the tag ${tag} is on "${describeRemote(holder.address)}", but not on "${destination.remote}". If bloom reads "${destination.remote}", run "git push ${destination.remote} ${tag}".`,
  });
}

/**
 * The summary for a release whose tag the remote has, or `undefined` if the remote lacks the tag. It throws if that tag
 * fails `verify`, or is another release than the branch's.
 */
export async function judgePublishedTag(
  state: ReleaseState,
  release: PublishedRelease,
  reporter: Reporter,
): Promise<string | undefined> {
  const { tag, version, packages, chosenCommit } = release;
  const { root, head } = state.checkout;
  const published = findRemoteTag(state, tag);
  if (!published) return undefined;
  const tagged = published.tag.commit;
  if (!fetchObject(root, published.remote, `refs/tags/${tag}`, tagged) || !resolveCommit(root, tagged))
    stopForOtherRelease(state, release, tagged);
  if (chosenCommit !== undefined && chosenCommit !== tagged)
    throw new InputError(
      `the remote has the tag ${tag} on ${shortId(tagged)}, not on ${shortId(chosenCommit)}. ${RELEASE_HIGHER}`,
    );

  const contents = loadCommitContents(state.repository, tagged);
  const isOnBranch = isAncestor(root, tagged, head);
  const differences = findDifferences(packages, contents.packages, version);
  if (!isOnBranch && (differences.length > 0 || !release.isMerged)) stopForOtherRelease(state, release, tagged);

  const errors = verifyCommit(contents, release).filter(isError);
  if (errors.length > 0) {
    errors.map(findingToError).forEach(reporter.error);
    throw new InputError(
      `the remote's tag ${tag}, on ${shortId(tagged)}, does not hold a release that bloom accepts: see the ${plural(errors.length, 'error')} above. ${RELEASE_HIGHER}`,
    );
  }
  if (isOnBranch && chosenCommit === undefined) await requireAllOfPullRequest(state, release, tagged);
  requireTagOnAllUrlsOrNone(state, tag);
  warnOfOtherLocalTag(state, tag, tagged, reporter);
  warnIfPushRemoteLacksTag(state, tag, published.remote, reporter);

  if (differences.length > 0) {
    const names = differences.map(({ name }) => name).join(', ');
    const message = `the section of ${version} in ${names} was written or changed after the tag ${tag} was made, so the tag does not have that text.`;
    reporter.warn(undefined, { message });
    return `${tag} is tagged already, so nothing was done. The warning above says how it differs from this branch.`;
  }
  if (isOnBranch) return `${tag} is released already.`;
  const otherFiles = listChangedFiles(root, tagged, head);
  if (otherFiles.length === 0)
    return `${tag} is released already. Its commit has the same files as HEAD, but is not known to be on this branch.`;
  return `${tag} is on the remote already, with the same sections, so nothing was done. Its commit ${shortId(tagged)} is not known to be on this branch, and differs from HEAD in ${plural(otherFiles.length, 'file')}. If this branch needs a release of its own, give it a higher version.`;
}
