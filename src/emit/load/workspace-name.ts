import { basename, dirname } from 'node:path';
import { absolute, makeUpwardSearch } from '../../host/paths';
import type { PackageFiles } from '../../workspace/find-packages';

/**
 * The name for the title of notes on all packages in a folder. `src` says nothing, so it gives way to the name of the
 * one repository that the packages are in, or else to that of the workspace around it.
 */
export function findWorkspaceName(path: string, packages: PackageFiles[]): string {
  const folder = absolute(path);
  if (basename(folder) !== 'src') return basename(folder);
  const findRepository = makeUpwardSearch('.git');
  const [repository, ...others] = new Set(packages.map((files) => findRepository(files.folder)));
  const isOneRepository = repository !== undefined && repository !== folder && others.length === 0;
  return basename(isOneRepository ? repository : dirname(folder));
}
