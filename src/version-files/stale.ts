/** Finds the copies of a package's version that differ from package.xml, for `check`. */
import { isVersion, versionKey } from '../changelog/version';
import type { Manifest } from '../manifest/model';
import { isPackageVersion } from './build-files';
import { MAX_PARSED_LENGTH, type BuildFileFormat, type DeclaredVersion } from './format';
import { findVersionsAtPattern } from './pattern';

/** Returns at most one version. Throws an `InputError` if the text cannot be parsed. */
export function findStaleInBuildFile(format: BuildFileFormat, text: string, manifest: Manifest): DeclaredVersion[] {
  const differs = (value: string): boolean => isVersion(value) && versionKey(value) !== versionKey(manifest.version);
  if (text.length > MAX_PARSED_LENGTH || !format.keyword.test(text)) return [];
  // Parsing is slow, and most files have no other version anywhere in their text.
  if (!text.match(/(?<!\d)\d+\.\d+\.\d+/g)?.some(differs) && !format.partsKeyword?.test(text)) return [];
  return format
    .findVersions(text)
    .filter((declared) => differs(declared.value) && isPackageVersion(format, declared, manifest))
    .slice(0, 1);
}

/** A pattern can match other versions too, so the file is stale only if no match is one of `versions`. */
export function findStaleAtPattern(text: string, pattern: string, versions: string[]): DeclaredVersion[] {
  const found = findVersionsAtPattern(text, pattern);
  return found.some(({ value }) => versions.includes(value)) ? [] : found.slice(0, 1);
}
