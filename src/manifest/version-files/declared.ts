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
