/** Finds what actions/checkout made, which its own input `path` can put anywhere in the workspace. */
import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { absolute, exists, isInside, makeUpwardSearch, realPath } from '../host/paths';
import { RunError } from '../text/errors';
import type { Inputs } from './inputs';

const MOST_LEVELS = 4;

function listFolders(folder: string): string[] {
  try {
    return readdirSync(absolute(folder), { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
      .map(({ name }) => posix.join(folder, name));
  } catch {
    return [];
  }
}

function findCheckoutsIn(folder: string, levels = MOST_LEVELS): string[] {
  if (exists(posix.join(folder, '.git'))) return [folder];
  return levels > 0 ? listFolders(folder).flatMap((child) => findCheckoutsIn(child, levels - 1)) : [];
}

/** The real path of the repository that holds `path`. */
export function findCheckoutAround(path: string): string | undefined {
  const folder = makeUpwardSearch('.git')(path);
  return folder && realPath(folder);
}

/** The one repository that holds the paths, if there is one. A path to a folder around a checkout is replaced by that checkout. */
export function findCheckout(given: Inputs['paths']): { root: string | undefined; paths: string[] } {
  const paths = given.flatMap((path) => {
    const below = findCheckoutAround(path) ? [] : findCheckoutsIn(path);
    return below.length > 0 ? below.sort() : [path];
  });
  const roots = [...new Set(paths.flatMap((path) => findCheckoutAround(path) ?? []))];
  const root = roots.find((outer) => roots.every((inner) => isInside(outer, inner)));
  if (roots.length > 0 && root === undefined) {
    throw new RunError(
      `there are several checkouts here: ${paths.join(', ')}. Name one in the input "path", with a step for each.`,
    );
  }
  return { root, paths };
}
