/** Pairs the changes of one release with their reverts. */
import type { Commit } from '../git/log';
import { lastPathPart } from '../text/folders';
import type { Graph } from './graph';
import { splitPullRequestNumbers, commitSubject } from './messages';
import type { PackageChange } from './package-changes';

export function revertedIds({ message }: Commit): string[] {
  return [...message.matchAll(/\bThis reverts commit\s([0-9a-f]{7,64})\b/g)].map(([, id = '']) => id);
}

/** The subject that `Revert "…"` or `Reapply "…"` quotes, as the commit that is undone has it. */
function revertedSubject(commit: Commit): string | undefined {
  const [, verb, quoted] =
    /^(Revert|revert:|Reapply) "(.*)"$/.exec(splitPullRequestNumbers(commitSubject(commit)).title) ?? [];
  return verb === 'Reapply' ? `Revert "${quoted}"` : quoted;
}

/** What a commit reverts among the `earlier` changes, which are oldest first. */
function targetsOf(graph: Graph, revert: Commit, earlier: PackageChange[]): PackageChange[] {
  const named = revertedIds(revert).flatMap((id) => graph.find(id) ?? []);
  if (named.some(({ id }) => graph.reached.has(id)))
    return earlier.filter(({ commit }) =>
      named.some((each) => each === commit || each === graph.mergeThatBrought(commit.id)),
    );
  // After a squash or a rebase the id is gone, and only the subject is left.
  const subject = revertedSubject(revert);
  if (subject === undefined) return [];
  const matches = (own: string): boolean => own === subject || splitPullRequestNumbers(own).title === subject;
  const found = earlier.findLast(
    ({ commit }) => matches(commitSubject(commit)) && graph.isAncestor(commit.id, revert.id),
  );
  return found ? [found] : [];
}

function sameFiles(targets: PackageChange[], revert: PackageChange): boolean {
  const namesOf = (changes: PackageChange[]): string =>
    [...new Set(changes.flatMap(({ files }) => files.map(({ path }) => lastPathPart(path))))].sort().join('/');
  return namesOf(targets) === namesOf([revert]);
}

export interface Reverts {
  /** For a change and for its revert: the other one. Together they come to nothing. */
  partners: Map<Commit, Commit>;
  /** For a revert of a revert: the change that it lands again. */
  relanded: Map<Commit, Commit>;
  /** For a revert that has to be listed because its change is: that change. */
  retracted: Map<Commit, Commit>;
}

/** `changes` are newest first. `isAnnounced` tells a change that is in the section already, and so cannot just be left out. */
export function pairReverts(
  graph: Graph,
  changes: PackageChange[],
  isAnnounced: (change: Commit, revert: Commit) => boolean,
): Reverts {
  const { partners, relanded, retracted }: Reverts = { partners: new Map(), relanded: new Map(), retracted: new Map() };
  const earlier: PackageChange[] = [];
  for (const change of [...changes].reverse()) {
    const { commit } = change;
    const targets = /revert|reapply/i.test(commit.message) ? targetsOf(graph, commit, earlier) : [];
    earlier.push(change);
    const first = targets[0]?.commit;
    // A revert of only some files leaves a change to tell of.
    if (!first || !sameFiles(targets, change)) continue;
    const original = partners.get(first);
    if (original) {
      if (graph.isAncestor(original.id, first.id)) relanded.set(commit, relanded.get(original) ?? original);
    } else if (targets.some((target) => isAnnounced(target.commit, commit))) {
      const undone = retracted.get(first);
      if (undone) relanded.set(commit, undone);
      else retracted.set(commit, first);
    } else {
      for (const target of targets) partners.set(target.commit, commit);
      partners.set(commit, first);
    }
  }
  return { partners, relanded, retracted };
}
