/** Pairs the changes of one release with their reverts. A message suggests a pair, and the diffs have to confirm it. */
import type { Commit } from '../git/log';
import { getOrCreate } from '../text/collections';
import type { FileContents } from './file-contents';
import type { Graph } from './graph';
import { commitSubject, pullRequestNumbers, splitPullRequestNumbers } from './messages';
import type { PackageChange } from './package-changes';
import { haveSameEffect, reversePatch, toPatch } from './patches';

/** Of the earlier changes that share one subject or number, only the latest few are tried. */
const MOST_CANDIDATES = 5;

export function mentionsRevert({ message }: Commit): boolean {
  return /revert|reapply/i.test(message);
}

/** The ids in `This reverts commit …` lines. They can be abbreviated. */
function revertedIds({ message }: Commit): string[] {
  return [...message.matchAll(/\b(?:reverts?(?:\scommit)?|refs:)\s([0-9a-f]{7,64})\b/gi)].map(([, id = '']) => id);
}

/** The title in `Revert "title"`. `Reapply "title"` undoes the commit `Revert "title"`. */
function revertedTitle(subject: string): string | undefined {
  const [, verb, quoted] = /^(revert:?|reapply) (.+)$/i.exec(splitPullRequestNumbers(subject).title) ?? [];
  if (verb === undefined || quoted === undefined) return undefined;
  if (verb.toLowerCase() === 'reapply') return `Revert ${quoted}`;
  return splitPullRequestNumbers(quoted.replace(/^"(.*)"$/, '$1')).title;
}

