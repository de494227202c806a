/** The files of a package that rep132 reads or edits. */

export const MANIFEST_NAME = 'package.xml';
export const CHANGELOG_NAME = 'CHANGELOG.rst';

/** These can hold a copy of the version. */
export const PYTHON_FILES = ['setup.py', 'setup.cfg', 'pyproject.toml'] as const;

export function isManifestPath(path: string): boolean {
  return path === MANIFEST_NAME || path.endsWith(`/${MANIFEST_NAME}`);
}
