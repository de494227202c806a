/** Finds each package as it was at the revision that `--since` names. */
import { dirname } from 'node:path';
import { readBase, type Base } from '../git/base';
import { resolveCommit } from '../git/commits';
import { findRepositoryRoot } from '../git/location';
import { makeUpwardSearch, pathFrom, realPath } from '../host/paths';
import { decodeFile, readFile, STDIN } from '../host/read';
import { CHANGELOG_NAME, isManifestPath, MANIFEST_NAME } from '../manifest/file-names';
import { groupBy } from '../text/collections';
import type { Decoded } from '../text/encoding';
import { RunError, unlessError } from '../text/errors';
import { foldersAbove, lastPathPart, parentFolder, pathInFolder } from '../text/folders';
import type { PackageFiles } from './find-packages';
import { loadPackage, type Package } from './package';

export interface PackageAtBase {
  /** With the paths that it had then, from the root. */
  before: Package;
  changelogChanged: boolean;
  /** A file other than the changelog changed. */
  othersChanged: boolean;
}

/** The manifests of that revision, by folder. */
function loadManifestsByFolder(base: Base): Map<string, Package['manifest']> {
  return new Map(
    [...base.read([...base.files].filter(isManifestPath))].map(([path, bytes]) => {
      const files = { folder: parentFolder(path), manifest: path, changelog: undefined };
      return [files.folder, loadPackage(files, () => decodeFile(path, bytes)).manifest];
    }),
  );
}

function loadFromRepository(
  root: string,
  ref: string,
  packages: Map<PackageFiles, string | undefined>,
): [PackageFiles, PackageAtBase][] {
  const base = readBase(root, ref);
  const manifests = loadManifestsByFolder(base);
  const moved = [...manifests].filter(([folder]) => base.changed.has(pathInFolder(folder, MANIFEST_NAME)));
  const movedByName = new Map(moved.map(([folder, source]) => [unlessError(source)?.manifest.name, folder]));
  const changedFolders = new Set(
    [...base.changed].filter((path) => lastPathPart(path) !== CHANGELOG_NAME).flatMap(foldersAbove),
  );

  const found = [...packages].map(([files, name]) => {
    const folder = pathFrom(root, realPath(files.folder));
    const path = pathInFolder(folder, lastPathPart(files.changelog ?? CHANGELOG_NAME));
    const renamed = base.renamedFrom.get(pathInFolder(folder, MANIFEST_NAME));
    const byName = name === undefined ? undefined : movedByName.get(name);
    const byRename = renamed === undefined ? undefined : parentFolder(renamed);
    const oldFolder = manifests.has(folder) ? folder : (byName ?? byRename ?? folder);
    const beside = pathInFolder(oldFolder, lastPathPart(path));
    const oldPath = base.files.has(beside) ? beside : (base.renamedFrom.get(path) ?? path);
    return { files, folder, path, oldFolder, oldPath };
  });
  const blobs = base.read(found.map(({ oldPath }) => oldPath));
  return found.map(({ files, folder, path, oldFolder, oldPath }) => {
    const bytes = blobs.get(oldPath);
    // For a link, git stores only the path that it points to, so the text behind an unchanged link counts as unchanged.
    const linked = base.links.has(path) && !base.changed.has(path);
    const old = { folder: oldFolder, manifest: undefined, changelog: linked || bytes ? oldPath : undefined };
    const read = (): Decoded => (linked || !bytes ? readFile(files.changelog ?? '') : decodeFile(oldPath, bytes));
    return [
      files,
      {
        before: { ...loadPackage(old, read), manifest: manifests.get(oldFolder) },
        changelogChanged: base.changed.has(path),
        othersChanged: changedFolders.has(folder),
      },
    ];
  });
}

export interface PackagesAtBase {
  history: Map<PackageFiles, PackageAtBase>;
  /** The packages of submodules that lack the revision. Their changes are another repository's, so they are not checked. */
  foreign: Set<PackageFiles>;
}

/** `packages` has the name of each package, so that a package which was moved since then is found too. */
export function loadPackagesAtBase(ref: string, packages: Map<PackageFiles, string | undefined>): PackagesAtBase {
  if ([...packages.keys()].some(({ changelog }) => changelog === STDIN)) {
    throw new RunError('--since needs files in a git repository, so it cannot read standard input. Name a path.');
  }
  const findNearestRepository = makeUpwardSearch('.git');
  const { history, foreign }: PackagesAtBase = { history: new Map(), foreign: new Set() };
  for (const [folder, members] of groupBy(
    packages,
    ([files]) => findNearestRepository(realPath(files.folder)) ?? files.folder,
  )) {
    const root = findRepositoryRoot(folder);
    const outer = root === findNearestRepository('.') ? undefined : findNearestRepository(dirname(root));
    if (outer !== undefined && !resolveCommit(root, ref) && resolveCommit(outer, ref))
      for (const [files] of members) foreign.add(files);
    else for (const [files, earlier] of loadFromRepository(root, ref, new Map(members))) history.set(files, earlier);
  }
  return { history, foreign };
}
