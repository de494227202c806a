/** Finds the repositories of a colcon or catkin workspace. */
import { join } from 'node:path';
import { displayPath, isFolder, isInside, makeUpwardSearch, realPath } from '../host/paths';
import { groupBy } from '../text/collections';
import type { PackageFiles } from './find-packages';

/** What the build tools write beside src/. These can hold copies of packages, and not all have an ignore marker. */
const OUTPUT_FOLDERS = ['build', 'install', 'log', 'devel', 'build_isolated', 'devel_isolated', 'install_isolated'];

export interface WorkspaceRepository {
  /** Its root, as a path from the working directory. */
  path: string;
  packages: PackageFiles[];
}

export interface WorkspaceRepositories {
  repositories: WorkspaceRepository[];
  /** The packages that are in no git repository. */
  withoutRepository: PackageFiles[];
}

function skipBuildOutput(folder: string, packages: PackageFiles[]): PackageFiles[] {
  if (!isFolder(join(folder, 'src'))) return packages;
  return packages.filter((files) => !OUTPUT_FOLDERS.some((name) => isInside(join(folder, name), files.folder)));
}

export function groupByRepository(packages: PackageFiles[]): WorkspaceRepositories {
  const findRoot = makeUpwardSearch('.git');
  const result: WorkspaceRepositories = { repositories: [], withoutRepository: [] };
  for (const [root, members] of groupBy(packages, ({ folder }) => findRoot(realPath(folder)))) {
    if (root === undefined) {
      result.withoutRepository = members;
      continue;
    }
    // A repository that is linked into the workspace is named by the link, as its packages are.
    const rootByLink = findRoot(members[0]?.folder ?? root);
    const path = displayPath(rootByLink !== undefined && realPath(rootByLink) === root ? rootByLink : root);
    result.repositories.push({ path, packages: members });
  }
  return result;
}

/** The .git of a clone is a folder, and that of a submodule is a file. */
function isCloneInSrc(folder: string, { path }: WorkspaceRepository): boolean {
  return isInside(join(folder, 'src'), path) && isFolder(join(path, '.git'));
}

/**
 * Sorts the packages that were found in `folder` by their repositories, if that folder is a workspace. A workspace can be
 * in a repository itself. If that one has packages too, only a clone in src/ shows that it is a workspace.
 */
export function findWorkspaceRepositories(folder: string, found: PackageFiles[]): WorkspaceRepositories | undefined {
  const workspace = groupByRepository(skipBuildOutput(folder, found));
  const ownRoot = makeUpwardSearch('.git')(realPath(folder));
  const others = workspace.repositories.filter(({ path }) => realPath(path) !== ownRoot);
  if (others.length === 0) return undefined;
  const hasOwnPackages = others.length < workspace.repositories.length;
  return !hasOwnPackages || others.some((other) => isCloneInSrc(folder, other)) ? workspace : undefined;
}
