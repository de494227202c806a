/** setup.py, setup.cfg, pyproject.toml, CMakeLists.txt, Cargo.toml and pixi.toml, each by the finder of its kind. */
import { compareVersions, isVersion } from '../../changelog/version';
import type { BuildFileName } from '../../manifest/file-names';
import type { Manifest } from '../../manifest/model';
import { BUILD_FILE_KINDS, hasPackageName, isPlainlyOwn } from '../../manifest/version-files/kinds';
import { replaceVersions, type VersionMove } from './move';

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
