/** Reads what a repository held at an earlier revision, for `check --since`. */
import { displayPath } from '../host/paths';
import { RunError } from '../text/errors';
import { isShallow, findMergeBase, requireCommit } from './commits';
import { readBlobs } from './objects';
import { git } from './run';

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

function requireMergeBase(root: string, ref: string): string {
  const base = findMergeBase(root, requireCommit(root, ref));
  if (base) return base;
  throw new RunError(
    isShallow(root)
      ? `this clone is too shallow to tell where HEAD left "${ref}". Run "git fetch --unshallow", then this again.`
      : `HEAD and "${ref}" share no commit, so nothing tells what is new. Name another revision, or leave out --since.`,
    { file: displayPath(root) },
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
