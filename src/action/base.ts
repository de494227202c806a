/** Works out what an event is compared with, so that all of its change is seen and nothing else. */
import { readCurrentBranch } from '../git/checkout';
import { isAncestor, listCommitsOldestFirst, readParents, requireHead, resolveCommit } from '../git/commits';
import {
  deepenUntil,
  fetchBranch,
  fetchCommit,
  fetchMergeBase,
  fetchTagOrBranch,
  readDefaultBranch,
} from '../git/fetch';
import { RunError } from '../text/errors';
import type { JobEvent, PullRequest } from './event';
import { annotate } from './outputs';

const ADVICE = 'Give actions/checkout "fetch-depth: 0", or set the input "since" to a revision or to "none".';

function stopForMissingCommit(what: string, advice = ADVICE): never {
  throw new RunError(`${what} is not in the clone, and cannot be fetched. ${advice}`);
}

/** The commit at which HEAD left the history of `commit`. `what` names that commit in an error. */
function fetchForkPoint(root: string, commit: string | undefined, what: string): string {
  return (
    fetchMergeBase(root, commit ?? stopForMissingCommit(what)) ??
    stopForMissingCommit(`a commit that HEAD shares with ${what}`)
  );
}

/** As `fetchForkPoint`, for a branch that the check can do without. It then reports more, so this warns. */
function fetchForkPointOrWarn(root: string, branch: string | undefined): string | undefined {
  const tip = branch === undefined ? undefined : fetchBranch(root, branch);
  const fork = tip && fetchMergeBase(root, tip);
  if (fork) return fork;
  const what = branch === undefined ? 'the default branch' : `the branch ${branch}`;
  annotate({
    severity: 'warning',
    message: `git could not fetch a commit that HEAD shares with ${what}, so findings that came from there may be reported as new. ${ADVICE}`,
  });
  return undefined;
}

function isCheckedOut(root: string, commit: string | undefined): boolean {
  if (commit === undefined) return false;
  if (commit === requireHead(root) || readParents(root, 'HEAD').includes(commit)) return true;
  return fetchCommit(root, commit) !== undefined && fetchMergeBase(root, commit) === commit;
}

/** If HEAD is the merge commit that GitHub made for the pull request, this is its first parent. */
function findBaseOfMergeCommit(root: string, { name, sha, pull_request: request }: JobEvent): string | undefined {
  const [first, second] = readParents(root, 'HEAD');
  const [head, proposed] = [requireHead(root), request?.head?.sha];
  if (second === undefined || head === proposed) return undefined;
  const isDefaultCheckout = name !== 'pull_request_target' && (head === sha || proposed === undefined);
  return second === proposed || isDefaultCheckout ? first : undefined;
}

/** Fails if the work tree lacks the change of a pull request, since a check of it would prove nothing. */
export function requirePullRequest(root: string, event: JobEvent): void {
  const { head, merged, merge_commit_sha: mergeCommit }: PullRequest = event.pull_request ?? {};
  if (findBaseOfMergeCommit(root, event) || (merged && isCheckedOut(root, mergeCommit ?? undefined))) return;
  if (head?.sha === undefined ? event.name !== 'pull_request_target' : isCheckedOut(root, head.sha)) return;
  throw new RunError(
    event.name === 'pull_request_target'
      ? 'on pull_request_target the base is checked out, so the pull request was not checked. Run this job on pull_request, which needs no token.'
      : 'the checkout lacks the head of the pull request, so that was not checked. Leave out the "ref" of actions/checkout, or set the input "since".',
  );
}

function fetchBaseOfPullRequest(root: string, event: JobEvent): string {
  const what = 'the base of the pull request';
  // The merge commit's parent and the branch's tip are exact, while the base that the event names can be older.
  const parent = findBaseOfMergeCommit(root, event);
  if (parent) return fetchCommit(root, parent) ?? stopForMissingCommit(what, 'Give actions/checkout "fetch-depth: 2".');
  const { base, head, merged } = event.pull_request ?? {};
  const fork = base?.ref === undefined || merged ? undefined : fetchForkPointOrWarn(root, base.ref);
  // If the base branch has merged the pull request since the event, a comparison with it would show no change.
  if (fork && !isAncestor(root, head?.sha ?? 'HEAD', fork)) return fork;
  return fetchForkPoint(root, fetchCommit(root, base?.sha), what);
}

/** A commit at which a shallow clone is cut off shows no parents, even if it is a merge. */
function mayHaveMerged(root: string, since: string): boolean {
  return listCommitsOldestFirst(root, 'HEAD', since).some(({ id, parents }) =>
    parents.length === 0 ? readParents(root, id).join() !== since : parents.length > 1,
  );
}

function fetchBasesOfPush(root: string, event: JobEvent, before: string): string[] {
  const { ref, after, forced, deleted } = event;
  const isRealCommit = (id: string | undefined): boolean => /[^0]/.test(id ?? '');
  const isTag = !!ref?.startsWith('refs/tags/');
  if (!isTag && isRealCommit(after) && !isCheckedOut(root, after)) {
    throw new RunError(
      'the checkout lacks the commit that was pushed, so that was not checked. Leave out the "ref" of actions/checkout, or set the input "since".',
    );
  }
  const earlier = isRealCommit(before) && !isTag && !deleted ? fetchCommit(root, before) : undefined;
  const isFastForward = earlier !== undefined && !forced && fetchMergeBase(root, earlier) === earlier;
  if (isFastForward && !mayHaveMerged(root, earlier)) return [earlier];

  const main = event.repository?.default_branch ?? readDefaultBranch(root);
  // Compared with itself, the default branch would show nothing. All of its first push is new.
  if (main !== undefined && (ref === undefined ? readCurrentBranch(root) === main : ref === `refs/heads/${main}`))
    return isRealCommit(before) ? [fetchForkPoint(root, earlier, 'the commit before this push')] : [];
  if (!isFastForward) return [fetchForkPoint(root, main && fetchBranch(root, main), 'the default branch')];
  // A merge can bring in what others did on the default branch.
  const fork = fetchForkPointOrWarn(root, main);
  return fork && !isAncestor(root, fork, earlier) ? [earlier, fork] : [earlier];
}

/** The revision that the input `since` names: by that name if the clone has it, and else by its id. */
function fetchNamedBase(root: string, name: string): string {
  const what = `the revision "${name}"`;
  const branch = name.replace(/^(?:refs\/heads\/|(?:refs\/remotes\/)?origin\/)/, '');
  const commit =
    resolveCommit(root, name) ??
    fetchCommit(root, name) ??
    fetchTagOrBranch(root, name, branch) ??
    deepenUntil(root, [], () => resolveCommit(root, name));
  if (commit === undefined) stopForMissingCommit(what, 'Check the input "since".');
  fetchForkPoint(root, commit, what);
  return resolveCommit(root, name) ? name : commit;
}

/** The revisions to compare with: a finding that any of them has is not new. An event with no change, such as a schedule, has none. */
export function findBases(root: string, event: JobEvent, since: string): string[] {
  const isPullRequest = event.pull_request !== undefined || event.name.startsWith('pull_request');
  if (event.name === 'pull_request_target' || (isPullRequest && since === 'auto')) requirePullRequest(root, event);
  if (since !== 'auto') return since === 'none' ? [] : [fetchNamedBase(root, since)];
  if (isPullRequest) return [fetchBaseOfPullRequest(root, event)];
  if (event.merge_group)
    return [fetchForkPoint(root, fetchCommit(root, event.merge_group.base_sha), 'the base of the group')];
  return event.before === undefined ? [] : fetchBasesOfPush(root, event, event.before);
}
