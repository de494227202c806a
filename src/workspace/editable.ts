/** Finds and reads the packages that `generate`, `add`, `tag` and `release` work on. */
import { posix } from 'node:path';
import type { Layout } from '../changelog/layout';
import { requireOwnFile } from '../host/changes';
import { displayPath, isInside, makeUpwardSearch, realPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { CHANGELOG_NAME, MANIFEST_NAME } from '../manifest/file-names';
import type { Manifest } from '../manifest/model';
import type { ManifestSource } from '../manifest/parse';
import type { Decoded } from '../text/encoding';
import { InputError, RunError, throwIfError, tryOrError, tryOrUndefined, UserError } from '../text/errors';
import { findPackagesIn, findWorkspace, type PackageFiles } from './find-packages';
import { loadPackage } from './package';

export interface EditablePackage extends VersionedPackage {
  files: PackageFiles;
  source: ManifestSource;
  manifestFile: Decoded;
  changelogFile: Decoded | undefined;
}

function refuse(error: UserError): never {
  throw error;
}

/** The packages at `path` or, from a folder that has none, the package around it or else all of the repository. */
export function findPackagesAround(path: string): PackageFiles[] {
  if (path === '-') throw new RunError('this command edits files, so it cannot take standard input. Name a path.');
  const found = tryOrError(() => findWorkspace(path, refuse).packages);
  if (!(found instanceof UserError) && found.every(({ manifest }) => manifest)) return found;
  const root = makeUpwardSearch('.git')(path);
  const around = path === '.' ? makeUpwardSearch(MANIFEST_NAME)(path) : undefined;
  if (around !== undefined && (root === undefined || isInside(root, around))) return findPackagesIn(around, refuse);
  const all = path === '.' && root !== undefined ? findPackagesIn(root, refuse) : [];
  if (all.length > 0) return all;
  return found instanceof UserError ? refuse(found) : found;
}

/** Leaves out the packages of submodules and other repositories inside `root`, which have releases of their own. */
export function skipOtherRepositories(
  packages: PackageFiles[],
  root: string | undefined,
  reporter: Reporter,
): PackageFiles[] {
  const nearest = makeUpwardSearch('.git');
  return packages.filter(({ folder }) => {
    const own = root === undefined || nearest(realPath(folder)) === root;
    if (!own) reporter.note(`${folder}: skipped, since it belongs to a submodule or another repository.`);
    return own;
  });
}

export function loadEditable(files: PackageFiles): EditablePackage {
  const own = loadPackage(files);
  const source = throwIfError(own.manifest);
  if (!source)
    throw new RunError(`there is no ${MANIFEST_NAME} here. Run this in a ROS package or repository.`, {
      file: files.folder,
    });
  if (files.misnamed?.toLowerCase() === CHANGELOG_NAME.toLowerCase()) {
    throw new InputError(`bloom reads only ${CHANGELOG_NAME}, in exactly these letters. Rename this file first.`, {
      file: posix.join(files.folder, files.misnamed),
    });
  }
  const changelogPath = files.changelog ?? posix.join(files.folder, CHANGELOG_NAME);
  for (const path of [source.path, changelogPath]) requireOwnFile(path);
  const changelog = throwIfError(own.readChangelog());
  return {
    files,
    source,
    manifest: source.manifest,
    manifestPath: source.path,
    manifestFile: source.decoded,
    changelogPath,
    changelogFile: changelog?.decoded,
    layout: changelog?.layout,
  };
}

export function requireAnyPackage<T>(packages: T[], root: string): T[] {
  if (packages.length > 0) return packages;
  throw new RunError('this repository has no package of its own. Run the command inside the one that has.', {
    file: displayPath(root),
  });
}

/** `packages`, and those others of the repository that link to one of their changelogs. One marker speaks for them all. */
export function addPackagesSharingChangelog(packages: EditablePackage[], siblings: PackageFiles[]): EditablePackage[] {
  const changelogs = new Set(packages.map(({ changelogPath }) => realPath(changelogPath)));
  const folders = new Set(packages.map(({ files }) => realPath(files.folder)));
  const sharers = siblings.filter(
    ({ folder, changelog }) =>
      changelog !== undefined && !folders.has(realPath(folder)) && changelogs.has(realPath(changelog)),
  );
  return [...packages, ...sharers.map(loadEditable)];
}

export function packagesOtherThan<T extends { files: PackageFiles }>(packages: EditablePackage[], siblings: T[]): T[] {
  const folders = new Set(packages.map(({ files }) => realPath(files.folder)));
  return siblings.filter(({ files }) => !folders.has(realPath(files.folder)));
}

/** `packages`, and then the other ones of their repository that can be read. */
export function addOtherPackages(packages: EditablePackage[], siblings: { files: PackageFiles }[]): EditablePackage[] {
  const rest = packagesOtherThan(packages, siblings);
  return [...packages, ...rest.flatMap(({ files }) => tryOrUndefined(() => loadEditable(files)) ?? [])];
}

export interface VersionedPackage {
  manifest: Manifest;
  layout: Layout | undefined;
  /** The paths, for messages. */
  manifestPath: string;
  changelogPath: string;
}
