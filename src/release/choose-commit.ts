/** What a release has to say of the commits in it. */
import { changeKind } from '../draft/bullets';
import type { Commit } from '../git/log';
import type { ChangeKind } from '../history/conventional';
import type { Graph } from '../history/graph';
import { commitsInStates, type Ledger } from '../history/ledger';
import { splitPullRequestNumbers } from '../history/messages';

/** The oldest commit of the weightiest kind, for `--bump auto`. */
export function weightiestChange(graph: Graph, ledgers: Ledger[]): { kind: ChangeKind; commit: Commit } | undefined {
  const changes = commitsInStates(graph, ledgers, 'new', 'drafted').map((commit) => ({
    commit,
    kind: changeKind(graph, commit),
  }));
  return (['breaking', 'feature', 'fix'] as const)
    .map((kind) => changes.findLast((change) => change.kind === kind))
    .find(Boolean);
}

/** The commits that a section lists, though `target` lacks them. A subject that comes again after it is not one. */
export function listedBeyond(graph: Graph, ledgers: Ledger[], target: string): Commit[] {
  const held = graph.ancestorsOf([target]);
  return ledgers.flatMap(({ lines }) => {
    const listed = lines.filter(({ state, isListed }) => state === 'drafted' && isListed);
    const marksOf = (text: string): string[] => Object.values(splitPullRequestNumbers(text)).flat();
    const taken = new Set(listed.filter(({ commit }) => held.has(commit.id)).flatMap(({ text }) => marksOf(text)));
    return listed
      .filter(({ commit, text }) => !held.has(commit.id) && !marksOf(text).some((mark) => taken.has(mark)))
      .map(({ commit }) => commit);
  });
}
