import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { getOrCreate } from '../text/collections';
import { workingDirectory } from './environment';

export function absolute(path: string): string {
  return resolve(workingDirectory(), path);
}

export function exists(path: string): boolean {
  return existsSync(absolute(path));
}

export function isFolder(path: string): boolean {
  return exists(path) && statSync(absolute(path)).isDirectory();
}

/** A path relative to `base`, with forward slashes. It is empty for `base` itself. */
export function pathFrom(base: string, path: string): string {
  return relative(absolute(base), absolute(path)).replaceAll(sep, '/');
}

/** A path as messages show it: from the working directory. */
export function displayPath(path: string): string {
  return pathFrom('.', path) || '.';
}

export function isInside(folder: string, path: string): boolean {
  const relativePath = pathFrom(folder, path);
  return relativePath !== '..' && !relativePath.startsWith('../') && !isAbsolute(relativePath);
}

/** The path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  const full = absolute(path);
  try {
    return realpathSync.native(full);
  } catch {
    return dirname(full) === full ? full : join(realPath(dirname(full)), basename(full));
  }
}

/** Makes a search for the nearest folder, from a given one upwards, that holds `name`. It looks at each folder only once. */
export function makeUpwardSearch(name: string): (folder: string) => string | undefined {
  const found = new Map<string, string | undefined>();
  const search = (folder: string): string | undefined =>
    getOrCreate(found, folder, () => {
      if (existsSync(`${folder}/${name}`)) return folder;
      return dirname(folder) === folder ? undefined : search(dirname(folder));
    });
  return (folder) => search(absolute(folder));
}

/** Whether `path`, with its links followed, is outside `root`. The inside of .git counts as outside, since it can hold credentials. */
export function isLinkOutOf(root: string, path: string): boolean {
  const [realRoot, real] = [realPath(root), realPath(path)];
  return !isInside(realRoot, real) || pathFrom(realRoot, real).split('/').includes('.git');
}

/** The path if it is a folder, and else the nearest folder above it. */
export function findNearestFolder(path: string): string {
  return isFolder(path) || dirname(path) === path ? path : findNearestFolder(dirname(path));
}
