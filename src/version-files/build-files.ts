/** The build files that can hold a package's version, and how to tell that a version there is the package's. */
import { compareVersions, isVersion } from '../changelog/version';
import { PYTHON_FILES, type BuildFileName } from '../manifest/file-names';
import type { Manifest } from '../manifest/model';
import { versionsInCMake } from './cmake-lists';
import { replaceVersions, type DeclaredVersion, type VersionMove } from './format';
import { readToml, versionInTable, type Toml } from './parse-toml';
import { versionsInSetupCfg } from './setup-cfg';
import { versionsInSetupPy } from './setup-py';

interface BuildFileKind {
  /** Throws an `InputError` if the text cannot be read. */
  versionsIn(text: string): DeclaredVersion[];
  /** No text without a match declares a version. */
  keyword: RegExp;
  /** The build types of package.xml with which this file builds the package. Any, if not given. */
  buildTypes?: string[];
  /** A version that is plainly the package's is raised even if it has fallen behind, as catkin does for setup.py. */
  catchesUp?: true;
}

/** pixi called its `workspace` table `project` at first. */
function versionsOfPixi(toml: Toml, prefix = ''): DeclaredVersion[] {
  const environments = ['workspace', 'project'].flatMap((table) => versionInTable(toml, prefix + table));
  return [
    ...versionInTable(toml, `${prefix}package`),
    ...environments.map((version): DeclaredVersion => ({ ...version, ofEnvironment: true })),
  ];
}

function versionsInPyproject(text: string): DeclaredVersion[] {
  const toml = readToml(text);
  return [
    ...versionInTable(toml, 'project'),
    ...versionInTable(toml, 'tool.poetry'),
    ...versionsOfPixi(toml, 'tool.pixi.'),
  ];
}

const PYTHON = { keyword: /version/, buildTypes: ['ament_python', 'catkin'], catchesUp: true as const };

export const BUILD_FILE_KINDS: Record<BuildFileName, BuildFileKind> = {
  'setup.py': { ...PYTHON, versionsIn: versionsInSetupPy },
  'setup.cfg': { ...PYTHON, versionsIn: versionsInSetupCfg },
  'pyproject.toml': { ...PYTHON, versionsIn: versionsInPyproject },
  'CMakeLists.txt': {
    keyword: /project\s*\([^)]{0,2000}(?:VERSION|#|")/i,
    buildTypes: ['ament_cmake', 'catkin', 'cmake'],
    versionsIn: versionsInCMake,
  },
  'Cargo.toml': {
    keyword: /package/,
    buildTypes: ['ament_cargo', 'cargo'],
    versionsIn: (text) => versionInTable(readToml(text), 'package'),
  },
  'pixi.toml': { keyword: /version/, versionsIn: (text) => versionsOfPixi(readToml(text)) },
};

export function buildsPackage(file: BuildFileName, { buildType }: Manifest): boolean {
  return BUILD_FILE_KINDS[file].buildTypes?.includes(buildType) ?? true;
}

/** Whether the file gives its project the package's name, in any case and with any separators. Nothing if it gives none. */
export function hasPackageName({ name }: DeclaredVersion, manifest: Manifest): boolean | undefined {
  const key = (text: string): string => text.toLowerCase().replace(/[-_.]+/g, '_');
  return name === undefined ? undefined : key(name) === key(manifest.name);
}

/** A vendor package carries another project, and often takes that project's version in its build file. */
export function isPlainlyOwn(file: BuildFileName, declared: DeclaredVersion, manifest: Manifest): boolean {
  if (declared.ofEnvironment || !buildsPackage(file, manifest) || manifest.name.endsWith('_vendor')) return false;
  return hasPackageName(declared, manifest) ?? PYTHON_FILES.some((name) => name === file);
}

/** setup.py, setup.cfg, pyproject.toml, CMakeLists.txt, Cargo.toml and pixi.toml, each by the finder of its kind. */

export function bumpBuildFile(file: BuildFileName, text: string, manifest: Manifest, move: VersionMove): string {
  const { versionsIn, catchesUp } = BUILD_FILE_KINDS[file];
  const own = versionsIn(text).filter((declared) => {
    const { value } = declared;
    if (value === move.from) return true;
    if (hasPackageName(declared, manifest) === false) return false;
    // 0.0.0 is what "ros2 pkg create" leaves, and no library's version.
    if (value === move.released || (catchesUp && value === '0.0.0')) return true;
    const isBehind = isVersion(value) && compareVersions(value, move.to) < 0;
    return catchesUp && isBehind && isPlainlyOwn(file, declared, manifest);
  });
  return replaceVersions(text, own, move.to);
}
