/** Finds packages, by the rules of catkin_pkg and colcon. */
import { readdirSync, statSync, type Dirent, type Stats } from 'node:fs';
import { basename, dirname, posix } from 'node:path';
import { absolute, displayPath, exists, isInside, makeUpwardSearch, realPath } from '../host/paths';
import { describeFileError, STDIN } from '../host/read';
import { CHANGELOG_NAME, MANIFEST_NAME } from '../manifest/file-names';
import { getOrCreate } from '../text/collections';
import { RunError, type UserError } from '../text/errors';
import { compareText } from '../text/strings';

export const IGNORE_MARKERS = ['CATKIN_IGNORE', 'COLCON_IGNORE', 'AMENT_IGNORE'];
const LOOKS_LIKE_CHANGELOG = /^(?:change[-_]?logs?|changes|changelist)(?:\.(?:rst|md|markdown|txt))*$/i;

/** The files of one package, by their paths from the working directory. Either one can be missing. */
export interface PackageFiles {
  folder: string;
  manifest: string | undefined;
  changelog: string | undefined;
  /** With no changelog: the name of a file that looks like one. */
  misnamed?: string;
  /** The names of all files in the folder, if it was listed. */
  fileNames?: string[];
}

export interface Workspace {
  packages: PackageFiles[];
  /** Whether the path named one package or changelog, and not a folder to search. */
  single: boolean;
}

function tryStat(path: string): Stats | undefined {
  try {
    return statSync(absolute(path));
  } catch {
    return undefined;
  }
}

/** Picks a package's files from the names of all files in its folder. */
export function describePackageFiles(folder: string, names: string[]): PackageFiles {
  const path = (name: string): string | undefined => (names.includes(name) ? posix.join(folder, name) : undefined);
  const changelog = path(CHANGELOG_NAME);
  const misnamed = changelog ? undefined : names.sort().find((name) => LOOKS_LIKE_CHANGELOG.test(name));
  return { folder, manifest: path(MANIFEST_NAME), changelog, misnamed, fileNames: names };
}

function describeListedFolder(folder: string, entries: Dirent[]): PackageFiles {
  const files = entries.filter((entry) => entry.isFile() || entry.isSymbolicLink());
  return describePackageFiles(
    folder,
    files.map(({ name }) => name),
  );
}

/** Makes a search for the nearest changelog above a folder, up to `root`, that has no package.xml beside it. */
export function makeChangelogAboveSearch(): (folder: string, root: string) => string | undefined {
  const listed = new Map<string, PackageFiles | undefined>();
  const list = (folder: string): PackageFiles | undefined => {
    try {
      return describeListedFolder(displayPath(folder), readdirSync(folder, { withFileTypes: true }));
    } catch {
      return undefined;
    }
  };
  const search = (folder: string, root: string): string | undefined => {
    const parent = dirname(folder);
    if (folder === root || parent === folder) return undefined;
    const files = getOrCreate(listed, parent, () => list(parent));
    if (!files || files.manifest) return undefined;
    return files.changelog ?? (files.misnamed && posix.join(files.folder, files.misnamed)) ?? search(parent, root);
  };
  return (folder, root) => search(absolute(folder), absolute(root));
}

/** Real folders come before links, so that a package which has both is found under its own path, and only once. */
function searchPackages(root: string, onError: (error: UserError) => void): PackageFiles[] {
  const packages: PackageFiles[] = [];
  const seen = new Set<string>();
  const links = [root];
  const visit = (folder: string, real: string): void => {
    if (seen.has(real)) return;
    seen.add(real);
    let entries: Dirent[];
    try {
      entries = readdirSync(absolute(folder), { withFileTypes: true });
    } catch (error) {
      return onError(describeFileError('read', folder, error));
    }
    const files = describeListedFolder(folder, entries);
    if (entries.some(({ name }) => IGNORE_MARKERS.includes(name)) && !(folder === root && files.manifest)) return;
    if (files.manifest) {
      packages.push(files);
      return;
    }
    for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
      if (entry.name.startsWith('.') || entry.isFile()) continue;
      const path = posix.join(folder, entry.name);
      if (entry.isDirectory()) visit(path, posix.join(real, entry.name));
      else if (tryStat(path)?.isDirectory()) links.push(path);
    }
  };
  for (const link of links) visit(link, realPath(link));
  return packages.sort((a, b) => compareText(a.folder, b.folder));
}

/** The packages in a folder; none if it has none. A folder that cannot be read goes to `onError`. */
export function findPackagesIn(folder: string, onError: (error: UserError) => void): PackageFiles[] {
  return searchPackages(displayPath(folder), onError);
}

/** The nearest package that a folder is in. A repository inside a package, such as a submodule, is no part of it. */
export function findEnclosingPackage(folder: string, onError: (error: UserError) => void): PackageFiles | undefined {
  const start = realPath(folder);
  const packageFolder = makeUpwardSearch(MANIFEST_NAME)(start);
  if (packageFolder === undefined) return undefined;
  const root = makeUpwardSearch('.git')(start);
  if (root !== undefined && !isInside(root, packageFolder)) return undefined;
  return findPackagesIn(packageFolder, onError).find((files) => files.folder === displayPath(packageFolder));
}

/**
 * Finds what a PATH stands for: standard input, a changelog, a manifest, a package, or a folder of packages. A folder
 * that holds no package and no changelog stands for the package that it is in.
 */
export function findWorkspace(given: string, onError: (error: UserError) => void): Workspace {
  if (given === '-') return { packages: [{ folder: '.', manifest: undefined, changelog: STDIN }], single: true };
  const path = displayPath(given);
  let stats: Stats;
  try {
    stats = statSync(absolute(path));
  } catch (error) {
    throw describeFileError('read', given, error);
  }
  const findFileIn = (folder: string, name: string): string | undefined =>
    exists(posix.join(folder, name)) ? posix.join(folder, name) : undefined;

  if (!stats.isDirectory()) {
    const folder = dirname(path);
    if (basename(path) === MANIFEST_NAME) return findWorkspace(folder, onError);
    return { packages: [{ folder, manifest: findFileIn(folder, MANIFEST_NAME), changelog: path }], single: true };
  }
  const packages = searchPackages(path, onError);
  if (packages.length > 0) return { packages, single: packages[0]?.folder === path };
  const changelog = findFileIn(path, CHANGELOG_NAME);
  if (changelog) return { packages: [{ folder: path, manifest: undefined, changelog }], single: true };
  const enclosing = findEnclosingPackage(path, onError);
  if (enclosing) return { packages: [enclosing], single: true };
  throw new RunError(
    `there is no ${MANIFEST_NAME} or ${CHANGELOG_NAME} here. Hidden and ignored folders are not searched. Name a package, a workspace or a changelog.`,
    { file: path },
  );
}
