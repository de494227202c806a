/** Walks over a history. Packages mostly share their releases, so each walk is done once. */
import type { Commit } from '../git/log';
import { getOrCreate } from '../text/collections';
import type { History } from './commits';
import { isCatchUpMerge } from './messages';

export class Graph {
  /** What `head` reaches. */
  readonly reached: Set<string>;
  /** In a shallow clone: the commits whose parents are missing. Every file looks new in them. */
  readonly cutOff: Set<string>;
  /** Of any two commits, one is an ancestor of the other. */
  readonly isStraight: boolean;
  /** A commit's place is its index in these. */
  private readonly ids: string[];
  private readonly parents: number[][];
  private readonly ancestry = new Map<string, boolean>();
  private readonly places = new Map<string, number>();
  private readonly ancestors = new Map<string, Set<string>>();
  private readonly firstHolders = new Map<string, Map<string, number>>();
  private merges?: Map<string, Commit>;

  constructor(
    readonly history: History,
    readonly head: string,
  ) {
    this.ids = [...history.commits.keys()];
    this.ids.forEach((id, place) => this.places.set(id, place));
    this.parents = [...history.commits.values()].map(({ parents }) => parents.map((id) => this.position(id)));
    this.reached = this.ancestorsOf([head]);
    this.isStraight =
      this.reached.size === history.commits.size &&
      [...history.commits.values()].every(({ parents }) => parents.length < 2);
    const roots = history.shallow ? [...history.commits.values()].filter(({ parents }) => parents.length === 0) : [];
    this.cutOff = new Set(roots.map(({ id }) => id));
  }

  /** The commit with this id, which may be cut short. */
  find(id: string): Commit | undefined {
    const { commits } = this.history;
    return (
      commits.get(id) ?? (id.length < 40 ? [...commits.values()].find((each) => each.id.startsWith(id)) : undefined)
    );
  }

  /** 0 for the newest commit. One that was not read is older than all. */
  position(id: string): number {
    return this.places.get(id) ?? this.places.size;
  }

  /** The places of `starts` and their ancestors that `seen` lacks, down to the place `last`. It adds them to `seen`. */
  private walk(starts: string[], seen: Uint8Array, last = this.ids.length - 1): number[] {
    const found: number[] = [];
    const waiting = starts.map((id) => this.position(id));
    for (let place = waiting.pop(); place !== undefined; place = waiting.pop()) {
      if (place > last || seen[place]) continue;
      seen[place] = 1;
      found.push(place);
      for (const parent of this.parents[place] ?? []) waiting.push(parent);
    }
    return found;
  }

  private idAt(place: number): string {
    return this.ids[place] ?? '';
  }

  /** The commits themselves are among them. */
  ancestorsOf(ids: string[]): Set<string> {
    const places = (): number[] => this.walk(ids, new Uint8Array(this.ids.length));
    return getOrCreate(this.ancestors, ids.join(), () => new Set(places().map((place) => this.idAt(place))));
  }

  isAncestor(id: string, of: string): boolean {
    const place = this.places.get(id);
    if (place === undefined || place <= this.position(of)) return id === of;
    return getOrCreate(this.ancestry, id + of, () => this.walk([of], new Uint8Array(place + 1), place).includes(place));
  }

  descendantsOf(ancestor: string): Set<string> {
    const found = new Set<string>();
    for (const { id, parents } of [...this.history.commits.values()].reverse()) {
      if (parents.some((parent) => parent === ancestor || found.has(parent))) found.add(id);
    }
    return found;
  }

  /** For each ancestor of `tips`, the index of the first tip that reaches it. */
  firstHolderOf(tips: string[]): Map<string, number> {
    return getOrCreate(this.firstHolders, tips.join(), () => {
      const [seen, holders] = [new Uint8Array(this.ids.length), new Map<string, number>()];
      tips.forEach((tip, index) => this.walk([tip], seen).forEach((place) => holders.set(this.idAt(place), index)));
      return holders;
    });
  }

  /** The merge that brought a commit in, not counting those that only bring a branch up to date. */
  mergeThatBrought(id: string): Commit | undefined {
    return (this.merges ??= mergesOf(this.history, this.head, (merge) => !isCatchUpMerge(merge))).get(id);
  }
}

/** For each commit that came in through a merge that `counts`, that merge. The innermost one wins. */
function mergesOf({ commits }: History, head: string, counts: (merge: Commit) => boolean): Map<string, Commit> {
  const merges = new Map<string, Commit>();
  const unclaimed: string[] = [];
  const seen = new Set<string>();
  const stack: { commit: Commit; next: number; mark: number }[] = [];
  const enter = (id: string): void => {
    const commit = commits.get(id);
    if (commit && !seen.has(id)) stack.push({ commit, next: 0, mark: 0 });
    seen.add(id);
  };
  // First parents are walked first, so what turns up behind a later parent is what the merge brought.
  enter(head);
  for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
    const { commit } = frame;
    if (frame.next === 1) frame.mark = unclaimed.length;
    const parent = commit.parents[frame.next++];
    if (parent !== undefined) {
      enter(parent);
      continue;
    }
    stack.pop();
    if (commit.parents.length < 2) unclaimed.push(commit.id);
    else if (counts(commit)) for (const id of unclaimed.splice(frame.mark)) merges.set(id, commit);
  }
  return merges;
}
