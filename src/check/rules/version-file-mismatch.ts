import { lastPathPart } from '../../text/folders';
import { quote } from '../../text/strings';
import { findPinnedVersions } from '../../version-files/package-xml';
import { packageWith } from '../examples';
import { inManifest } from '../helpers/violations';
import type { Rule } from '../rule';

export const versionFileMismatch: Rule = {
  id: 'version-file-mismatch',
  severity: 'warning',
  summary: 'A copy of the version that disagrees with package.xml',
  reason:
    'The package is installed under one version, and reports another version. The rule checks the build file, such as CMakeLists.txt or setup.py, if the project there is this package. It also checks the files in release.versionFiles of the config, and each version_eq on a package of the same repository.',
  wrong: packageWith({ 'CMakeLists.txt': 'project(sonar VERSION 0.9.0)\n' }),
  right: packageWith({ 'CMakeLists.txt': 'project(sonar VERSION 1.0.0)\n' }),
  checkManifest(context) {
    const { staleVersions = [], siblings, manifest } = context;
    const inFiles = staleVersions.map(({ path, line, value }) => {
      const message = `This package is at ${manifest.version}, but ${path}:${line} says ${value}. Make them agree.`;
      return { ...inManifest(context, context.version, message), key: `${lastPathPart(path)} ${value}` };
    });
    const inPins = findPinnedVersions(context).flatMap(({ start, name, value }) => {
      const version = siblings?.get(name)?.manifest.version;
      if (version === undefined || version === value) return [];
      const message = `This asks for ${quote(name)} at ${quote(value)}, but it is at ${version}, so the two cannot be installed together. Write version_eq="${version}".`;
      return [inManifest(context, { start, end: start }, message)];
    });
    return [...inFiles, ...inPins];
  },
};
