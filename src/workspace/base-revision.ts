/** Finds each package as it was at the revision that `--since` names. */
import { dirname } from 'node:path';
import { readBase, type Base } from '../host/base';
import { commitOf, repositoryRoot } from '../host/git';
import { pathFrom, realPath, upwardSearch } from '../host/paths';
import { decodeFile, readFile, STDIN } from '../host/read';
import { type PackageFiles } from '../host/find-packages';
import { CHANGELOG_NAME, isManifestPath, MANIFEST_NAME } from '../manifest/file-names';
import { readManifest, type ManifestSource } from '../manifest/parse';
import { groupBy } from '../text/collections';
import type { Decoded } from '../text/encoding';
import { inFile, orRefusal, readable, RunError, type UserError } from '../text/errors';
import { foldersAbove, nameOf, parentOf, within } from '../text/folders';

/** A package's files, read or refused. */
export interface PackageTexts {
  manifest: ManifestSource | UserError | undefined;
  changelog: Decoded | UserError | undefined;
}

export interface PackageAtBase {
  /** Read on demand, so that a large workspace is never all in memory as text. */
  changelog: () => PackageTexts['changelog'];
  manifest: PackageTexts['manifest'];
  changelogChanged: boolean;
  /** A file other than the changelog changed. */
  othersChanged: boolean;
}

function manifestsOf(base: Base): Map<string, PackageTexts['manifest']> {
  const blobs = base.read([...base.files].filter(isManifestPath));
  return new Map(
    [...blobs].map(([path, bytes]) => [
      parentOf(path),
      orRefusal(() => inFile(path, () => readManifest(decodeFile(path, bytes).text))),
    ]),
  );
}

function inRepository(
  root: string,
  ref: string,
  packages: Map<PackageFiles, string | undefined>,
): [PackageFiles, PackageAtBase][] {
  const base = readBase(root, ref);
  const manifests = manifestsOf(base);
  const moved = [...manifests].filter(([folder]) => base.changed.has(within(folder, MANIFEST_NAME)));
  const movedByName = new Map(moved.map(([folder, source]) => [readable(source)?.manifest.name, folder]));
  const touched = new Set([...base.changed].filter((path) => nameOf(path) !== CHANGELOG_NAME).flatMap(foldersAbove));

  const found = [...packages].map(([files, name]) => {
    const folder = pathFrom(root, realPath(files.folder));
    const path = within(folder, nameOf(files.changelog ?? CHANGELOG_NAME));
    const renamed = base.renamedFrom.get(within(folder, MANIFEST_NAME));
    const byName = name === undefined ? undefined : movedByName.get(name);
    const oldFolder = manifests.has(folder) ? folder : (byName ?? (renamed === undefined ? folder : parentOf(renamed)));
    const beside = within(oldFolder, nameOf(path));
    const oldPath = base.files.has(beside) ? beside : (base.renamedFrom.get(path) ?? path);
    return { files, folder, path, oldFolder, oldPath };
  });
  const blobs = base.read(found.map(({ oldPath }) => oldPath));
  return found.map(({ files, folder, path, oldFolder, oldPath }) => {
    const bytes = blobs.get(oldPath);
    const changelog = (): PackageTexts['changelog'] => {
      // git holds only the name that a link points to, so the text behind it counts as unchanged.
      if (base.links.has(path) && !base.changed.has(path)) return orRefusal(() => readFile(files.changelog ?? ''));
      return bytes && orRefusal(() => decodeFile(oldPath, bytes));
    };
    return [
      files,
      {
        changelog,
        manifest: manifests.get(oldFolder),
        changelogChanged: base.changed.has(path),
        othersChanged: touched.has(folder),
      },
    ];
  });
}

export interface Comparison {
  history: Map<PackageFiles, PackageAtBase>;
  /** The packages of submodules. They lack the revision of the repository around them, and are not its doing. */
  foreign: Set<PackageFiles>;
}

/** `packages` gives the name of each, by which one that was moved is found. */
export function readAtBase(ref: string, packages: Map<PackageFiles, string | undefined>): Comparison {
  if ([...packages.keys()].some(({ changelog }) => changelog === STDIN)) {
    throw new RunError('--since compares files in a repository, not standard input. Name a path.');
  }
  const nearest = upwardSearch('.git');
  const { history, foreign }: Comparison = { history: new Map(), foreign: new Set() };
  for (const [folder, members] of groupBy(packages, ([files]) => nearest(realPath(files.folder)) ?? files.folder)) {
    const root = repositoryRoot(folder);
    const outer = root === nearest('.') ? undefined : nearest(dirname(root));
    if (outer !== undefined && !commitOf(root, ref) && commitOf(outer, ref))
      for (const [files] of members) foreign.add(files);
    else for (const [files, earlier] of inRepository(root, ref, new Map(members))) history.set(files, earlier);
  }
  return { history, foreign };
}
