/** Compares the release that one commit holds with that of another, or with the plan. */
import { parseLayout, partEndLine, type Layout } from '../changelog/layout';
import { compareVersions, versionKey } from '../changelog/version';
import { MANIFEST_NAME } from '../manifest/file-names';
import { parseManifest } from '../manifest/parse';
import type { FileChange } from '../text/edit';
import { tryOrUndefined, unlessError } from '../text/errors';
import { lastPathPart } from '../text/folders';
import type { VersionedPackage } from '../workspace/editable';
import { findSectionToRelease, sectionText } from './stamp';
import { packageName } from './tag-scope';
import type { CommittedPackage } from './verify';

/** How a package of the other commit differs. */
export interface Difference {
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

/** The lines outside the section that is to be released, without the blank ones. */
function textOutsideSection(layout: Layout, version: string): string {
  const { rows } = layout.document.source;
  const section = findSectionToRelease(layout, version);
  const outside = section ? [...rows.slice(0, section.title.line - 1), ...rows.slice(partEndLine(section))] : rows;
  return outside.filter((row) => row.trim() !== '').join('\n');
}

/** Whether two revisions of a changelog differ in nothing but the section that is to be released as `version`. */
export function differOnlyInSection(before: Layout, after: Layout, version: string): boolean {
  return textOutsideSection(before, version) === textOutsideSection(after, version);
}

/** Whether a committed file still has the version, and the words of the section, that were planned. A hook may tidy it. */
export function keepsPlannedRelease({ path, after }: FileChange, committed: string, version: string): boolean {
  if (committed === after) return true;
  if (lastPathPart(path) === MANIFEST_NAME) return tryOrUndefined(() => parseManifest(committed))?.version === version;
  const sectionLetters = (text: string): string | undefined =>
    sectionText(parseLayout(text), version)?.replace(/[^\p{L}\p{N}]+/gu, '');
  const planned = sectionLetters(after);
  return planned === undefined ? committed.includes(version) : planned === sectionLetters(committed);
}
