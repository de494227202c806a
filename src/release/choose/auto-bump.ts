/** Finds what `--bump auto` follows: the largest change since the last release. */
import { changeKind } from '../../draft/bullets';
import { parseChangeKind } from '../../history/conventional';
import { commitsInStates } from '../../history/ledger';
import type { Ledgers } from '../../history/load/ledgers';
import { commitMessage } from '../../history/messages';
import type { AutoBump } from '../facts';

export function findLargestChange({ graph, ledgers }: Ledgers): AutoBump['change'] {
  const changes = commitsInStates(graph, ledgers, 'new', 'drafted').map((commit) => ({
    commit,
    kind: changeKind(graph, commit),
  }));
  const largest = (['breaking', 'feature', 'fix'] as const)
    .map((kind) => changes.findLast((change) => change.kind === kind))
    .find(Boolean);
  if (!largest || parseChangeKind(commitMessage(largest.commit)) === largest.kind) return largest;
  // The title of its pull request has decided, so the user is shown that.
  return { ...largest, commit: graph.mergeThatBrought(largest.commit.id) ?? largest.commit };
}
