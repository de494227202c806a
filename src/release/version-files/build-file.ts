/** setup.py, setup.cfg, pyproject.toml, CMakeLists.txt, Cargo.toml and pixi.toml, each by the finder of its kind. */
import { compareVersions, isVersion } from '../../changelog/version';
import type { Manifest } from '../../manifest/model';
import { BUILD_FILE_KINDS, hasPackageName, isPlainlyOwn, type BuildFileName } from '../../manifest/version-files/kinds';
import { replaceVersions, type VersionMove } from './move';

export function bumpBuildFile(file: BuildFileName, text: string, manifest: Manifest, move: VersionMove): string {
  const { versionsIn, catchesUp } = BUILD_FILE_KINDS[file];
  const own = versionsIn(text).filter((declared) => {
    const { value } = declared;
    if (value === move.from) return true;
    if (value === move.released && hasPackageName(declared, manifest) !== false) return true;
    const isBehind = isVersion(value) && compareVersions(value, move.to) < 0;
    return catchesUp && isBehind && isPlainlyOwn(file, declared, manifest);
  });
  return replaceVersions(text, own, move.to);
}
