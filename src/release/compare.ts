/** Compares the release that one commit holds with that of another. */
import { compareVersions, versionKey } from '../changelog/version';
import { unlessError } from '../text/errors';
import type { VersionedPackage } from '../workspace/editable';
import { sectionText } from './stamp';
import { packageName } from './tag-scope';
import type { CommittedPackage } from './verify';

/** How a package of the other commit differs. */
interface Difference {
  name: string;
  /** The version of its package.xml there. */
  version: string;
  lacksSection: boolean;
  hasOtherSection: boolean;
}

/** Packages are matched by name, since they can have moved. One that `others` lacks was added or removed since, and is skipped. */
export function findDifferences(
  released: VersionedPackage[],
  others: CommittedPackage[],
  version: string,
): Difference[] {
  const othersByName = new Map(others.map((pkg) => [packageName(pkg), pkg]));
  return released.flatMap(({ manifest: { name }, layout }) => {
    const other = othersByName.get(name);
    const otherVersion = unlessError(other?.manifest)?.manifest.version;
    if (!other || otherVersion === undefined) return [];
    const section = sectionText(layout, version);
    const otherSection = sectionText(unlessError(other.changelog)?.layout, version);
    const lacksSection = section !== undefined && otherSection === undefined;
    const hasOtherSection = otherSection !== undefined && otherSection !== section;
    const differs = lacksSection || hasOtherSection || versionKey(otherVersion) !== versionKey(version);
    return differs ? [{ name, version: otherVersion, lacksSection, hasOtherSection }] : [];
  });
}

/** The first package in which a later commit has gone back behind the release, as it does after a revert. */
export function findTakenBack(differences: Difference[], version: string): Difference | undefined {
  return differences.find((each) => each.lacksSection || compareVersions(each.version, version) < 0);
}
