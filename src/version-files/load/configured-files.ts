import { dirname, isAbsolute, join } from 'node:path';
import { absolute, displayPath, makeUpwardSearch } from '../../host/paths';
import { MANIFEST_NAME } from '../../manifest/file-names';
import type { VersionFilesConfig } from '../pattern';

/** An entry of `release.versionFiles`. */
export interface ConfiguredFile {
  path: string;
  pattern: string;
  /** The absolute folder of the package that it lies in. A file outside them all belongs to each that has the config. */
  home: string | undefined;
}

export function configuredFiles({ file = '.', release }: VersionFilesConfig): ConfiguredFile[] {
  const nearest = makeUpwardSearch(MANIFEST_NAME);
  return (release.versionFiles ?? []).map(({ path: given, pattern }) => {
    const path = displayPath(isAbsolute(given) ? given : join(dirname(file), given));
    return { path, pattern, home: nearest(dirname(path)) };
  });
}

export function belongsTo({ home }: ConfiguredFile, folder: string): boolean {
  return home === undefined || home === absolute(folder);
}
