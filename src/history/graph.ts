/** Answers which commits are ancestors of which. Packages mostly share their releases, so the answers are cached. */
import type { Commit } from '../git/log';
import { getOrCreate, once } from '../text/collections';
import type { History } from './commits';
import { isCatchUpMerge } from './messages';

/** How each commit relates to HEAD and its first parents. Both arrays are indexed by position, and hold positions. */
interface MainLine {
  /** The oldest commit of the main line that contains it, or -1 if HEAD does not reach it. */
  mergedAt: Int32Array;
  /** The newest commit of the main line that it contains, or a number past all positions if there is none. */
  basedOn: Int32Array;
}

export class Graph {
  /** `head` and its ancestors. */
  readonly reached: Set<string>;
  /** In a shallow clone: the commits whose parents are missing. Every file looks new in them. */
  readonly cutOff: Set<string>;
  /** There are no merges and no other branches. */
  readonly isLinear: boolean;
  /** Walks are faster on numbers than on ids, so these two are indexed by a commit's position. */
  private readonly ids: string[];
  private readonly parentPositions: number[][];
  private readonly positions = new Map<string, number>();
  private readonly isAncestorCache = new Map<string, boolean>();
  private readonly ancestorsCache = new Map<string, Set<string>>();
  private readonly firstTipCache = new Map<string, Map<string, number>>();
  private readonly broughtCache = new Map<string, number[]>();
  private readonly mainLine = once(() => this.indexMainLine());
  private mergeByCommit?: Map<string, Commit>;

  constructor(
    readonly history: History,
    readonly head: string,
    private readonly isReleaseBranch?: (branch: string) => boolean,
  ) {
    const commits = [...history.commits.values()];
    this.ids = [...history.commits.keys()];
    this.ids.forEach((id, position) => this.positions.set(id, position));
    this.parentPositions = commits.map(({ parents }) => parents.map((id) => this.position(id)));
    this.reached = this.ancestorsOf([head]);
    this.isLinear = this.reached.size === commits.length && commits.every(({ parents }) => parents.length < 2);
    const cutOff = history.shallow ? commits.filter(({ parents }) => parents.length === 0) : [];
    this.cutOff = new Set(cutOff.map(({ id }) => id));
  }

  /** The commit with this id, which may be abbreviated. */
  find(id: string): Commit | undefined {
    const { commits } = this.history;
    if (id.length >= 40) return commits.get(id);
    return commits.get(this.ids.find((fullId) => fullId.startsWith(id)) ?? '');
  }

  /** 0 for the newest commit. A commit that was not read counts as older than all others. */
  position(id: string): number {
    return this.positions.get(id) ?? this.positions.size;
  }

  /** For `sort`: puts the item with the newest commit first. */
  readonly byNewestCommit = (a: { commit: Commit }, b: { commit: Commit }): number =>
    this.position(a.commit.id) - this.position(b.commit.id);

  /** Each of `commits` once, newest first. */
  sortNewestFirst(commits: Commit[]): Commit[] {
    return [...new Set(commits)].sort((a, b) => this.position(a.id) - this.position(b.id));
  }

  /**
   * Returns the positions of `starts` and their ancestors, and marks them in `visited`. It does not go past a commit
   * that is visited already, or past `lastPosition`.
   */
  private walk(starts: string[], visited: Uint8Array, lastPosition = this.ids.length - 1): number[] {
    const found: number[] = [];
    const waiting = starts.map((id) => this.position(id));
    for (let position = waiting.pop(); position !== undefined; position = waiting.pop()) {
      if (position > lastPosition || visited[position]) continue;
      visited[position] = 1;
      found.push(position);
      for (const parent of this.parentPositions[position] ?? []) waiting.push(parent);
    }
    return found;
  }

  private idAt(position: number): string {
    return this.ids[position] ?? '';
  }

  /** `ids` and all their ancestors. */
  ancestorsOf(ids: string[]): Set<string> {
    return getOrCreate(this.ancestorsCache, ids.join(), () => {
      const positions = this.walk(ids, new Uint8Array(this.ids.length));
      return new Set(positions.map((position) => this.idAt(position)));
    });
  }

  private indexMainLine(): MainLine {
    const count = this.ids.length;
    const line: number[] = [];
    for (let position = this.position(this.head); position < count;) {
      line.push(position);
      position = this.parentPositions[position]?.[0] ?? count;
    }
    const mergedAt = new Int32Array(count).fill(-1);
    const visited = new Uint8Array(count);
    for (const tip of line.reverse())
      for (const position of this.walk([this.idAt(tip)], visited)) mergedAt[position] = tip;
    const basedOn = new Int32Array(count);
    for (let position = count - 1; position >= 0; position--) {
      let newest = mergedAt[position] === position ? position : count;
      for (const parent of this.parentPositions[position] ?? []) newest = Math.min(newest, basedOn[parent] ?? count);
      basedOn[position] = newest;
    }
    return { mergedAt, basedOn };
  }

