/** The versions in a package's other files that are plainly its own, and are not that of package.xml. */
import { isVersion, versionKey } from '../changelog/version';
import type { BuildFileName } from '../manifest/file-names';
import type { Manifest } from '../manifest/model';
import { BUILD_FILE_KINDS, isPlainlyOwn } from './build-files';
import type { DeclaredVersion } from './format';
import { versionsAtPattern } from './pattern';

/** The TOML parser needs several hundred bytes of memory for each character. */
const LONGEST_TEXT = 250_000;

/** The first one, if any. Throws an `InputError` if the text cannot be read. */
export function staleInBuildFile(file: BuildFileName, text: string, manifest: Manifest): DeclaredVersion[] {
  const isOther = (value: string): boolean => isVersion(value) && versionKey(value) !== versionKey(manifest.version);
  const { versionsIn, keyword } = BUILD_FILE_KINDS[file];
  if (text.length > LONGEST_TEXT) return [];
  // Most files can hold no such version, and are spared the parser.
  if (!keyword.test(text) || !text.match(/(?<!\d)\d+\.\d+\.\d+/g)?.some(isOther)) return [];
  return versionsIn(text)
    .filter((declared) => isOther(declared.value) && isPlainlyOwn(file, declared, manifest))
    .slice(0, 1);
}

/** A pattern can match other versions too, so the file is stale only if no match is one of `versions`. */
export function staleAtPattern(text: string, pattern: string, versions: string[]): DeclaredVersion[] {
  const found = versionsAtPattern(text, pattern);
  return found.some(({ value }) => versions.includes(value)) ? [] : found.slice(0, 1);
}
