/** What a format of version file has to provide, and the helpers that the formats share. */
import { applyEdits, type Edit } from '../text/edit';

/** A kind of file beside package.xml that can hold a copy of the version. The formats are listed in build-files.ts. */
export interface BuildFileFormat {
  fileName: string;
  /** The name of a lock file that `bumpRelatedFiles` also edits. */
  lockFileName?: string;
  /** The build types of package.xml with which this file builds the package. Default: all of them. */
  buildTypes?: string[];
  /**
   * Python files get two exceptions, as in catkin. A version that is behind package.xml is raised too, and a version
   * with no project name beside it counts as the package's.
   */
  isPython?: true;
  /** Matches every text that declares a version, so that the others need not be parsed. */
  keyword: RegExp;
  /** Matches every text that may have a version in `parts`. `check` parses such a text whatever numbers it has. */
  partsKeyword?: RegExp;
  /** Throws an `InputError` if the text cannot be parsed. */
  findVersions(text: string): DeclaredVersion[];
  /**
   * Edits the other files that depend on the version, after the build file of each package was bumped. The keys of
   * `moves` are the folders of the packages, from the root of the repository.
   */
  bumpRelatedFiles?(files: RepositoryFiles, moves: Map<string, VersionMove>, version: string): VersionCheck[];
  /**
   * For a format with `bumpRelatedFiles`. Returns `before` with those further edits of `after` that belong to a move to
   * `version`, so that a release commit can be recognized.
   */
  copyRelatedEdits?(before: string, after: string, version: string): string;
}

/** A piece of a file's text, with its offset. */
export interface Literal {
  start: number;
  value: string;
}

/** A version that a file gives as a literal, or joins from several. */
export interface DeclaredVersion extends Literal {
  /**
   * For a joined version: each of its numbers, at the place where that is written. `start` is then the place where
   * they are joined. The list is empty if the numbers cannot be changed one by one.
   */
  parts?: Literal[];
  /** The name that the file gives its project, if that is a literal too. */
  name?: string;
  /** True for the version of a development environment, which need not be that of the package in it. */
  isEnvironment?: true;
}

/** The old and the new version of one package. */
export interface VersionMove {
  /** The version in its package.xml. */
  from: string;
  /** The version of its last release. Other files can still have it, if package.xml was raised early. */
  released?: string;
  to: string;
}

/** A file to read again after all edits are made. Each version in it that did not move gets a warning. */
export interface VersionCheck {
  /** From the root of the repository. */
  path: string;
  findVersions(text: string): DeclaredVersion[];
  /** The end of the warning, after "the version X stays, ". */
  reason: string;
}

/** The files of a repository, with the edits that are planned so far. All paths are from its root. */
export interface RepositoryFiles {
  isTracked(path: string): boolean;
  /** The tracked files that have this name. Symbolic links are resolved. */
  listNamed(name: string): string[];
  read<T>(path: string, parse: (text: string) => T): T;
  /** Like `read`, but without the planned edits. */
  readOriginal<T>(path: string, parse: (text: string) => T): T;
  update(path: string, edit: (text: string) => string): void;
  /** Like `update`, but a file that cannot be read gives a warning, and does not stop the release. */
  updateOrWarn(path: string, edit: (text: string) => string): void;
}

/** Longer files are parsed only to bump them. The TOML parser needs several hundred bytes for each character. */
export const MAX_PARSED_LENGTH = 250_000;

/** The build types with which a Python file builds the package. */
export const PYTHON_BUILD_TYPES = ['ament_python', 'catkin'];

export function isOldVersion(value: string, { from, released }: VersionMove): boolean {
  return value === from || value === released;
}

export function replaceLiteral({ start, value }: Literal, text: string): Edit {
  return { start, end: start + value.length, text };
}

export function replaceVersions(text: string, found: DeclaredVersion[], version: string): string {
  const numbers = version.split('.');
  const edits = found.flatMap((declared) => {
    if (!declared.parts) return [replaceLiteral(declared, version)];
    return declared.parts.map((part, index) => replaceLiteral(part, numbers[index] ?? part.value));
  });
  // Two versions can be joined from the same literals, and each piece of the text can be replaced only once.
  const distinct: Edit[] = [];
  for (const edit of edits.sort((a, b) => a.start - b.start || b.end - a.end))
    if (edit.start >= (distinct.at(-1)?.end ?? 0)) distinct.push(edit);
  return applyEdits(text, distinct);
}

/** `before`, with `version` in each place where `after` declares it. */
export function copyMovedVersions(
  findVersions: BuildFileFormat['findVersions'],
  before: string,
  after: string,
  version: string,
): string {
  const newVersions = findVersions(after);
  const moved = findVersions(before).filter((_, index) => newVersions[index]?.value === version);
  return replaceVersions(before, moved, version);
}
