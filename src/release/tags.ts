/** Looks up tags in the facts. */
import { compareVersions, newestFirst } from '../changelog/version';
import type { TagRef } from '../git/refs';
import type { RemoteRefs } from '../git/remote';
import { candidateTags, tagsOfPackage, type PackageTag } from '../history/tags';
import type { CloneFacts, RemoteFacts } from './facts';
import { isOnlyInClone } from './unfinished';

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

/** The packages' releases that were made on other branches, newest first. */
export function findTagsOfOtherBranches(facts: RemoteFacts): PackageTag[] {
  const notReached = facts.tags.filter(({ name, reached }) => !reached && !isOnlyInClone(facts, name));
  const owners = facts.packages.map(({ owner }) => owner);
  return owners
    .flatMap((owner) => candidateTags(notReached, owner))
    .filter(({ match, version }) => match !== 'worded' && !owners.some(({ stamped }) => stamped.has(version)))
    .sort(newestFirst);
}
