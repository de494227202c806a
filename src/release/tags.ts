/** Looks up tags in the facts. */
import { compareVersions } from '../changelog/version';
import type { TagRef } from '../git/refs';
import type { RemoteRefs } from '../git/remote';
import { tagsOfPackage, type PackageTag } from '../history/tags';
import type { CloneFacts, RemoteFacts } from './facts';

export function findCloneTag({ clone }: CloneFacts, name: string | undefined): TagRef | undefined {
  return clone.tags.find((tag) => tag.name === name);
}

/** The first of `remotes` that has a tag of this name. */
export function findRemoteWithTag(remotes: RemoteRefs[], name: string): RemoteRefs | undefined {
  return remotes.find(({ tags }) => tags.some((tag) => tag.name === name));
}

/** The tags of the release before the one that is planned. Each package counts, since one can be newer than the others. */
export function findPreviousTags({ route, packages, tags, packageTags }: RemoteFacts): PackageTag[] {
  const ofFirstVersion = (some: PackageTag[]): PackageTag[] => some.filter((tag) => tag.version === some[0]?.version);
  const committed = route.version;
  if (committed === undefined) return packages.flatMap(({ owner }) => ofFirstVersion(tagsOfPackage(tags, owner)));
  return ofFirstVersion(packageTags.filter(({ version }) => compareVersions(version, committed) < 0));
}
