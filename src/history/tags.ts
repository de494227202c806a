/** Tells release tags from others, and infers their pattern. */
import { compareVersions, newestFirst, versionKey } from '../changelog/version';
import { groupBy } from '../text/collections';

export interface VersionTag {
  name: string;
  commit: string;
  date: string;
  /** What stands before the version: nothing, `v`, `demo-`. */
  prefix: string;
  version: string;
}

export function versionTags(tags: Omit<VersionTag, 'prefix' | 'version'>[]): VersionTag[] {
  return tags.flatMap((tag) => {
    const found = /(?<![\d.])\d+\.\d+\.\d+$/.exec(tag.name);
    return found ? [{ ...tag, prefix: tag.name.slice(0, found.index), version: versionKey(found[0]) }] : [];
  });
}

export interface PackageTag extends VersionTag {
  /** It has the pattern that the package's releases have, and not only a version in its name. */
  usual: boolean;
}

/** The word in a prefix, with hyphens as underscores: `my_pkg` of `my-pkg/v`. */
function stemOf(prefix: string): string {
  return prefix.replace(/(?:^|[-_/@])v?$/i, '').replaceAll('-', '_');
}

/**
 * The tag of each version of a package. A prefix that names the package wins, then none or `v`, then the most
 * common other one. A prefix that names one of `otherPackages` is not this package's, unless no other kind exists.
 */
export function tagsOfPackage(
  tags: VersionTag[],
  name: string,
  otherPackages: ReadonlySet<string> = new Set(),
): Map<string, PackageTag> {
  const patterns = [...groupBy(tags, ({ prefix }) => prefix)].map(([prefix, members]) => {
    const stem = stemOf(prefix);
    return { members, rank: stem === name ? 0 : stem === '' ? 1 : otherPackages.has(stem) ? 3 : 2 };
  });
  // Tags such as demo-1.0.0 on a repository of demo and demo_msgs are for all of it.
  const usable = patterns.filter(({ rank }) => rank < 3 || patterns.length === 1);
  usable.sort((a, b) => b.rank - a.rank || a.members.length - b.members.length);
  return new Map(
    usable.flatMap(({ members, rank }, index) =>
      members.map((tag) => [tag.version, { ...tag, usual: rank < 2 || index === usable.length - 1 }]),
    ),
  );
}

/** The prefix of the newest release tag up to `version`, for the next tag to have too. */
export function usualPrefix(tags: Map<string, PackageTag>, version: string): string {
  const earlier = [...tags.values()].filter(
    (tag) => tag.version === version || (tag.usual && compareVersions(tag.version, version) < 0),
  );
  return earlier.sort(newestFirst)[0]?.prefix ?? '';
}
