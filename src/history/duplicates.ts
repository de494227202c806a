/** Finds the same change in a released commit: after a cherry-pick, a backport or a rebase. */
import type { Commit } from '../git/log';
import { getOrCreate, once } from '../text/collections';
import { isDistro } from './branches';
import { isCutDown } from './cut-down';
import type { FileContents } from './file-contents';
import type { Graph } from './graph';
import { authorDateAndSubject, commitSubject, pullRequestNumbers, splitPullRequestNumbers } from './messages';
import { filesInFolder, type PackageChange } from './package-changes';
import { haveSameEffect, toPatch, type Patch } from './patches';
import { mentionsRevert, saysItReverts } from './reverts';
import { cherryPickSources, cherryPickSourcesOfWholeCommit } from './trailers';

/** The subject without what a backport adds to it: numbers at the end, and `[humble]` or `[backport]` in front. */
export function originalTitle(commit: Commit): string {
  const { title } = splitPullRequestNumbers(commitSubject(commit));
  const [prefix = '', label = ''] = /^\[([^\]]{1,60})\]:? */.exec(title) ?? [];
  const words = label.toLowerCase().split(/[^a-z0-9]+/);
  return words.some((word) => word === 'backport' || isDistro(word)) ? title.slice(prefix.length) : title;
}

/** Two commits that share one of these may be the same change. */
function candidateKeys(commit: Commit): string[] {
  return [commit.id, ...cherryPickSources(commit.message), ...pullRequestNumbers(commit), originalTitle(commit)];
}

/** Whether the messages prove that `other` has all of the change that `commit` makes. */
function isSameByMessage(commit: Commit, other: Commit): boolean {
  if (authorDateAndSubject(commit) === authorDateAndSubject(other)) return true;
  const inOther = [other.id, ...cherryPickSources(other.message)];
  if ([commit.id, ...cherryPickSourcesOfWholeCommit(commit.message)].some((id) => inOther.includes(id))) return true;
  // The number alone proves nothing: it can be that of an issue, which several commits cite.
  const numbers = pullRequestNumbers(other);
  return (
    pullRequestNumbers(commit).some((number) => numbers.includes(number)) &&
    originalTitle(commit) === originalTitle(other)
  );
}

/** A package, as far as the search for duplicates needs it. */
interface DuplicateSearch {
  /** The folders that it has and had. */
  folders: string[];
  isReleased(id: string): boolean;
}

export class DuplicateCommits {
  /** Only the commits that share a key with another are in here. */
  private readonly groupsByCommit = once(() => {
    const byKey = new Map<string, Commit[]>();
    for (const commit of this.graph.history.commits.values())
      for (const key of candidateKeys(commit)) getOrCreate(byKey, key, () => []).push(commit);
    const groups = new Map<Commit, Commit[][]>();
    for (const group of byKey.values())
      for (const commit of group.length > 1 ? group : []) getOrCreate(groups, commit, () => []).push(group);
    return groups;
  });
  private readonly possibleReverts = once(() => [...this.graph.history.commits.values()].filter(mentionsRevert));

  constructor(
    private readonly graph: Graph,
    private readonly contents: FileContents,
  ) {}

  /** The other commits that messages suggest as the same change, and that pass `test`. */
  private candidates(commit: Commit, test: (other: Commit) => boolean): Commit[] {
    const groups = this.groupsByCommit().get(commit) ?? [];
    return [...new Set(groups.flatMap((group) => group.filter((other) => other !== commit && test(other))))];
  }

  /** What a commit did to the package or, for a merge, what the commits that it brought did. Oldest first. */
  private patchesInPackage(commit: Commit, folders: string[]): Patch[] {
    const commits = commit.parents.length > 1 ? this.graph.commitsBroughtBy(commit).reverse() : [commit];
    const patches = commits.map(({ files }) =>
      folders
        .map((folder) => toPatch({ folder, files: filesInFolder(files, folder) }))
        .find(({ length }) => length > 0),
    );
    return patches.filter((patch) => patch !== undefined);
  }

  /** A backport can leave a package out, so `other` must have changed this package in any case. */
  private isSameChange(commit: Commit, other: Commit, folders: string[]): boolean {
    const otherPatches = this.patchesInPackage(other, folders);
    if (otherPatches.length === 0) return false;
    const patches = this.patchesInPackage(commit, folders);
    if (isSameByMessage(commit, other)) return !isCutDown(this.contents, otherPatches, patches);
    const [several, [single, ...more]] = otherPatches.length === 1 ? [patches, otherPatches] : [otherPatches, patches];
    return single !== undefined && more.length === 0 && haveSameEffect(this.contents, several, single);
  }

  private wasRevertedInRelease(commit: Commit, { isReleased }: DuplicateSearch): boolean {
    return this.possibleReverts().some(
      (revert) => isReleased(revert.id) && saysItReverts(revert, commit) && this.graph.isAncestor(commit.id, revert.id),
    );
  }

  /** A change that is committed a second time on the same branch, for example after a revert, is listed again. */
  private isCommittedAgain(commit: Commit, folders: string[]): boolean {
    const ancestors = this.candidates(
      commit,
      (other) => other.parents.length < 2 && this.graph.isAncestor(other.id, commit.id),
    );
    return ancestors.some((other) => this.isSameChange(commit, other, folders));
  }

  /** A released commit on another branch that is the same change as this commit, or as the merge that brought it. */
  findReleased({ commit }: PackageChange, search: DuplicateSearch): Commit | undefined {
    const { graph } = this;
    // The edits that a merge makes itself are in no other commit.
    if (graph.isLinear || commit.parents.length > 1) return undefined;
    const isReleasedElsewhere = ({ id }: Commit): boolean =>
      search.isReleased(id) && !graph.isAncestor(id, commit.id) && !graph.isAncestor(commit.id, id);
    const merge = graph.mergeThatBrought(commit.id);
    for (const source of merge ? [commit, merge] : [commit]) {
      const duplicate = this.candidates(source, isReleasedElsewhere).find(
        (other) => this.isSameChange(source, other, search.folders) && !this.wasRevertedInRelease(other, search),
      );
      if (duplicate) return this.isCommittedAgain(commit, search.folders) ? undefined : duplicate;
    }
    return undefined;
  }

  /** The commits that a rebase replaced with this one, if the clone still has them. */
  findReplaced(commit: Commit): Commit[] {
    if (this.graph.isLinear) return [];
    return this.candidates(commit, (other) => !this.graph.reached.has(other.id) && isSameByMessage(commit, other));
  }
}
