/** The files of a package that rep132 reads or edits. */

export const MANIFEST_NAME = 'package.xml';
export const CHANGELOG_NAME = 'CHANGELOG.rst';

/** These can hold a copy of the version. */
export const PYTHON_FILES = ['setup.py', 'setup.cfg', 'pyproject.toml'] as const;

export const CARGO_MANIFEST = 'Cargo.toml';
export const CARGO_LOCK = 'Cargo.lock';

/** The files beside package.xml that can declare the package's version. */
export const BUILD_FILES = [...PYTHON_FILES, 'CMakeLists.txt', CARGO_MANIFEST, 'pixi.toml'] as const;

export type BuildFileName = (typeof BUILD_FILES)[number];

/** Whether a release can write the version to this file, beside package.xml and the files that the config names. */
export function isVersionFile(pathInPackage: string): boolean {
  return pathInPackage === CARGO_LOCK || BUILD_FILES.some((name) => name === pathInPackage);
}

export function isManifestPath(path: string): boolean {
  return path === MANIFEST_NAME || path.endsWith(`/${MANIFEST_NAME}`);
}
