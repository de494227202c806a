/** Reads the other files of a package that hold its version, for `check`. */
import { posix } from 'node:path';
import { readBase, type Base } from '../../git/base';
import { findRepositoryRoot } from '../../git/location';
import { findNearestFolder, makeUpwardSearch, pathFrom, realPath } from '../../host/paths';
import { decodeFile } from '../../host/read';
import { getOrCreate, groupBy } from '../../text/collections';
import type { Decoded } from '../../text/encoding';
import { tryOrError, unlessError } from '../../text/errors';
import { lineAt } from '../../text/strings';
import { formatsThatBuild } from '../../version-files/build-files';
import type { DeclaredVersion } from '../../version-files/format';
import { belongsTo, findConfiguredFiles } from '../../version-files/load/configured-files';
import { findStaleAtPattern, findStaleInBuildFile } from '../../version-files/stale';
import type { StaleVersion } from '../facts';
import type { CheckedPackage } from './findings';

type Read = (path: string) => Decoded | undefined;

/** A file that may hold a copy of a package's version. */
interface VersionFile {
  pkg: CheckedPackage;
  path: string;
  /** Returns the versions in the file's text that differ from package.xml. */
  staleIn: (text: string) => DeclaredVersion[];
}

/** The files that build a package, such as CMakeLists.txt and setup.py. */
function buildFiles(pkg: CheckedPackage): VersionFile[] {
  const manifest = unlessError(pkg.manifest)?.manifest;
  if (!manifest) return [];
  return formatsThatBuild(manifest, pkg.files.fileNames).map((format) => ({
    pkg,
    path: posix.join(pkg.files.folder, format.fileName),
    staleIn: (text) => findStaleInBuildFile(format, text, manifest),
  }));
}

/** The files that `release.versionFiles` names. A file that several packages share is given to the first of them. */
function listFilesFromConfig(packages: CheckedPackage[]): VersionFile[] {
  const configured = packages.filter(({ config, manifest }) => config?.release.versionFiles && unlessError(manifest));
  const versionFiles: VersionFile[] = [];
  for (const members of groupBy(configured, ({ config }) => config?.file).values()) {
    const config = members[0]?.config;
    if (!config) continue;
    for (const file of findConfiguredFiles(config)) {
      const owners = members.filter(({ files }) => belongsTo(file, files.folder));
      const [pkg] = owners;
      if (!pkg) continue;
      const versions = owners.flatMap(({ manifest }) => unlessError(manifest)?.manifest.version ?? []);
      versionFiles.push({ pkg, path: file.path, staleIn: (text) => findStaleAtPattern(text, file.pattern, versions) });
    }
  }
  return versionFiles;
}

/** Finds, for each package, the copies of its version that differ from package.xml. Unreadable files are skipped. */
export function findStaleVersions(
  packages: CheckedPackage[],
  read: Read,
): Map<CheckedPackage['files'], StaleVersion[]> {
  const stale = new Map<CheckedPackage['files'], StaleVersion[]>();
  for (const { pkg, path, staleIn } of [...packages.flatMap(buildFiles), ...listFilesFromConfig(packages)]) {
    tryOrError(() => {
      const text = read(path)?.text ?? '';
      for (const { start, value } of staleIn(text))
        getOrCreate(stale, pkg.files, () => []).push({ path, line: lineAt(text, start), value });
    });
  }
  return stale;
}

/** Makes a function that reads a file as it was at `ref`. Files that have not changed since are read with `read`. */
export function makeReaderAtBase(ref: string, read: Read): Read {
  const findGitRoot = makeUpwardSearch('.git');
  const bases = new Map<string | undefined, { root: string; base: Base }>();
  return (path) => {
    const folder = realPath(findNearestFolder(path));
    const { root, base } = getOrCreate(bases, findGitRoot(folder), () => {
      const root = findRepositoryRoot(folder);
      return { root, base: readBase(root, ref) };
    });
    const currentPath = pathFrom(root, realPath(path));
    if (!base.changed.has(currentPath)) return read(path);
    const pathAtBase = base.renamedFrom.get(currentPath) ?? currentPath;
    const bytes = base.read([pathAtBase]).get(pathAtBase);
    return bytes && decodeFile(path, bytes);
  };
}