  /** Whether a commit is HEAD, its first parent, the first parent of that, and so on. */
  isFirstParentOfHead(id: string): boolean {
    return this.mainLine().mergedAt[this.position(id)] === this.position(id);
  }

  /** Whether HEAD reaches the commit of a release. The one at which reading stopped is not in `reached`. */
  isReachedRelease(id: string): boolean {
    return this.reached.has(id) || id === this.history.readDownTo;
  }

  /** As in git, a commit is an ancestor of itself. */
  isAncestor(id: string, descendant: string): boolean {
    const position = this.positions.get(id);
    if (position === undefined || position <= this.position(descendant)) return id === descendant;
    // The main line answers most questions without a walk.
    const { mergedAt, basedOn } = this.mainLine();
    const merged = mergedAt[position] ?? -1;
    if (merged >= (basedOn[this.position(descendant)] ?? Infinity)) return true;
    if (merged < (mergedAt[this.position(descendant)] ?? -1)) return false;
    return getOrCreate(this.isAncestorCache, id + descendant, () =>
      this.walk([descendant], new Uint8Array(position + 1), position).includes(position),
    );
  }

  /** `ancestor` itself is not among them. */
  descendantsOf(ancestor: string): Set<string> {
    const found = new Set<string>();
    for (const { id, parents } of [...this.history.commits.values()].reverse()) {
      if (parents.some((parent) => parent === ancestor || found.has(parent))) found.add(id);
    }
    return found;
  }

  /** For each ancestor of `tips`: the index of the first tip that contains it. */
  firstTipContaining(tips: string[]): Map<string, number> {
    return getOrCreate(this.firstTipCache, tips.join(), () => {
      const visited = new Uint8Array(this.ids.length);
      const tipByCommit = new Map<string, number>();
      for (const [index, tip] of tips.entries())
        for (const position of this.walk([tip], visited)) tipByCommit.set(this.idAt(position), index);
      return tipByCommit;
    });
  }

  /** The positions that the later parents of a merge reach, and its first parent does not. */
  private walkMergedBranch(mergePosition: number): number[] {
    const [firstParent = 0, ...laterParents] = this.parentPositions[mergePosition] ?? [];
    const inFirstParent = new Set([firstParent]);
    const waiting = new Set(laterParents);
    const found: number[] = [];
    // A parent always has a higher position than its child, so one pass sees all ways to a commit before that commit.
    for (let position = mergePosition + 1; waiting.size > 0 && position < this.ids.length; position++) {
      const parents = this.parentPositions[position] ?? [];
      const isWaiting = waiting.delete(position);
      if (inFirstParent.has(position)) for (const parent of parents) inFirstParent.add(parent);
      else if (isWaiting) {
        found.push(position);
        for (const parent of parents) waiting.add(parent);
      }
    }
    return found;
  }

  /** All commits that came in with a merge, newest first. For any other commit there are none. */
  commitsBroughtBy({ id }: Commit): Commit[] {
    const positions = getOrCreate(this.broughtCache, id, () => this.walkMergedBranch(this.position(id)));
    return positions.flatMap((position) => this.history.commits.get(this.idAt(position)) ?? []);
  }

  /** The merge that brought a commit in. A merge that only brings a branch up to date does not count. */
  mergeThatBrought(id: string): Commit | undefined {
    this.mergeByCommit ??= assignCommitsToMerges(
      this.history,
      this.head,
      (merge) => !isCatchUpMerge(merge, this.isReleaseBranch),
    );
    return this.mergeByCommit.get(id);
  }
}

interface Visit {
  commit: Commit;
  nextParent: number;
  /** The length of the list of unassigned commits after the first parent was walked. */
  unassignedBefore: number;
}

/**
 * For each commit that came in through a merge that `counts`: that merge, or the innermost of several. The walk is
 * depth-first and takes first parents first, so the commits that it finds behind a later parent came with the merge.
 */
function assignCommitsToMerges(
  { commits }: History,
  head: string,
  counts: (merge: Commit) => boolean,
): Map<string, Commit> {
  const mergeByCommit = new Map<string, Commit>();
  const unassigned: string[] = [];
  const visited = new Set<string>();
  const stack: Visit[] = [];
  const enter = (id: string): void => {
    const commit = commits.get(id);
    if (commit && !visited.has(id)) stack.push({ commit, nextParent: 0, unassignedBefore: 0 });
    visited.add(id);
  };
  enter(head);
  for (let visit = stack.at(-1); visit; visit = stack.at(-1)) {
    const { commit } = visit;
    if (visit.nextParent === 1) visit.unassignedBefore = unassigned.length;
    const parent = commit.parents[visit.nextParent++];
    if (parent !== undefined) {
      enter(parent);
      continue;
    }
    stack.pop();
    if (commit.parents.length < 2 || !counts(commit)) unassigned.push(commit.id);
    else for (const id of unassigned.splice(visit.unassignedBefore)) mergeByCommit.set(id, commit);
  }
  return mergeByCommit;
}
