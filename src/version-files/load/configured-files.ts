/** Finds the files that the config names under `release.versionFiles`, and the packages that they belong to. */
import { dirname, isAbsolute, join } from 'node:path';
import { absolute, displayPath, makeUpwardSearch } from '../../host/paths';
import { MANIFEST_NAME } from '../../manifest/file-names';
import type { VersionFilesConfig } from '../pattern';

export interface ConfiguredFile {
  /** From the working directory. */
  path: string;
  pattern: string;
  configPath: string;
  /** The absolute folder of the package that contains the file, or `undefined` if it is outside all packages. */
  packageFolder: string | undefined;
}

export function findConfiguredFiles({ file: configPath = '.', release }: VersionFilesConfig): ConfiguredFile[] {
  const findPackageFolder = makeUpwardSearch(MANIFEST_NAME);
  return (release.versionFiles ?? []).map(({ path: given, pattern }) => {
    const path = displayPath(isAbsolute(given) ? given : join(dirname(configPath), given));
    return { path, pattern, configPath, packageFolder: findPackageFolder(dirname(path)) };
  });
}

/** A file that is outside all packages belongs to every package that uses the config. */
export function belongsTo({ packageFolder }: ConfiguredFile, folder: string): boolean {
  return packageFolder === undefined || packageFolder === absolute(folder);
}
