/**
 * Cargo.toml: `version` in `[package]`, or in the workspace that the crate inherits it from. When the version of a
 * crate moves, the `path` dependencies on it and its entries in Cargo.lock move too. If not, cargo refuses to build.
 */
import { MANIFEST_NAME } from '../manifest/file-names';
import { applyEdits, type Edit } from '../text/edit';
import { tryOrUndefined } from '../text/errors';
import { foldersAbove, parentFolder, pathInFolder } from '../text/folders';
import {
  isOldVersion,
  replaceVersions,
  type BuildFileFormat,
  type DeclaredVersion,
  type RepositoryFiles,
  type VersionCheck,
  type VersionMove,
} from './format';
import { findVersionInTable, parseToml, type Toml, type TomlValue } from './parse-toml';

const CARGO_TOML = 'Cargo.toml';
const CARGO_LOCK = 'Cargo.lock';

/** One Cargo.toml. It can describe a crate, a workspace, or both. */
interface CargoFile {
  path: string;
  name?: string;
  version?: string;
  /** True if it has `version.workspace = true`. */
  inheritsVersion: boolean;
  isWorkspace: boolean;
  /** The version that the members of this workspace can inherit. */
  workspaceVersion?: string;
}

/** Every Cargo.toml of a repository, by its folder. */
type CargoFiles = Map<string, CargoFile>;

interface MovedCrate {
  name: string;
  oldVersion: string;
}

function parseCargoFile(path: string, text: string): CargoFile {
  const toml = parseToml(text);
  return {
    path,
    name: toml.at('package', 'name')?.value,
    version: toml.at('package', 'version')?.value,
    inheritsVersion: toml.at('package', 'version', 'workspace')?.value === 'true',
    isWorkspace: toml.values.some((value) => value.path[0] === 'workspace'),
    workspaceVersion: toml.at('workspace', 'package', 'version')?.value,
  };
}

/** Skips a Cargo.toml that is not valid TOML, such as a template. */
function readCargoFiles(files: RepositoryFiles, method: 'read' | 'readOriginal'): CargoFiles {
  const byFolder: CargoFiles = new Map();
  for (const path of files.listNamed(CARGO_TOML)) {
    const file = tryOrUndefined(() => files[method](path, (text) => parseCargoFile(path, text)));
    if (file) byFolder.set(parentFolder(path), file);
  }
  return byFolder;
}

/** The nearest workspace, in the crate's folder or above it. */
function findWorkspace(crate: CargoFile, cargoFiles: CargoFiles): CargoFile | undefined {
  return foldersAbove(crate.path)
    .map((folder) => cargoFiles.get(folder))
    .find((file) => file?.isWorkspace);
}

function crateVersion(crate: CargoFile, cargoFiles: CargoFiles): string | undefined {
  return crate.inheritsVersion ? findWorkspace(crate, cargoFiles)?.workspaceVersion : crate.version;
}

function findWorkspaceVersion(text: string): DeclaredVersion[] {
  return findVersionInTable(parseToml(text), 'workspace.package');
}

/** The folders of the ROS packages whose crates inherit their version from `workspace`. */
function findInheritingPackages(files: RepositoryFiles, cargoFiles: CargoFiles, workspace: CargoFile): string[] {
  return [...cargoFiles]
    .filter(([, crate]) => crate.inheritsVersion && findWorkspace(crate, cargoFiles) === workspace)
    .map(([folder]) => folder)
    .filter((folder) => files.isTracked(pathInFolder(folder, MANIFEST_NAME)));
}

/**
 * Moves the version of a workspace if all packages that inherit it are released, and it is the old version of one of
 * them. Returns a check for each workspace that keeps its version though a released package inherits it.
 */
function bumpWorkspaces(
  files: RepositoryFiles,
  cargoFiles: CargoFiles,
  moves: Map<string, VersionMove>,
  version: string,
): VersionCheck[] {
  const checks: VersionCheck[] = [];
  for (const workspace of cargoFiles.values()) {
    const { path, workspaceVersion } = workspace;
    if (workspaceVersion === undefined) continue;
    const inheriting = findInheritingPackages(files, cargoFiles, workspace);
    const released = inheriting.flatMap((folder) => moves.get(folder) ?? []);
    if (released.length === 0) continue;
    if (released.length === inheriting.length && released.some((move) => isOldVersion(workspaceVersion, move))) {
      files.update(path, (text) => replaceVersions(text, findWorkspaceVersion(text), version));
    } else {
      const reason =
        'since the packages that inherit it are not all released from it. Set it by hand if it should move.';
      checks.push({ path, findVersions: findWorkspaceVersion, reason });
    }
  }
  return checks;
}

