import { applyEdits } from '../text/edit';

/** A version that a build file gives as a literal, for the project that the file itself builds. */
export interface DeclaredVersion {
  /** The offset of `value`, which stands in the text as it is. */
  start: number;
  value: string;
  /** The name that the file gives that project, where it is a literal too. */
  name?: string;
  /** It is the version of a development environment, which need not follow the package in it. */
  ofEnvironment?: true;
}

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
