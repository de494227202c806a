/** Finds the tags that a branch got after its last release, and that are higher than package.xml. */
import { compareVersions, highestVersion } from '../../changelog/version';
import { listAncestorsAmong } from '../../git/commits';
import { readBlobIds } from '../../git/objects';
import { MANIFEST_NAME } from '../../manifest/file-names';
import { getOrCreate } from '../../text/collections';
import { pathInFolder } from '../../text/folders';
import { searchManifest } from '../old-manifests';
import { tagsOfPackage, tagsOfPastReleases, type PackageTag, type TagOwner, type VersionTag } from '../tags';
import { readTexts } from './file-contents';
import type { Repository } from './repository';

export interface LaterTag extends PackageTag {
  /**
   * package.xml stayed behind at this tag, as it does when a release is made on a web site. Any other later tag is a
   * release that was merged in or reverted, is from before the package was moved, or has a number of another kind, such as 2024.1.0.
   */
  isRelease: boolean;
}

interface TaggedPackage {
  owner: TagOwner;
  /** From the root. */
  folder: string;
}

/** The higher tags that HEAD reaches, and that have the form of `last`, the tag of the last release. */
function listHigherTags(
  repository: Repository,
  higher: VersionTag[],
  owner: TagOwner,
  last?: PackageTag,
): PackageTag[] {
  // If no section has a tag, the tags count something else than this package's releases.
  if (!last && owner.stamped.size > 0) return [];
  const highest = repository.findHighestVersion();
  const isForThisPackage = ({ match, version }: PackageTag): boolean =>
    match === 'named' || !!owner.form?.includes('{package}') || compareVersions(version, highest) > 0;
  const hasFormOfLast = ({ words }: PackageTag): boolean => !last || words.join() === last.words.join();
  const version = highestVersion(higher.map((tag) => tag.version)) ?? owner.version;
  return tagsOfPackage(higher, { ...owner, version }).filter((tag) => isForThisPackage(tag) && hasFormOfLast(tag));
}

/** For each package, newest first. git is asked only if HEAD reaches a tag that is higher than package.xml. */
export function readLaterTags(repository: Repository, tags: VersionTag[], packages: TaggedPackage[]): LaterTag[][] {
  const { root } = repository;
  const higherByVersion = new Map<string, VersionTag[]>();
  const searches = packages.map(({ owner, folder }) => {
    const higher = getOrCreate(higherByVersion, owner.version, () =>
      tags.filter(({ reached, version }) => reached && compareVersions(version, owner.version) > 0),
    );
    const [last] = higher.length > 0 ? tagsOfPastReleases(tags, owner) : [];
    const found = higher.length > 0 ? listHigherTags(repository, higher, owner, last) : [];
    return { owner, path: pathInFolder(folder, MANIFEST_NAME), last, found };
  });
  const commits = searches.flatMap(({ last, found }) => (last && found.length > 0 ? [last, ...found] : []));
  const ancestors = listAncestorsAmong(root, [...new Set(commits.map(({ commit }) => commit))]);
  const paths = searches.map(({ path }) => path);
  const blobsByCommit = new Map<string, Map<string, string>>();
  const readVersion = (commit: string, path: string): string | undefined => {
    const id = getOrCreate(blobsByCommit, commit, () => readBlobIds(root, commit, paths)).get(path);
    return id && searchManifest(readTexts(repository, [id]).get(id) ?? '').version;
  };

  return searches.map(({ owner, path, last, found }) =>
    found.flatMap((tag) => {
      if (last && (tag.commit === last.commit || ancestors.get(last.commit)?.includes(tag.commit))) return [];
      const versionAtTag = readVersion(tag.commit, path);
      const stayedBehind = versionAtTag !== undefined && compareVersions(versionAtTag, owner.version) <= 0;
      const continuesCount = !last || parseInt(tag.version) <= parseInt(owner.version) + 1;
      return last || stayedBehind ? { ...tag, isRelease: stayedBehind && continuesCount } : [];
    }),
  );
}
