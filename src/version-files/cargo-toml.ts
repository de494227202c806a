/**
 * Cargo.toml: `version` in `[package]`, or in the workspace that the crate inherits it from. When the version of a
 * crate moves, the `path` dependencies on it and its entries in Cargo.lock move too. If not, cargo refuses to build.
 * `bumpBuildFile` in build-files.ts writes the crate's own version, at the place that is found here.
 */
import { MANIFEST_NAME } from '../manifest/file-names';
import { applyEdits, type Edit } from '../text/edit';
import { tryOrUndefined } from '../text/errors';
import { foldersAbove, parentFolder, pathInFolder } from '../text/folders';
import {
  copyMovedVersions,
  isOldVersion,
  replaceLiteral,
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
  folder: string;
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
        'because this release does not raise every package that inherits it from that version. If it should change, set it by hand.';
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
    return [{ folder, name: crate.name, oldVersion }];
  });
}

/** One condition of a version requirement. `>=0.4, <0.5` has two. */
interface Comparator {
  /** Cargo reads no operator as `^`, or as `=` before a wildcard. */
  operator: string;
  /** One, two or three. */
  numbers: number[];
  isPreRelease: boolean;
  /** The text before the numbers, and the text after them without any pre-release or build tag. */
  prefix: string;
  suffix: string;
}

const COMPARATOR = /^(\s*([<>]=?|[=~^])?\s*)(\d+(?:\.\d+){0,2})((?:\.[*xX])*)(-[\w.-]+)?(?:\+[\w.-]+)?(\s*)$/;

function toNumbers(version: string): number[] {
  return version.split('.').map(Number);
}

/** Returns `undefined` for `*`, which admits any version, and for text that cargo would refuse. */
function parseComparator(text: string): Comparator | undefined {
  const [, prefix = '', operator, numbers, wildcard = '', preRelease, spaces = ''] = COMPARATOR.exec(text) ?? [];
  if (numbers === undefined) return undefined;
  return {
    operator: operator ?? (wildcard ? '=' : '^'),
    numbers: toNumbers(numbers),
    isPreRelease: preRelease !== undefined,
    prefix,
    suffix: wildcard + spaces,
  };
}

/** Compares only as many numbers as the comparator has. The result is positive if `version` is higher. */
function compareWith(version: number[], { numbers, isPreRelease }: Comparator): number {
  const difference = numbers.map((number, index) => (version[index] ?? 0) - number).find((each) => each !== 0);
  return difference ?? (isPreRelease ? 1 : 0);
}

function comparatorAdmits(comparator: Comparator, version: number[]): boolean {
  const { operator, numbers } = comparator;
  const order = compareWith(version, comparator);
  const agreesOnFirst = (count: number): boolean =>
    numbers.slice(0, count).every((number, index) => number === version[index]);
  switch (operator) {
    case '=':
      return order === 0;
    case '>':
      return order > 0;
    case '>=':
      return order >= 0;
    case '<':
      return order < 0;
    case '<=':
      return order <= 0;
    case '~':
      return order >= 0 && agreesOnFirst(2);
    default: {
      // With a caret, the numbers up to the first one that is not zero must stay.
      const firstNonZero = numbers.findIndex((number) => number !== 0);
      return order >= 0 && agreesOnFirst(firstNonZero < 0 ? numbers.length : firstNonZero + 1);
    }
  }
}

function requirementAdmits(requirement: string, version: string): boolean {
  const comparators = requirement.split(',').map(parseComparator);
  return comparators.every((comparator) => !comparator || comparatorAdmits(comparator, toNumbers(version)));
}

/** The next bound above `version` that has as many zeros at its end: for 0.5.0, `<0.5.0` becomes `<0.6.0`. */
function raiseUpperBound(bound: number[], version: number[]): number[] {
  const lastNonZero = Math.max(
    bound.findLastIndex((number) => number !== 0),
    0,
  );
  return version.slice(0, bound.length).map((number, index) => {
    if (index < lastNonZero) return number;
    return index === lastNonZero ? number + 1 : 0;
  });
}

function moveComparator(text: string, version: number[]): string {
  const comparator = parseComparator(text);
  if (!comparator) return text;
  const { operator, numbers, prefix, suffix } = comparator;
  if (['<', '<=', '>'].includes(operator) && comparatorAdmits(comparator, version)) return text;
  const moved = operator === '<' ? raiseUpperBound(numbers, version) : version.slice(0, numbers.length);
  return (operator === '>' ? prefix.replace('>', '>=') : prefix) + moved.join('.') + suffix;
}

