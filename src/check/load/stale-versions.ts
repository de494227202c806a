/** Reads the other files of a package that hold its version, for `check`. */
import { posix } from 'node:path';
import { readBase, type Base } from '../../git/base';
import { findRepositoryRoot } from '../../git/checkout';
import { findNearestFolder, makeUpwardSearch, pathFrom, realPath } from '../../host/paths';
import { decodeFile } from '../../host/read';
import { getOrCreate, groupBy } from '../../text/collections';
import type { Decoded } from '../../text/encoding';
import { tryOrError, unlessError } from '../../text/errors';
import { lineAt } from '../../text/strings';
import { formatsThatBuild } from '../../version-files/build-files';
import type { DeclaredVersion } from '../../version-files/format';
import { belongsTo, configuredFiles } from '../../version-files/load/configured-files';
import { staleAtPattern, staleInBuildFile } from '../../version-files/stale';
import type { StaleVersion } from '../facts';
import type { CheckedPackage } from './findings';

type Read = (path: string) => Decoded | undefined;

/** By package. A configured file that several share goes with the first. One that cannot be read has no findings. */
export function findStaleVersions(
  packages: CheckedPackage[],
  read: Read,
): Map<CheckedPackage['files'], StaleVersion[]> {
  const stale: ReturnType<typeof findStaleVersions> = new Map();
  const look = ({ files }: CheckedPackage, path: string, find: (text: string) => DeclaredVersion[]): void =>
    void tryOrError(() => {
      const text = read(path)?.text ?? '';
      for (const { start, value } of find(text))
        getOrCreate(stale, files, () => []).push({ path, line: lineAt(text, start), value });
    });

  for (const own of packages) {
    const manifest = unlessError(own.manifest)?.manifest;
    if (!manifest) continue;
    for (const format of formatsThatBuild(manifest, own.files.fileNames))
      look(own, posix.join(own.files.folder, format.fileName), (text) => staleInBuildFile(format, text, manifest));
  }
  const configured = packages.filter(({ config, manifest }) => config?.release.versionFiles && unlessError(manifest));
  for (const members of groupBy(configured, ({ config }) => config?.file).values()) {
    for (const file of members[0]?.config ? configuredFiles(members[0].config) : []) {
      const owners = members.filter(({ files }) => belongsTo(file, files.folder));
      const versions = owners.flatMap(({ manifest }) => unlessError(manifest)?.manifest.version ?? []);
      if (owners[0]) look(owners[0], file.path, (text) => staleAtPattern(text, file.pattern, versions));
    }
  }
  return stale;
}

/** Makes a reader of files as they were at the revision that `--since` names. `read` reads them as they are. */
export function makeReaderAtBase(ref: string, read: Read): Read {
  const nearest = makeUpwardSearch('.git');
  const bases = new Map<string | undefined, { root: string; base: Base }>();
  return (path) => {
    const folder = realPath(findNearestFolder(path));
    const { root, base } = getOrCreate(bases, nearest(folder), () => {
      const root = findRepositoryRoot(folder);
      return { root, base: readBase(root, ref) };
    });
    const now = pathFrom(root, realPath(path));
    if (!base.changed.has(now)) return read(path);
    const then = base.renamedFrom.get(now) ?? now;
    const bytes = base.read([then]).get(then);
    return bytes && decodeFile(path, bytes);
  };
}
