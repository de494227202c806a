/** Finds what `--bump auto` follows: the largest change, unless the branch has to stay in its series. */
import { compareVersions } from '../../changelog/version';
import { changeKind } from '../../draft/bullets';
import { parseChangeKind } from '../../history/conventional';
import { commitsInStates } from '../../history/ledger';
import type { Ledgers } from '../../history/load/ledgers';
import { commitMessage } from '../../history/messages';
import type { AutoBump, RemoteFacts } from '../facts';
import { findTagsOfOtherBranches } from '../tags';
import { bumpForChange, currentVersion, versionSeries } from './version';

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

/** Why this branch has to stay in its series although the change asks for more: another branch has a higher one. */
export function describeHigherSeries(facts: RemoteFacts, { change, otherBranches }: AutoBump): string | undefined {
  const current = currentVersion(facts.packages);
  if (bumpForChange(change?.kind, current) === 'patch') return undefined;
  const isHigher = ({ version }: { version: string }): boolean =>
    compareVersions(versionSeries(version), versionSeries(current)) > 0;
  const tag = findTagsOfOtherBranches(facts).find(isHigher);
  if (tag) return `another branch has the tag ${tag.name}`;
  const ahead = otherBranches.find(isHigher);
  return ahead && `the branch ${ahead.name} is at ${ahead.version}`;
}
