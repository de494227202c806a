/** Reads what a repository held at an earlier revision, for `check --since`. */
import { displayPath } from '../host/paths';
import { RunError } from '../text/errors';
import { listUntrackedFiles } from './checkout';
import { isShallow, findMergeBase, requireCommit } from './commits';
import { listTree, readBlobs } from './objects';
import { git } from './run';
import { ignoringUserSettings } from './user-settings';

/** An earlier revision, and how the work tree differs from it. All paths are from the root. */
export interface Base {
  commit: string;
  /** The files that differ now, untracked ones included. */
  changed: Set<string>;
  /** The earlier path of each file that was renamed. */
  renamedFrom: Map<string, string>;
  /** The regular files of that revision. */
  files: Set<string>;
  /** The symbolic links of that revision. */
  links: Set<string>;
  /** The content that each of `paths` had then. One that was no regular file is left out. */
  read(paths: string[]): Map<string, Buffer>;
}

function requireMergeBase(root: string, ref: string): string {
  const base = findMergeBase(root, requireCommit(root, ref));
  if (base) return base;
  throw new RunError(
    isShallow(root)
      ? `this clone is too shallow to show where HEAD branched from "${ref}". Run "git fetch --unshallow", then run this again.`
      : `HEAD and "${ref}" have no commit in common, so they cannot be compared. Name another revision, or leave out --since.`,
    { file: displayPath(root) },
  );
}

function compareWorkTree(root: string, commit: string): Pick<Base, 'changed' | 'renamedFrom'> {
  const changed = new Set(listUntrackedFiles(root));
  const renamedFrom = new Map<string, string>();
  // Each record is a status and a path. That of a rename has the new path as a third field.
  const fields = git(root, [...ignoringUserSettings('diff'), '--name-status', '-z', '-M', commit, '--']).split('\0');
  for (let index = 0; index + 1 < fields.length; index += 2) {
    const [status = '', path = '', newPath = ''] = fields.slice(index, index + 3);
    changed.add(path);
    if (!status.startsWith('R')) continue;
    changed.add(newPath);
    renamedFrom.set(newPath, path);
    index++;
  }
  return { changed, renamedFrom };
}

/** It reads the merge base, not `ref` itself, because what happened on that branch since then is not this branch's change. */
export function readBase(root: string, ref: string): Base {
  const commit = requireMergeBase(root, ref);
  const blobIds = new Map<string, string>();
  const links = new Set<string>();
  for (const [path, { id, isLink }] of listTree(root, commit)) {
    if (isLink) links.add(path);
    else blobIds.set(path, id);
  }

  const read = (paths: string[]): Map<string, Buffer> => {
    const present = paths.filter((path) => blobIds.has(path));
    const blobId = (path: string): string => blobIds.get(path) ?? '';
    const blobs = readBlobs(root, present.map(blobId));
    return new Map(present.map((path) => [path, blobs.get(blobId(path)) ?? Buffer.alloc(0)]));
  };
  return { commit, ...compareWorkTree(root, commit), files: new Set(blobIds.keys()), links, read };
}
