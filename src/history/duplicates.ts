/** Finds the same change in another commit: after a cherry-pick, a backport or a rebase. */
import type { Commit } from '../git/log';
import { getOrCreate } from '../text/collections';
import { lastPathPart } from '../text/folders';
import type { Graph } from './graph';
import { authorDateAndSubject, splitPullRequestNumbers, commitSubject } from './messages';

/** The numbers of the pull requests that a commit or a merge is. */
export function pullRequestNumbers(commit: Commit): string[] {
  if (!/[#!]\d/.test(commit.message)) return [];
  const merged = commit.parents.length > 1 ? /^Merge pull request (#\d+)/.exec(commit.message)?.[1] : undefined;
  return merged ? [merged] : splitPullRequestNumbers(commitSubject(commit)).numbers;
}

function pickedFrom({ message }: Commit): string[] {
  if (!message.includes('picked from')) return [];
  return [...message.matchAll(/^\(cherry[ -]picked from commit ([0-9a-f]{40,64})\)$/gm)].map(([, id = '']) => id);
}

/** Histories that were joined have each their own #12, so two commits of one number need something else in common. */
function looksRelated(a: Commit, b: Commit): boolean {
  if (a.author.email === b.author.email) return true;
  const names = new Set(a.files.map(({ path }) => lastPathPart(path)));
  const wordsOf = (commit: Commit): string[] =>
    commitSubject(commit)
      .toLowerCase()
      .match(/\p{L}{4,}/gu) ?? [];
  return (
    b.files.some(({ path }) => names.has(lastPathPart(path))) || wordsOf(a).some((word) => wordsOf(b).includes(word))
  );
}

function keysOf(commit: Commit): string[] {
  return [authorDateAndSubject(commit), commit.id, ...pickedFrom(commit), ...pullRequestNumbers(commit)];
}

export class DuplicateCommits {
  private index?: { byKey: Map<string, Commit[]>; alike: Set<Commit> };

  constructor(private readonly graph: Graph) {}

  /** `alike` has the few commits that share a key with another. */
  private indexed(): NonNullable<DuplicateCommits['index']> {
    if (this.index) return this.index;
    const byKey = new Map<string, Commit[]>();
    for (const commit of this.graph.history.commits.values())
      for (const key of keysOf(commit)) getOrCreate(byKey, key, () => []).push(commit);
    return (this.index = { byKey, alike: new Set([...byKey.values()].filter((same) => same.length > 1).flat()) });
  }

  private withKey(key: string): Commit[] {
    return this.indexed().byKey.get(key) ?? [];
  }

  /**
   * The commits that are the same change as this one, or as the pull request that brought it. An ancestor is none: a
   * change that follows its like has landed again. `isShared` tells a number that several changes cite, as an issue's.
   */
  of(commit: Commit, isShared: (number: string) => boolean): Commit[] {
    const { graph } = this;
    if (graph.isLinear) return [];
    const merge = graph.mergeThatBrought(commit.id);
    const { alike } = this.indexed();
    if (!alike.has(commit) && !(merge && alike.has(merge))) return [];
    const titleOf = (each: Commit): string => splitPullRequestNumbers(commitSubject(each)).title;
    const copiesOf = (own: Commit): Commit[] =>
      [authorDateAndSubject(own), own.id, ...pickedFrom(own)].flatMap((key) => this.withKey(key));
    if (copiesOf(commit).some((other) => other !== commit && graph.isAncestor(other.id, commit.id))) return [];
    const found = (merge ? [commit, merge] : [commit]).flatMap((own) => [
      ...copiesOf(own),
      ...pullRequestNumbers(own).flatMap((number) =>
        this.withKey(number).filter(
          (other) =>
            other !== own && (titleOf(other) === titleOf(own) || (!isShared(number) && looksRelated(own, other))),
        ),
      ),
    ]);
    const isOnItsLine = ({ id }: Commit): boolean => graph.isAncestor(id, commit.id) || graph.isAncestor(commit.id, id);
    return [...new Set(found)].filter((other) => other !== commit && other !== merge && !isOnItsLine(other));
  }
}
