/** A repository's history as data, and walks over its graph. */
import type { Person } from '../changelog/model';

export interface FileTouch {
  path: string;
  /** The ids of its content. One is missing where the file was added or deleted. */
  before: string | undefined;
  after: string | undefined;
}

export interface Commit {
  id: string;
  parents: string[];
  author: Person;
  /** The author's date, in ISO 8601. */
  date: string;
  message: string;
  /** Empty for a merge. */
  files: FileTouch[];
}

export interface History {
  /** By id, newest first, and never a commit after one of its parents. */
  commits: Map<string, Commit>;
  /** The text of each package.xml that a commit touched, by the id of its content. */
  manifests: Map<string, string>;
}

/** Adds the commits from `starts` back to the beginning to `seen`, stopping at those it has, and returns the new ones. */
export function reach({ commits }: History, starts: string[], seen = new Set<string>()): string[] {
  const found: string[] = [];
  const waiting = [...starts];
  for (let id = waiting.pop(); id !== undefined; id = waiting.pop()) {
    const commit = commits.get(id);
    if (!commit || seen.has(id)) continue;
    seen.add(id);
    found.push(id);
    waiting.push(...commit.parents);
  }
  return found;
}

export function descendantsOf({ commits }: History, ancestor: string): Set<string> {
  const found = new Set<string>();
  for (const { id, parents } of [...commits.values()].reverse()) {
    if (parents.some((parent) => parent === ancestor || found.has(parent))) found.add(id);
  }
  return found;
}

/** For each commit that came in through a merge that `counts`, that merge. The innermost one wins. */
export function mergesOf({ commits }: History, head: string, counts: (merge: Commit) => boolean): Map<string, Commit> {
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
