/** The list of the build files that can hold a package's version, and the rules that are the same for all of them. */
import { compareVersions, isVersion, NO_VERSION } from '../changelog/version';
import type { Manifest } from '../manifest/model';
import { cargoToml } from './cargo-toml';
import { cmakeLists } from './cmake-lists';
import { replaceVersions, type BuildFileFormat, type DeclaredVersion, type VersionMove } from './format';
import { pixiToml } from './pixi-toml';
import { pyprojectToml } from './pyproject-toml';
import { setupCfg } from './setup-cfg';
import { setupPy } from './setup-py';

/** To support another build file, write one file that exports its `BuildFileFormat`, and add it here. */
export const BUILD_FILE_FORMATS: BuildFileFormat[] = [
  setupPy,
  setupCfg,
  pyprojectToml,
  cmakeLists,
  cargoToml,
  pixiToml,
];

/** Whether a release can write the version to a file of this name. package.xml and configured files are not counted. */
export function isVersionFile(name: string): boolean {
  return BUILD_FILE_FORMATS.some(({ fileName, lockFileName }) => name === fileName || name === lockFileName);
}

function buildsPackage({ buildTypes }: BuildFileFormat, { buildType }: Manifest): boolean {
  return buildTypes?.includes(buildType) ?? true;
}

/** The formats that can build a package. If the names of the files in its folder are given, only those that it has. */
export function formatsThatBuild(manifest: Manifest, fileNames: string[] | undefined): BuildFileFormat[] {
  const present = BUILD_FILE_FORMATS.filter(({ fileName }) => fileNames?.includes(fileName) ?? true);
  return present.filter((format) => buildsPackage(format, manifest));
}

/** Python and Cargo spell a name in any case, and with any of `-`, `_` and `.` between its words. */
function isSameName(a: string, b: string): boolean {
  const normalize = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '_');
  return normalize(a) === normalize(b);
}

/** Whether a version is certainly that of the package, and not that of other code in the package. */
export function isPackageVersion(format: BuildFileFormat, declared: DeclaredVersion, manifest: Manifest): boolean {
  if (declared.isEnvironment || !buildsPackage(format, manifest)) return false;
  // A vendor package contains another project, and often has that project's version in its build file.
  if (manifest.name.endsWith('_vendor')) return false;
  return declared.name === undefined ? format.isPython === true : isSameName(declared.name, manifest.name);
}

function shouldMove(
  format: BuildFileFormat,
  declared: DeclaredVersion,
  manifest: Manifest,
  move: VersionMove,
): boolean {
  const { name, value } = declared;
  if (value === move.from) return true;
  if (name !== undefined && !isSameName(name, manifest.name)) return false;
  if (value === move.released) return true;
  if (!format.isPython) return false;
  // "ros2 pkg create" writes 0.0.0, and no library has that version.
  if (value === NO_VERSION) return true;
  const isBehind = isVersion(value) && compareVersions(value, move.to) < 0;
  return isBehind && isPackageVersion(format, declared, manifest);
}

/** The text of a build file with the new version of its package. */
export function bumpBuildFile(format: BuildFileFormat, text: string, manifest: Manifest, move: VersionMove): string {
  const moving = format.findVersions(text).filter((declared) => shouldMove(format, declared, manifest, move));
  return replaceVersions(text, moving, move.to);
}
