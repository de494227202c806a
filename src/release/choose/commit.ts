/** Chooses the commit that gets the tag, for a release that is committed already. */
import type { Commit } from '../../git/log';
import { shortId } from '../../history/commits';
import type { Graph } from '../../history/graph';
import type { Ledger } from '../../history/ledger';
import { describeCommits, splitPullRequestNumbers } from '../../history/messages';
import { InputError } from '../../text/errors';
import { plural } from '../../text/strings';

interface CommitEvidence {
  version: string;
  /** The commit that holds the version, and its sections as they were reviewed. */
  releaseCommit: string;
  /** The commits on HEAD's first-parent history, from the release up to HEAD. */
  branchCommits: string[];
  /** The commits that the release's sections list, but that `releaseCommit` lacks. */
  listedLater: Commit[];
  /** The commits that were made in this clone after the push of the release had failed. */
  madeAfterFailedPush: Commit[];
  /** Whether a pending section at HEAD has entries, so that work on the next release has begun. */
  nextReleaseHasBegun: boolean;
  isAncestor(commit: string, descendant: string): boolean;
  passesGate(commit: string): boolean;
}

export interface CommitChoice {
  commit: string;
  /** Why it is a later commit than the release commit, if it is. */
  reason?: string;
}

/** The commits that a section lists, though `target` lacks them. A subject that `target` has too, such as "Fix a typo", does not count. */
export function findListedAfter(graph: Graph, ledgers: Ledger[], target: string): Commit[] {
  const inTarget = graph.ancestorsOf([target]);
  const titleAndNumbers = (text: string): string[] => {
    const { title, numbers } = splitPullRequestNumbers(text);
    return [title, ...numbers];
  };
  return ledgers.flatMap(({ lines }) => {
    const listed = lines.filter(({ state, isListed }) => state === 'drafted' && isListed);
    const explainedByTarget = new Set(
      listed.filter(({ commit }) => inTarget.has(commit.id)).flatMap(({ text }) => titleAndNumbers(text)),
    );
    return listed
      .filter(
        ({ commit, text }) =>
          !inTarget.has(commit.id) && !titleAndNumbers(text).some((key) => explainedByTarget.has(key)),
      )
      .map(({ commit }) => commit);
  });
}

/** The oldest of `branchCommits` that contains all of `needed`. */
function firstCommitWith(needed: Commit[], { branchCommits, isAncestor }: CommitEvidence): string | undefined {
  return branchCommits.find((commit) => needed.every(({ id }) => isAncestor(id, commit)));
}

/** A commit after a failed push is most likely the fix that the push needed, unless it has entries for the next release. */
function requireNoNextRelease({
  version,
  releaseCommit,
  madeAfterFailedPush,
  nextReleaseHasBegun,
}: CommitEvidence): void {
  if (!nextReleaseHasBegun) return;
  throw new InputError(
    `${version} is not pushed yet, but a pending section has new entries, and there ${madeAfterFailedPush.length === 1 ? 'is' : 'are'} ${plural(madeAfterFailedPush.length, 'later commit')}:\n${describeCommits(madeAfterFailedPush)}\nTo leave them to the next release, add "--commit ${shortId(releaseCommit)}". To release them as ${version}, move the entries to its section, commit, and run this again.`,
  );
}

function withCommitsThatBelong(evidence: CommitEvidence): CommitChoice {
  const { releaseCommit, listedLater, madeAfterFailedPush } = evidence;
  if (madeAfterFailedPush.length > 0) requireNoNextRelease(evidence);
  const needed = [...listedLater, ...madeAfterFailedPush];
  const commit = needed.length > 0 ? firstCommitWith(needed, evidence) : undefined;
  if (commit === undefined) return { commit: releaseCommit };
  const reason =
    madeAfterFailedPush.length > 0
      ? `it has ${plural(madeAfterFailedPush.length, 'commit')} that you made after the release commit`
      : 'the sections list commits that came after the release commit';
  return { commit, reason };
}

/** Bisects `commits`, whose last one passes, for the one that fixed what the gate refuses. */
function findFix(commits: string[], { passesGate }: CommitEvidence): string {
  let [lastFailing, firstPassing] = [-1, commits.length - 1];
  while (firstPassing - lastFailing > 1) {
    const middle = Math.floor((lastFailing + firstPassing) / 2);
    if (passesGate(commits[middle] ?? '')) firstPassing = middle;
    else lastFailing = middle;
  }
  return commits[firstPassing] ?? '';
}

/**
 * The release commit or, if later commits belong with it, the first commit of the branch that has them. If no commit
 * passes the gate, it is HEAD, because the faults there are those that the user has to fix.
 */
export function chooseCommit(evidence: CommitEvidence): CommitChoice {
  const { branchCommits, passesGate } = evidence;
  const choice = withCommitsThatBelong(evidence);
  const later = branchCommits.slice(branchCommits.indexOf(choice.commit) + 1);
  const head = later.at(-1);
  if (head === undefined || passesGate(choice.commit)) return choice;
  if (!passesGate(head)) return { commit: head };
  return { commit: findFix(later, evidence), reason: `it has the fix for an error in ${shortId(choice.commit)}` };
}
