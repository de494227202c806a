/** Finds and reads the packages that `generate`, `add`, `tag` and `release` work on. */
import { posix } from 'node:path';
import type { Layout } from '../changelog/layout';
import { requireOwnFile } from '../host/changes';
import { displayPath, makeUpwardSearch, realPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { CHANGELOG_NAME, MANIFEST_NAME } from '../manifest/file-names';
import type { Manifest } from '../manifest/model';
import type { ManifestSource } from '../manifest/parse';
import type { Decoded } from '../text/encoding';
import { InputError, RunError, throwIfError, tryOrError, tryOrUndefined, UserError } from '../text/errors';
import { findEnclosingPackage, findPackagesIn, findWorkspace, type PackageFiles } from './find-packages';
import { loadPackage, type ChangelogFile, type ManifestFile } from './package';

/** A package whose package.xml and changelog could be read, and may be rewritten. */
export interface EditablePackage extends VersionedPackage {
  files: PackageFiles;
  source: ManifestSource;
  manifestFile: Decoded;
  changelogFile: Decoded | undefined;
}

function throwError(error: UserError): never {
  throw error;
}

/** The package that the working directory is in, or else all packages of its repository. */
function findPackagesAroundWorkingDirectory(onError: (error: UserError) => void): PackageFiles[] {
  const enclosing = findEnclosingPackage('.', onError);
  if (enclosing) return [enclosing];
  const root = makeUpwardSearch('.git')('.');
  return root === undefined ? [] : findPackagesIn(root, onError);
}

/** The packages that `path` stands for. If that is the working directory and it has no package.xml, those around it. */
export function findPackagesAround(path: string, onError: (error: UserError) => void = throwError): PackageFiles[] {
  if (path === '-') throw new RunError('this command cannot read standard input. Name a package or a folder.');
  const found = tryOrError(() => findWorkspace(path, onError).packages);
  if (!(found instanceof UserError) && found.every(({ manifest }) => manifest)) return found;
  const around = path === '.' ? findPackagesAroundWorkingDirectory(onError) : [];
  return around.length > 0 ? around : throwIfError(found);
}

/** Leaves out the packages of submodules and other repositories inside `root`, which have releases of their own. */
export function skipOtherRepositories(
  packages: PackageFiles[],
  root: string | undefined,
  reporter: Reporter,
): PackageFiles[] {
  const findNearestRepository = makeUpwardSearch('.git');
  if (root !== undefined && findNearestRepository(root) !== root)
    throw new RunError(
      'this work tree has no .git, which rep132 needs to tell its packages from those of other repositories. Add a file .git with the line "gitdir: PATH", where PATH is what "git rev-parse --absolute-git-dir" prints.',
      { file: displayPath(root) },
    );
  return packages.filter(({ folder }) => {
    const isInRoot = root === undefined || findNearestRepository(realPath(folder)) === root;
    if (!isInRoot) reporter.note(`Skipped ${folder}, because it belongs to a submodule or another repository.`);
    return isInRoot;
  });
}

/** The path of the package's changelog, or the one that a new changelog would get. */
function findChangelogPath(files: PackageFiles): string {
  return files.changelog ?? posix.join(files.folder, CHANGELOG_NAME);
}

export function makeEditablePackage(
  files: PackageFiles,
  source: ManifestFile,
  changelog: ChangelogFile | undefined,
): EditablePackage {
  return {
    files,
    source,
    manifest: source.manifest,
    manifestPath: source.path,
    manifestFile: source.decoded,
    changelogPath: findChangelogPath(files),
    changelogFile: changelog?.decoded,
    layout: changelog?.layout,
  };
}

export function loadEditable(files: PackageFiles): EditablePackage {
  const pkg = loadPackage(files);
  const source = throwIfError(pkg.manifest);
  if (!source)
    throw new RunError(`there is no ${MANIFEST_NAME} here. Run this in a ROS package or repository.`, {
      file: files.folder,
    });
  if (files.misnamed?.toLowerCase() === CHANGELOG_NAME.toLowerCase()) {
    throw new InputError(
      `bloom reads only a file named ${CHANGELOG_NAME}, with exactly these capital letters. Rename this file first.`,
      {
        file: posix.join(files.folder, files.misnamed),
      },
    );
  }
  for (const path of [source.path, findChangelogPath(files)]) requireOwnFile(path);
  return makeEditablePackage(files, source, throwIfError(pkg.readChangelog()));
}

export function requireAnyPackage<T>(packages: T[], root: string): T[] {
  if (packages.length > 0) return packages;
  throw new RunError(
    'all packages here belong to submodules or other repositories. Run the command inside one of those.',
    {
      file: displayPath(root),
    },
  );
}

/** Adds the packages that link to the same changelog as one of `packages`. They share its markers, so they are drafted together. */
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

/** Adds the other packages of the repository, as far as they can be read. */
export function addOtherPackages(packages: EditablePackage[], siblings: { files: PackageFiles }[]): EditablePackage[] {
  const rest = packagesOtherThan(packages, siblings);
  return [...packages, ...rest.flatMap(({ files }) => tryOrUndefined(() => loadEditable(files)) ?? [])];
}

/** What it takes to choose a package's next version. */
export interface VersionedPackage {
  /** No release of the repository holds it. That is looked up only where versions differ. */
  isNew?: boolean;
  manifest: Manifest;
  layout: Layout | undefined;
  /** The paths, for messages. */
  manifestPath: string;
  changelogPath: string;
}
