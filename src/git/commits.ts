/** Asks git about single commits, and how they are related. */
import { isAbsolute, join } from 'node:path';
import { environmentVariables } from '../host/environment';
import { displayPath } from '../host/paths';
import { readIfPresent } from '../host/read';
import { RunError, throwIfError, tryOrError, UserError } from '../text/errors';
import { askGit, git, runGit } from './run';
import { ignoringUserSettings } from './user-settings';

/** A partial clone tries to fetch a commit that it lacks, and git 2.25 fails if it cannot. This asks without a fetch. */
function isMissingCommit(root: string, ref: string): boolean {
  // Without --stdin, git 2.25 prints its usage if no commit is left to list.
  const options = ['--missing=allow-any', '--ignore-missing', '--stdin', '-1'];
  const { ok, output } = runGit(root, ['rev-list', ...options, ref, '--']);
  return ok && output.length === 0;
}

/** The id of the commit that `ref` names, or `undefined` if the clone has none. */
export function resolveCommit(root: string, ref: string): string | undefined {
  if (ref.startsWith('-')) return undefined;
  const result = tryOrError(() => askGit(root, ['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]));
  return result instanceof UserError && isMissingCommit(root, ref) ? undefined : throwIfError(result);
}

export function requireCommit(root: string, ref: string): string {
  const commit = resolveCommit(root, ref);
  if (commit) return commit;
  if (ref === 'HEAD') throw noCommitsError(root);
  throw new RunError(`git cannot find the commit "${ref}". Check the name, or fetch it if the clone is shallow.`, {
    file: displayPath(root),
  });
}

export function noCommitsError(root: string): RunError {
  return new RunError('this branch has no commits. Commit the package first.', { file: displayPath(root) });
}

export function requireHead(root: string): string {
  return requireCommit(root, 'HEAD');
}

export function isShallow(root: string): boolean {
  return git(root, ['rev-parse', '--is-shallow-repository']).trim() === 'true';
}

/** git also fails for a commit that the clone lacks, such as a remote's. That has no merge base, and any other failure throws. */
function askMergeBase(root: string, options: string[], commits: string[]): string | undefined {
  const result = tryOrError(() => askGit(root, ['merge-base', ...options, ...commits]));
  if (result instanceof UserError && commits.some((commit) => !resolveCommit(root, commit))) return undefined;
  return throwIfError(result);
}

/** Whether `descendant` is `commit`, or has it as an ancestor. */
export function isAncestor(root: string, commit: string, descendant: string): boolean {
  return commit === descendant || askMergeBase(root, ['--is-ancestor'], [commit, descendant]) !== undefined;
}

/** The parents that a commit names, also where a shallow clone has cut them off. */
export function readParents(root: string, commit: string): string[] {
  const [header = ''] = git(root, ['cat-file', 'commit', commit]).split('\n\n');
  return header.match(/(?<=^parent )\w+$/gm) ?? [];
}

export function readCommitterEmail(root: string, commit: string): string {
  return git(root, [...ignoringUserSettings('log'), '-1', '--format=%ce', commit, '--']).trim();
}

/** `tip` and all of its ancestors, newest first. */
export function listAncestors(root: string, tip: string): string[] {
  return git(root, ['rev-list', tip, '--']).trim().split('\n');
}

/** `tip`, its first parent, the first parent of that, and so on. */
export function listFirstParents(root: string, tip: string): string[] {
  return git(root, ['rev-list', '--first-parent', tip, '--']).trim().split('\n');
}

interface ListedCommit {
  id: string;
  /** A commit at which a shallow clone is cut off has none. */
  parents: string[];
  /** The committer's time, in seconds since 1970. */
  time: number;
}

/** The commits that `tip` reaches and `after` does not. Each comes after its parents. */
export function listCommitsOldestFirst(root: string, tip: string, after?: string): ListedCommit[] {
  const range = after === undefined ? [tip] : [tip, `^${after}`];
  const output = git(root, ['rev-list', '--timestamp', '--parents', '--topo-order', '--reverse', ...range, '--']);
  return (output.match(/.+/g) ?? []).map((line) => {
    const [time, id = '', ...parents] = line.split(' ');
    return { id, parents, time: Number(time) };
  });
}

/** The oldest of `tip` and its first parents that contains `commit`. That is `commit` itself, or the merge that brought it. */
export function findLandingCommit(root: string, commit: string, tip: string): string {
  const firstParentOf = new Map<string, string | undefined>([[commit, undefined]]);
  for (const { id, parents } of listCommitsOldestFirst(root, tip, commit))
    if (parents.some((parent) => firstParentOf.has(parent))) firstParentOf.set(id, parents[0]);
  let landing = tip;
  for (let parent = firstParentOf.get(tip); parent && firstParentOf.has(parent); parent = firstParentOf.get(parent))
    landing = parent;
  return landing;
}

/** For each of `commits`: those of the others that are its ancestors. A commit that the clone lacks has none. */
export function listAncestorsAmong(root: string, commits: string[]): Map<string, string[]> {
  if (commits.length === 0) return new Map();
  const args = ['rev-list', '--parents', '--missing=allow-any', '--ignore-missing', '--stdin', '--'];
  const rows = git(root, args, `${commits.join('\n')}\n`)
    .split('\n')
    .map((line) => line.split(' '));
  const parentsOf = new Map(rows.map(([id, ...parents]) => [id, parents]));
  return new Map(
    [...new Set(commits)].map((commit) => {
      // The loop also visits what it adds to the set.
      const ancestors = new Set(parentsOf.get(commit));
      for (const id of ancestors) parentsOf.get(id)?.forEach((parent) => ancestors.add(parent));
      return [commit, commits.filter((other) => ancestors.has(other))];
    }),
  );
}

/** The newest commit that `commit` shares with any of `others`. */
export function findMergeBaseWithAny(root: string, commit: string, others: string[]): string | undefined {
  return askMergeBase(root, [], [commit, ...others]);
}

/** The newest ancestor of `commit` that `ref` has ever pointed to, by its reflog. */
export function findForkPoint(root: string, ref: string, commit: string): string | undefined {
  return askMergeBase(root, ['--fork-point'], [ref, commit]);
}

/** The newest commit that all of `commits` have as an ancestor. */
export function findCommonAncestor(root: string, commits: string[]): string | undefined {
  return askMergeBase(root, ['--octopus'], commits);
}

/** The commits that a merge under way brings into the work tree. */
export function readMergeHeads(root: string): string[] {
  const file = git(root, ['rev-parse', '--git-path', 'MERGE_HEAD']).trim();
  const written = readIfPresent(isAbsolute(file) ? file : join(root, file))?.text.match(/^\w+/gm);
  // The hook pre-merge-commit runs before that file is written, and gets the commits as variables.
  return written ?? Object.keys(environmentVariables()).flatMap((name) => /^GITHEAD_(\w+)$/.exec(name)?.[1] ?? []);
}

/** In a shallow clone, a commit whose parents are missing could descend from a later merge base than the one found. */
function mayHideLaterBase(root: string, sides: string[], base: string): boolean {
  const baseTime = Number(git(root, ['rev-list', '--timestamp', '-1', base]).split(' ')[0]);
  const parentless = git(root, ['rev-list', '--timestamp', '--max-parents=0', ...sides, `^${base}`]);
  return [...parentless.matchAll(/^(\d+) (\w+)$/gm)].some(
    ([, time, id = '']) => Number(time) >= baseTime && readParents(root, id).length > 0,
  );
}

/** The commit at which the work tree left the history of `commit`, or `undefined` if the clone cannot tell. */
export function findMergeBase(root: string, commit: string): string | undefined {
  const heads = ['HEAD', ...readMergeHeads(root)];
  const base = findMergeBaseWithAny(root, commit, heads);
  if (base === commit || !isShallow(root)) return base;
  if (readParents(root, 'HEAD').includes(commit)) return commit;
  if (base === undefined || base === resolveCommit(root, 'HEAD')) return base;
  return mayHideLaterBase(root, [commit, ...heads], base) ? undefined : base;
}