/** A requirement of the same form that admits `version`. For 0.5.0, `~0.4` becomes `~0.5` and `0.4.*` becomes `0.5.*`. */
function moveRequirement(requirement: string, version: string): string {
  const comparators = requirement.split(',');
  return comparators.map((comparator) => moveComparator(comparator, toNumbers(version))).join(',');
}

/** A requirement moves if it would stop admitting the crate. One that only names the old version always moves. */
function shouldMoveRequirement(requirement: string, oldVersion: string, version: string): boolean {
  if (!requirementAdmits(requirement, oldVersion)) return false;
  const named = /^[=^~]? *([\d.]+)$/.exec(requirement)?.[1];
  const namesOldVersion = named !== undefined && `${oldVersion}.`.startsWith(`${named}.`);
  return namesOldVersion || !requirementAdmits(requirement, version);
}

/** A dependency, or an entry of `[patch]`, that has both a `path` and a `version`. */
interface PathDependency {
  crateName: string;
  /** From the folder of the Cargo.toml that has the dependency. */
  relativeFolder: string;
  requirement: TomlValue;
}

function findPathDependencies(toml: Toml): PathDependency[] {
  return toml.values.flatMap((requirement) => {
    const entry = requirement.path.slice(0, -1);
    const isDependency = String(entry.at(-2)).endsWith('dependencies') || entry[0] === 'patch';
    const relativeFolder = toml.at(...entry, 'path')?.value;
    if (requirement.path.at(-1) !== 'version' || !isDependency || relativeFolder === undefined) return [];
    // With `package`, the key of the entry is only a local name for the crate.
    const crateName = toml.at(...entry, 'package')?.value ?? String(entry.at(-1));
    return [{ crateName, relativeFolder, requirement }];
  });
}

function joinFolders(folder: string, relativeFolder: string): string {
  const parts: string[] = [];
  for (const part of `${folder}/${relativeFolder}`.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** The moved crate that a dependency of the Cargo.toml in `folder` leads to, if any. */
function findMovedDependency(
  { crateName, relativeFolder }: PathDependency,
  folder: string,
  cargoFiles: CargoFiles,
  moved: MovedCrate[],
): MovedCrate | undefined {
  const target = joinFolders(folder, relativeFolder);
  const sameName = moved.filter(({ name }) => name === crateName);
  if (cargoFiles.get(target)?.name === crateName) return sameName.find((crate) => crate.folder === target);
  // The path can lead through a symbolic link, and then only the name identifies the crate.
  return sameName[0];
}

function bumpPathDependencies(
  text: string,
  findOldVersion: (dependency: PathDependency) => string | undefined,
  version: string,
): string {
  const edits = findPathDependencies(parseToml(text)).flatMap((dependency): Edit[] => {
    const { requirement } = dependency;
    const oldVersion = findOldVersion(dependency);
    if (oldVersion === undefined || !shouldMoveRequirement(requirement.value, oldVersion, version)) return [];
    return [replaceLiteral(requirement, moveRequirement(requirement.value, version))];
  });
  return applyEdits(text, edits);
}

/** Copies each requirement that was moved as a release does it, or that was changed by hand to admit `version`. */
function copyMovedRequirements(before: string, after: string, version: string): string {
  const newToml = parseToml(after);
  const edits = findPathDependencies(parseToml(before)).flatMap(({ requirement }): Edit[] => {
    const now = newToml.at(...requirement.path)?.value;
    if (now === undefined || !requirementAdmits(now, version)) return [];
    const hadToMove = !requirementAdmits(requirement.value, version);
    return hadToMove || now === moveRequirement(requirement.value, version) ? [replaceLiteral(requirement, now)] : [];
  });
  return applyEdits(before, edits);
}

function copyRelatedEdits(before: string, after: string, version: string): string {
  return copyMovedRequirements(copyMovedVersions(findWorkspaceVersion, before, after, version), after, version);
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
  for (const [folder, { path }] of before) {
    const findOldVersion = (dependency: PathDependency): string | undefined =>
      findMovedDependency(dependency, folder, before, moved)?.oldVersion;
    files.update(path, (text) => bumpPathDependencies(text, findOldVersion, version));
  }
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
  copyRelatedEdits,
};
