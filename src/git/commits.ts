import { isAbsolute, join } from 'node:path';
import { environmentVariables } from '../host/environment';
import { displayPath } from '../host/paths';
import { readIfPresent } from '../host/read';
import { RunError } from '../text/errors';
import { git, runGit, tryGit } from './run';

export function resolveCommit(root: string, ref: string): string | undefined {
  return ref.startsWith('-') ? undefined : tryGit(root, ['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]);
}

export function requireCommit(root: string, ref: string): string {
  const commit = resolveCommit(root, ref);
  if (commit) return commit;
  throw new RunError(`git knows no commit "${ref}" here. Check the name, or fetch it if the clone is shallow.`, {
    file: displayPath(root),
  });
}

export function requireHead(root: string): string {
  const head = resolveCommit(root, 'HEAD');
  if (head) return head;
  throw new RunError('this repository has no commits. Commit the package first.', { file: displayPath(root) });
}

export function isShallow(root: string): boolean {
  return tryGit(root, ['rev-parse', '--is-shallow-repository']) === 'true';
}

export function isAncestor(root: string, commit: string, of: string): boolean {
  return runGit(root, ['merge-base', '--is-ancestor', commit, of]).ok;
}

/** The parents that a commit names, also where a shallow clone has cut them off. */
export function readParents(root: string, commit: string): string[] {
  const [header = ''] = (tryGit(root, ['cat-file', 'commit', commit]) ?? '').split('\n\n');
  return header.match(/(?<=^parent )\w+$/gm) ?? [];
}

/** The commits that a merge under way brings into the work tree. */
export function readMergeHeads(root: string): string[] {
  const file = git(root, ['rev-parse', '--git-path', 'MERGE_HEAD']).trim();
  const written = readIfPresent(isAbsolute(file) ? file : join(root, file))?.text.match(/^\w+/gm);
  // The hook pre-merge-commit runs before that file is written.
  return written ?? Object.keys(environmentVariables()).flatMap((name) => /^GITHEAD_(\w+)$/.exec(name)?.[1] ?? []);
}

/** Whether the history on either side is cut off at a commit that is late enough to descend from a nearer base. */
function mayHideNearerBase(root: string, sides: string[], base: string): boolean {
  const time = Number(git(root, ['rev-list', '--timestamp', '-1', base]).split(' ')[0]);
  const ends = git(root, ['rev-list', '--timestamp', '--max-parents=0', ...sides, `^${base}`]);
  return [...ends.matchAll(/^(\d+) (\w+)$/gm)].some(
    ([, when, end = '']) => Number(when) >= time && readParents(root, end).length > 0,
  );
}

/** The commit at which the work tree left the history of `commit`. Nothing if the clone cannot tell. */
export function findMergeBase(root: string, commit: string): string | undefined {
  const heads = ['HEAD', ...readMergeHeads(root)];
  const base = tryGit(root, ['merge-base', commit, ...heads]);
  if (base === commit || !isShallow(root)) return base;
  if (readParents(root, 'HEAD').includes(commit)) return commit;
  if (base === undefined || base === resolveCommit(root, 'HEAD')) return base;
  return mayHideNearerBase(root, [commit, ...heads], base) ? undefined : base;
}
