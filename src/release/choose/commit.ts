/** Chooses the commit that gets the tag, for a release that is committed already. */
import type { Commit } from '../../git/log';
import type { Graph } from '../../history/graph';
import type { Ledger } from '../../history/ledger';
import type { Ledgers } from '../../history/load/ledgers';
import { splitPullRequestNumbers } from '../../history/messages';
import { plural } from '../../text/strings';

export interface CommitChoice {
  commit: string;
  /** Why it is a later commit than the release commit, if it is. */
  reason?: string;
}

/** The commits that a section lists, though `target` lacks them. A subject that `target` has too, such as "Fix a typo", does not count. */
function findListedAfter(graph: Graph, ledgers: Ledger[], target: string): Commit[] {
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

/**
 * The release commit or, if later commits belong with it, the first of `branchCommits` that has them. Those are the
 * commits that the sections list, and those made after a failed push, which are most likely the fix that it needed.
 */
export function chooseCommit(
  releaseCommit: string,
  branchCommits: string[],
  madeAfterFailedPush: Commit[],
  { graph, ledgers }: Ledgers,
): CommitChoice {
  const needed = [...findListedAfter(graph, ledgers, releaseCommit), ...madeAfterFailedPush];
  const hasAllNeeded = (commit: string): boolean => needed.every(({ id }) => graph.isAncestor(id, commit));
  const commit = needed.length > 0 ? branchCommits.find(hasAllNeeded) : undefined;
  if (commit === undefined) return { commit: releaseCommit };
  const reason =
    madeAfterFailedPush.length > 0
      ? `it has ${plural(madeAfterFailedPush.length, 'commit')} that you made after the release commit`
      : 'the sections list commits that came after the release commit';
  return { commit, reason };
}
