/** The two main files of a package. The build files that can hold its version are in version-files/. */
import { lastPathPart } from '../text/folders';

export const MANIFEST_NAME = 'package.xml';
export const CHANGELOG_NAME = 'CHANGELOG.rst';

const MANIFEST_IN_FOLDER = `/${MANIFEST_NAME}`;

export function isManifestPath(path: string): boolean {
  return path === MANIFEST_NAME || path.endsWith(MANIFEST_IN_FOLDER);
}

export function isManifestOrChangelogPath(path: string): boolean {
  return [MANIFEST_NAME, CHANGELOG_NAME].includes(lastPathPart(path));
}
