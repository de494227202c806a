/** The dates of a package's tags, for releases whose heading has none. */
import { tagsOfPackage, versionTags, type VersionTag } from '../history/tags';
import type { PackageFiles } from '../host/find-packages';
import { readTags } from '../host/git';
import { realPath, upwardSearch } from '../host/paths';
import { STDIN } from '../host/read';
import { entryOf } from '../text/collections';
import { orRefusal, readable } from '../text/errors';

/** Makes a look-up of tag dates that asks git once for each repository, and only when a release has no date. */
export function tagDateFinder(): (
  files: PackageFiles,
  name: string | undefined,
) => (version: string) => string | undefined {
  const nearest = upwardSearch('.git');
  const known = new Map<string, VersionTag[]>();
  return ({ folder, changelog }, name) => {
    let own: Map<string, VersionTag> | undefined;
    return (version) => {
      const root = changelog === STDIN ? undefined : nearest(realPath(folder));
      if (root === undefined) return undefined;
      own ??= tagsOfPackage(
        entryOf(known, root, () => versionTags(readable(orRefusal(() => readTags(root))) ?? [])),
        name ?? '',
      );
      return own.get(version)?.date || undefined;
    };
  };
}