function findMovedCrates(before: CargoFiles, after: CargoFiles): MovedCrate[] {
  return [...before].flatMap(([folder, crate]) => {
    const oldVersion = crateVersion(crate, before);
    const newVersion = crateVersion(after.get(folder) ?? crate, after);
    if (crate.name === undefined || oldVersion === undefined || oldVersion === newVersion) return [];
    return [{ name: crate.name, oldVersion }];
  });
}

/** A dependency that has both a `path` and a `version`. */
interface PathDependency {
  crateName: string;
  requirement: TomlValue;
}

function findPathDependencies(toml: Toml): PathDependency[] {
  return toml.values.flatMap((requirement) => {
    const entry = requirement.path.slice(0, -1);
    const isDependency = String(entry.at(-2)).endsWith('dependencies');
    if (requirement.path.at(-1) !== 'version' || !isDependency || !toml.at(...entry, 'path')) return [];
    // With `package`, the key of the entry is only a local name for the crate.
    const crateName = toml.at(...entry, 'package')?.value ?? String(entry.at(-1));
    return [{ crateName, requirement }];
  });
}

/** A short requirement stays short: `0.4` becomes `0.5`. */
function bumpPathDependencies(text: string, moved: MovedCrate[], version: string): string {
  const edits = findPathDependencies(parseToml(text)).flatMap(({ crateName, requirement }): Edit[] => {
    const { start, value } = requirement;
    const [, operator = '', required = ''] = /^([=^~]? *)(\d+(?:\.\d+){0,2})$/.exec(value) ?? [];
    if (!moved.some(({ name, oldVersion }) => name === crateName && `${oldVersion}.`.startsWith(`${required}.`)))
      return [];
    const shortened = version.split('.', required.split('.').length).join('.');
    return [{ start, end: start + value.length, text: operator + shortened }];
  });
  return applyEdits(text, edits);
}

function bumpLockFile(text: string, moved: MovedCrate[], version: string): string {
  const toml = parseToml(text);
  // Where two crates have the same name, Cargo.lock refers to each as "name version".
  const movedIds = new Set(moved.map(({ name, oldVersion }) => `${name} ${oldVersion}`));
  const lockedIds = new Set<string>();
  const versions: DeclaredVersion[] = [];
  for (const { path, start, value } of toml.values) {
    const [table, index = 0, key] = path;
    if (table !== 'package' || key !== 'version') continue;
    const id = `${toml.at(table, index, 'name')?.value} ${value}`;
    // An entry with a `source` is another crate of the same name, from a registry or from git.
    if (!movedIds.has(id) || toml.at(table, index, 'source')) continue;
    lockedIds.add(id);
    versions.push({ start, value });
  }
  for (const { path, start, value } of toml.values) {
    if (path[2] !== 'dependencies' || !lockedIds.has(value)) continue;
    const afterName = value.indexOf(' ') + 1;
    versions.push({ start: start + afterName, value: value.slice(afterName) });
  }
  return replaceVersions(text, versions, version);
}

function bumpRelatedFiles(files: RepositoryFiles, moves: Map<string, VersionMove>, version: string): VersionCheck[] {
  const before = readCargoFiles(files, 'readOriginal');
  const checks = bumpWorkspaces(files, before, moves, version);
  const moved = findMovedCrates(before, readCargoFiles(files, 'read'));
  if (moved.length === 0) return checks;
  for (const { path } of before.values()) files.update(path, (text) => bumpPathDependencies(text, moved, version));
  for (const path of files.listNamed(CARGO_LOCK))
    files.updateOrWarn(path, (text) => bumpLockFile(text, moved, version));
  return checks;
}

export const cargoToml: BuildFileFormat = {
  fileName: CARGO_TOML,
  lockFileName: CARGO_LOCK,
  buildTypes: ['ament_cargo', 'cargo'],
  keyword: /package/,
  findVersions: (text) => findVersionInTable(parseToml(text), 'package'),
  bumpRelatedFiles,
};
