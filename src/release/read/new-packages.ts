/** Finds the packages that no release of the repository holds. */
import { listTree } from '../../git/objects';
import { readTexts } from '../../history/load/file-contents';
import type { Repository } from '../../history/load/repository';
import { searchManifest } from '../../history/old-manifests';
import { tagsOfPastReleases, type TagOwner } from '../../history/tags';
import { isManifestPath } from '../../manifest/file-names';

/** A package can have moved since, so it is looked for by its name. It is `undefined` if the clone lacks a package.xml. */
function readPackageNames(repository: Repository, commit: string): (string | undefined)[] | undefined {
  const ids = new Set(
    [...listTree(repository.root, commit)].flatMap(([path, { id }]) => (isManifestPath(path) ? id : [])),
  );
  const texts = readTexts(repository, ids);
  return texts.size < ids.size ? undefined : [...texts.values()].map((text) => searchManifest(text).name);
}

function readNewPackages(repository: Repository): Set<string> {
  if (new Set(repository.loadPackages().map(({ manifest }) => manifest.version)).size < 2) return new Set();
  const owners = repository.loadEditablePackages().map((pkg) => repository.loadTagOwner(pkg));
  const lastTags = owners.flatMap((owner) => tagsOfPastReleases(repository.readTags(), owner).slice(0, 1));
  const namesByTag = [...new Set(lastTags.map(({ commit }) => commit))].map((id) => readPackageNames(repository, id));
  const isInTag = (name: string): boolean => namesByTag.some((names) => names?.includes(name) ?? true);
  // With no tag to look into, only a changelog can show a release. A shallow clone can lack the tags.
  const isWithoutRelease = lastTags.length === 0 && !repository.facts.isShallow;
  const isNew = ({ name, stamped }: TagOwner): boolean =>
    lastTags.length > 0 ? !isInTag(name) : isWithoutRelease && stamped.size === 0;
  return new Set(owners.filter(isNew).map(({ name }) => name));
}

const NEW_PACKAGES = new WeakMap<Repository, Set<string>>();

/** It is `false` without a look at git if all packages have one version, since only different versions need the answer. */
export function isNewPackage(repository: Repository, name: string): boolean {
  const names = NEW_PACKAGES.get(repository) ?? readNewPackages(repository);
  NEW_PACKAGES.set(repository, names);
  return names.has(name);
}
