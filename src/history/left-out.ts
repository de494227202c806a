/** The rules that leave a single commit out of a changelog. Each returns the reason that the user is shown. */
import { versionKey } from '../changelog/version';
import type { Commit } from '../git/log';
import { pathInFolder } from '../text/folders';
import { quote } from '../text/strings';
import type { History } from './commits';
import type { FileContents } from './file-contents';
import { compileGlobs, type FileTest } from './globs';
import { commitSubject, versionInSubject } from './messages';
import { pathInPackage, type PackageChange } from './package-changes';
import { changesOnlyVersions, type KnownVersions } from './release-commits';
import { parseChangelogTrailer } from './trailers';

export interface Filters {
  /** These are matched against the subject. */
  exclude?: RegExp[];
  /** These are matched against `Name <address>`, and against the name alone. */
  excludeAuthors?: RegExp[];
  /** Globs for paths from the package's folder, or from the config's. */
  excludePaths?: string[];
  /** The package's folder as a path from the config's folder. Default: its path from the root of the repository. */
  folderFromConfig?: string;
}

/** Applies to a commit that changes nothing in the package but its changelog and its version. */
export function releaseWorkReason(
  history: History,
  contents: FileContents,
  { commit, files, newVersion }: PackageChange,
  known: KnownVersions,
): string | undefined {
  if (files.length === 0) return 'it only edits the changelog';
  if (!changesOnlyVersions(history, contents, commit, files, known)) return undefined;
  const hasVersionAsSubject = versionKey(versionInSubject(commitSubject(commit)) ?? '') === newVersion?.version;
  return hasVersionAsSubject ? 'a release commit' : 'it only sets the version';
}

/** Applies to a commit, or to the merge of a pull request, that its author or the config wants left out. */
export function messageFilterReason(commit: Commit, { exclude, excludeAuthors }: Filters): string | undefined {
  const subject = commitSubject(commit);
  const { skip } = parseChangelogTrailer(commit.message);
  if (skip) return `its message says "${skip}"`;
  const pattern = exclude?.find((each) => each.test(subject));
  if (pattern) return `its subject matches ${quote(pattern.source)} of "exclude"`;
  // The person who merged a pull request did not write it.
  if (commit.parents.length > 1) return undefined;
  const { name, email } = commit.author;
  const author = excludeAuthors?.find((each) => each.test(`${name} <${email}>`) || each.test(name));
  if (author) return `its author matches ${quote(author.source)} of "excludeAuthors"`;
  return subject === '' ? 'its message is empty' : undefined;
}

/** Applies to a `fixup!` commit if the commit that it corrects is among `unreleased`, whose entry then stands for both. */
export function fixupReason(commit: Commit, unreleased: PackageChange[]): string | undefined {
  const target = /^(?:(?:fixup|squash|amend)! )+(.+)/.exec(commitSubject(commit))?.[1];
  if (target === undefined) return undefined;
  // As for "git rebase --autosquash", the start of a subject or of an id is enough.
  const isTarget = (other: Commit): boolean => commitSubject(other).startsWith(target) || other.id.startsWith(target);
  return unreleased.some((change) => isTarget(change.commit)) ? 'a fixup commit' : undefined;
}

const COMPILED_GLOBS = new WeakMap<string[], FileTest>();

/** Applies to a commit that changes only such files of the package as `excludePaths` matches. */
export function pathFilterReason(
  { files, folder }: Pick<PackageChange, 'files' | 'folder'>,
  filters: Filters,
): string | undefined {
  const { excludePaths, folderFromConfig = folder } = filters;
  if (!excludePaths?.length) return undefined;
  const isExcluded = COMPILED_GLOBS.get(excludePaths) ?? compileGlobs(excludePaths);
  COMPILED_GLOBS.set(excludePaths, isExcluded);
  const paths = files.map(({ path }) => pathInPackage(path, folder));
  const allExcluded = paths.every((path) => isExcluded([path, pathInFolder(folderFromConfig, path)]));
  return allExcluded ? 'all its files match "excludePaths"' : undefined;
}
