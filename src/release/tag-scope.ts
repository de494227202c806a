/** Works out from a tag's name which packages of its commit it releases. */
import { isDistro } from '../history/branches';
import { formMatcher, packageInTag, parseTagName, type VersionTag } from '../history/tags';
import { unlessError } from '../text/errors';
import { tagHasVersion, type CommittedPackage } from './verify';

export function packageName({ manifest }: CommittedPackage): string | undefined {
  return unlessError(manifest)?.manifest.name;
}

function hasOnlyDistroWords({ words }: VersionTag): boolean {
  return words.every((word) => word.split('_').every(isDistro));
}

/** The packages whose `release.tag` gives this name. A plain tag is also that of the packages with no such setting. */
function packagesByConfig(tag: VersionTag, packages: CommittedPackage[]): CommittedPackage[] {
  const hasMatchingForm = (pkg: CommittedPackage): boolean =>
    pkg.tagForm !== undefined && formMatcher(pkg.tagForm, packageName(pkg) ?? '').test(tag.name);
  if (!packages.some(hasMatchingForm)) return [];
  return packages.filter((pkg) => (pkg.tagForm === undefined ? hasOnlyDistroWords(tag) : hasMatchingForm(pkg)));
}

/** The package that the tag names. `sonar-1.0.0` is for `sonar_msgs` too, if that has the same version. */
function packagesByName(tag: VersionTag, packages: CommittedPackage[]): CommittedPackage[] {
  const named = packageInTag(tag, new Set(packages.flatMap((pkg) => packageName(pkg) ?? [])));
  if (named === undefined) return [];
  return packages.filter((pkg) => {
    const { name = '', version = '' } = unlessError(pkg.manifest)?.manifest ?? {};
    return name === named || (name.startsWith(`${named}_`) && tagHasVersion(tag.name, version));
  });
}

/**
 * The packages that a tag stands for. It is `undefined` if the tag has a word that tells nothing, such as
 * `drivers-1.0.0`, which can stand for all of them or for some.
 */
export function packagesUnderTag(name: string, packages: CommittedPackage[]): CommittedPackage[] | undefined {
  const tag = parseTagName(name);
  if (!tag) return packages;
  const found = [packagesByConfig(tag, packages), packagesByName(tag, packages)].find((some) => some.length > 0);
  if (found) return found;
  if (!hasOnlyDistroWords(tag)) return undefined;
  // A package whose config gives it another form of tag is not released by a plain one.
  const withoutForm = packages.filter(({ tagForm }) => tagForm === undefined);
  return withoutForm.length > 0 ? withoutForm : packages;
}