/** The numbers in `Reverts org/repo#12`, which GitHub writes, and `This reverts merge request !12`, which GitLab does. */
function revertedNumbers({ message }: Commit): string[] {
  const found = message.matchAll(/\breverts? (?:(?:merge request|pull request|PR) )?[\w./-]*([#!]\d+)/gi);
  return [...found].map(([, number = '']) => number);
}

function titleWithoutNumbers(commit: Commit): string {
  return splitPullRequestNumbers(commitSubject(commit)).title;
}

/** Whether the message of `revert` says that it reverts `commit`. That is enough to list a change, but not to hide one. */
export function saysItReverts(revert: Commit, commit: Commit): boolean {
  return (
    revertedIds(revert).some((id) => commit.id.startsWith(id)) ||
    revertedTitle(commitSubject(revert)) === titleWithoutNumbers(commit) ||
    revertedNumbers(revert).some((number) => pullRequestNumbers(commit).includes(number))
  );
}

/** The changes that came before a revert, and the merges that brought them, by what a revert can call them. */
class EarlierChanges {
  private readonly changeById = new Map<string, PackageChange>();
  private readonly byTitleOrNumber = new Map<string, Set<Commit>>();

  constructor(private readonly graph: Graph) {}

  add(change: PackageChange): void {
    this.changeById.set(change.commit.id, change);
    const merge = this.graph.mergeThatBrought(change.commit.id);
    for (const commit of merge ? [merge, change.commit] : [change.commit]) {
      // `git revert -m 1` quotes the merge's first line, which is not the title of its pull request.
      const firstLine = commit.message.split('\n', 1)[0] ?? '';
      for (const key of [titleWithoutNumbers(commit), firstLine, ...pullRequestNumbers(commit)])
        getOrCreate(this.byTitleOrNumber, key, () => new Set<Commit>()).add(commit);
    }
  }

  private latestCalled(titleOrNumber: string | undefined): Commit[] {
    return [...(this.byTitleOrNumber.get(titleOrNumber ?? '') ?? [])].slice(-MOST_CANDIDATES).reverse();
  }

  /** What the message of `revert` suggests that it undoes, most likely first. Each candidate is one or more commits. */
  findCandidates(revert: Commit): Commit[][] {
    const named = revertedIds(revert).flatMap((id) => this.graph.find(id) ?? []);
    // After a squash or a rebase those ids are gone, and only titles and numbers are left.
    const merge = this.graph.mergeThatBrought(revert.id);
    const numbers = [...revertedNumbers(revert), ...(merge ? revertedNumbers(merge) : [])];
    const called = [revertedTitle(commitSubject(revert)), ...numbers].flatMap((key) => this.latestCalled(key));
    const squashedReverts = [...revert.message.matchAll(/^\* (Revert ".*")$/gm)].flatMap(([, subject = '']) =>
      this.latestCalled(revertedTitle(subject)).slice(0, 1),
    );
    return [named, ...called.map((commit) => [commit]), squashedReverts].filter((commits) => commits.length > 0);
  }

  /** The changes that `commits` made to the package, newest first. A merge stands for all commits that it brought. */
  changesMadeBy(commits: Commit[]): PackageChange[] {
    const { graph } = this;
    const all = new Set(commits.flatMap((commit) => [commit, ...graph.commitsBroughtBy(commit)]));
    const changes = [...all].flatMap(({ id }) => this.changeById.get(id) ?? []);
    return changes.sort(graph.byNewestCommit);
  }
}

/** Whether `revert` takes back all that `changes` did to the package, and does nothing else to it. */
function cancels(contents: FileContents, changes: PackageChange[], revert: PackageChange): boolean {
  const patches = changes.map((change) => reversePatch(toPatch(change)));
  // Where a merge edited a file itself, its change to that file includes those of the commits that it brought.
  const [newest = [], ...older] = patches;
  const isMerge = (changes[0]?.commit.parents.length ?? 0) > 1;
  const includedPaths = new Set(isMerge ? newest.map(({ path }) => path) : []);
  const rest = older.map((patch) => patch.filter(({ path }) => !includedPaths.has(path)));
  return haveSameEffect(contents, [newest, ...rest], toPatch(revert));
}

export interface Reverts {
  /** For a change and for its revert: the other one. Both are left out. */
  partners: Map<Commit, Commit>;
  /** For a revert of a revert: the commit or pull request that it brings back. */
  relanded: Map<Commit, Commit>;
  /** For a revert that has to be listed because its change is listed already: that change. */
  retracted: Map<Commit, Commit>;
}

/** What a revert is proved to undo. */
interface Undone {
  commits: Commit[];
  /** The commit or merge that stands for all of `commits`, if there is one. */
  whole: Commit | undefined;
}

function findUndone(
  graph: Graph,
  contents: FileContents,
  revert: PackageChange,
  earlier: EarlierChanges,
  isCancelled: (commit: Commit) => boolean,
): Undone | undefined {
  for (const candidate of earlier.findCandidates(revert.commit)) {
    const all = earlier.changesMadeBy(candidate).filter(({ commit }) => graph.isAncestor(commit.id, revert.commit.id));
    // A single commit that is cancelled can be a revert, which this one then undoes.
    const changes = all.length === 1 ? all : all.filter(({ commit }) => !isCancelled(commit));
    if (changes.length === 0 || !cancels(contents, changes, revert)) continue;
    const commits = changes.map(({ commit }) => commit);
    return { commits, whole: [commits, candidate].find(({ length }) => length === 1)?.[0] };
  }
  return undefined;
}

/** `changes` are newest first. A change that `isAnnounced` is in the section already, so it cannot be left out any more. */
export function pairReverts(
  graph: Graph,
  contents: FileContents,
  changes: PackageChange[],
  isAnnounced: (change: Commit, revert: Commit) => boolean,
): Reverts {
  const { partners, relanded, retracted }: Reverts = { partners: new Map(), relanded: new Map(), retracted: new Map() };
  if (!changes.some(({ commit }) => mentionsRevert(commit))) return { partners, relanded, retracted };
  const undoneByRevert = new Map<Commit, Undone>();
  const record = (revert: Commit, undone: Undone): void => {
    const target = undone.commits.at(-1) as Commit;
    const undoneByTarget = undone.commits.length === 1 ? undoneByRevert.get(target) : undefined;
    const targetIsAnnounced = !partners.has(target) && undone.commits.some((commit) => isAnnounced(commit, revert));
    if (undoneByTarget && (partners.has(target) || targetIsAnnounced)) {
      const { whole } = undoneByTarget;
      if (whole) relanded.set(revert, relanded.get(whole) ?? whole);
    } else if (targetIsAnnounced) {
      retracted.set(revert, target);
      undoneByRevert.set(revert, undone);
    } else if (!partners.has(target)) {
      for (const commit of undone.commits) partners.set(commit, revert);
      partners.set(revert, target);
      undoneByRevert.set(revert, undone);
    }
  };

  const earlier = new EarlierChanges(graph);
  const isCancelled = (commit: Commit): boolean => partners.has(commit);
  for (const change of [...changes].reverse()) {
    const undone = mentionsRevert(change.commit) && findUndone(graph, contents, change, earlier, isCancelled);
    if (undone) record(change.commit, undone);
    earlier.add(change);
  }
  return { partners, relanded, retracted };
}
