import type { DeclaredVersion } from '../../manifest/version-files/declared';
import { applyEdits } from '../../text/edit';

/** One package's way to a new version. */
export interface VersionMove {
  /** The version of its package.xml. */
  from: string;
  /** Its last release, where other files still stand if package.xml was raised early. */
  released?: string;
  to: string;
}

export function isOldVersion(value: string, { from, released }: VersionMove): boolean {
  return value === from || value === released;
}

export function replaceVersions(text: string, found: DeclaredVersion[], version: string): string {
  return applyEdits(
    text,
    found.map(({ start, value }) => ({ start, end: start + value.length, text: version })),
  );
}
