/** The one place where the files of a package are read and parsed, now or at an earlier revision. */
import { parseLayout, type Layout } from '../changelog/layout';
import { readFile } from '../host/read';
import { parseManifestSource, type ManifestSource } from '../manifest/parse';
import type { Decoded } from '../text/encoding';
import { inFile, tryOrError, type UserError } from '../text/errors';
import type { PackageFiles } from './find-packages';

export interface ManifestFile extends ManifestSource {
  path: string;
  decoded: Decoded;
}

export interface ChangelogFile {
  path: string;
  decoded: Decoded;
  layout: Layout;
}

/** Each file is `undefined` if it is missing, and an error if it cannot be read. */
export interface Package {
  files: PackageFiles;
  manifest: ManifestFile | UserError | undefined;
  /** It is read at each call, so that a large workspace is never all in memory. */
  readChangelog(): ChangelogFile | UserError | undefined;
}

export function parseChangelogFile(path: string, decoded: Decoded): ChangelogFile {
  return { path, decoded, layout: parseLayout(decoded.text) };
}

function parseManifestFile(path: string, decoded: Decoded): ManifestFile {
  return { ...parseManifestSource(decoded.text), path, decoded };
}

export function loadPackage(files: PackageFiles, read: (path: string) => Decoded = readFile): Package {
  const load = <T>(
    path: string | undefined,
    parse: (path: string, decoded: Decoded) => T,
  ): T | UserError | undefined =>
    path === undefined ? undefined : tryOrError(() => inFile(path, () => parse(path, read(path))));
  return {
    files,
    manifest: load(files.manifest, parseManifestFile),
    readChangelog: () => load(files.changelog, parseChangelogFile),
  };
}
