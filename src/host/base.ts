/** Reads what a repository held at an earlier revision, for `check --since`. */
import { isAbsolute, join } from 'node:path';
import { RunError } from '../text/errors';
import { commitOf, git, isShallow, readBlobs, requireCommit, tryGit } from './git';
import { shown } from './paths';
import { readIfPresent } from './read';
import { environment } from './surroundings';

export interface Base {
  /** Paths from the root that differ now, untracked ones included. */
  changed: Set<string>;
  /** The earlier path of each file that was renamed. */
  renamedFrom: Map<string, string>;
  /** The regular files of that revision. */
  files: Set<string>;
  links: Set<string>;
  read(paths: string[]): Map<string, Buffer>;
}

/** The parents that a commit names, also where a shallow clone has cut them off. */
export function parentsOf(root: string, commit: string): string[] {
  const [header = ''] = (tryGit(root, ['cat-file', 'commit', commit]) ?? '').split('\n\n');
  return header.match(/(?<=^parent )\w+$/gm) ?? [];
}

/** The commits that a merge under way brings into the work tree. */
export function mergeHeads(root: string): string[] {
  const file = git(root, ['rev-parse', '--git-path', 'MERGE_HEAD']).trim();
  const written = readIfPresent(isAbsolute(file) ? file : join(root, file))?.text.match(/^\w+/gm);
  // The hook pre-merge-commit runs before that file is written.
  return written ?? Object.keys(environment()).flatMap((name) => /^GITHEAD_(\w+)$/.exec(name)?.[1] ?? []);
}

/** Whether the history on either side is cut off at a commit that is late enough to descend from a nearer base. */
function mayHideNearerBase(root: string, sides: string[], base: string): boolean {
  const time = Number(git(root, ['rev-list', '--timestamp', '-1', base]).split(' ')[0]);
  const ends = git(root, ['rev-list', '--timestamp', '--max-parents=0', ...sides, `^${base}`]);
  return [...ends.matchAll(/^(\d+) (\w+)$/gm)].some(
    ([, when, end = '']) => Number(when) >= time && parentsOf(root, end).length > 0,
  );
}

/** The commit at which the work tree left the history of `commit`. Nothing if the clone cannot tell. */
export function mergeBase(root: string, commit: string): string | undefined {
  const heads = ['HEAD', ...mergeHeads(root)];
  const base = tryGit(root, ['merge-base', commit, ...heads]);
  if (base === commit || !isShallow(root)) return base;
  if (parentsOf(root, 'HEAD').includes(commit)) return commit;
  if (base === undefined || base === commitOf(root, 'HEAD')) return base;
  return mayHideNearerBase(root, [commit, ...heads], base) ? undefined : base;
}

function requireMergeBase(root: string, ref: string): string {
  const base = mergeBase(root, requireCommit(root, ref));
  if (base) return base;
  throw new RunError(
    isShallow(root)
      ? `this clone is too shallow to tell where HEAD left "${ref}". Run "git fetch --unshallow", then this again.`
      : `HEAD and "${ref}" share no commit, so nothing tells what is new. Name another revision, or leave out --since.`,
    { file: shown(root) },
  );
}

export function readBase(root: string, ref: string): Base {
  // What happened on the other branch since this one left it is not this one's doing.
  const commit = requireMergeBase(root, ref);

  const ids = new Map<string, string>();
  const links = new Set<string>();
  for (const entry of git(root, ['ls-tree', '-r', '-z', commit]).split('\0')) {
    const tab = entry.indexOf('\t');
    const [mode, type, id = ''] = entry.slice(0, tab).split(' ');
    if (mode === '120000') links.add(entry.slice(tab + 1));
    else if (type === 'blob') ids.set(entry.slice(tab + 1), id);
  }

  const changed = new Set(git(root, ['ls-files', '-z', '--others', '--exclude-standard']).split('\0').filter(Boolean));
  const renamedFrom = new Map<string, string>();
  const fields = git(root, ['diff', '--name-status', '-z', '-M', '--no-ext-diff', commit, '--']).split('\0');
  for (let at = 0; at + 1 < fields.length; at += 2) {
    const [status = '', path = '', renamed = ''] = fields.slice(at, at + 3);
    changed.add(path);
    if (!status.startsWith('R')) continue;
    changed.add(renamed);
    renamedFrom.set(renamed, path);
    at++;
  }

  const read = (paths: string[]): Map<string, Buffer> => {
    const blobs = readBlobs(
      root,
      paths.flatMap((path) => ids.get(path) ?? []),
    );
    return new Map(
      paths.flatMap((path) => (ids.has(path) ? [[path, blobs.get(ids.get(path) ?? '') ?? Buffer.alloc(0)]] : [])),
    );
  };
  return { changed, renamedFrom, files: new Set(ids.keys()), links, read };
}
