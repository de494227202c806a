/** The rules that leave one commit out of a changelog. Each has a name, which is its reason. */
import { versionKey } from '../changelog/version';
import type { Commit, ChangedFile } from '../git/log';
import { isManifestPath } from '../manifest/file-names';
import { quote } from '../text/strings';
import type { History } from './commits';
import { commitSubject, versionInSubject, parseChangelogTrailer } from './messages';
import type { PackageChange } from './package-changes';

export interface Filters {
  /** For the subject. */
  exclude?: RegExp[];
  /** For `Name <address>`, and for the name alone. */
  excludeAuthors?: RegExp[];
}

const VERSION = /(\d+\.\d+\.\d+)/;

/** Whether all that changed in a file is that versions became `version`. */
function onlySetsVersion({ texts }: History, { path, before, after }: ChangedFile, version: string): boolean {
  const [old, now] = [before, after].map((id) => {
    const text = id === undefined ? undefined : texts.get(id);
    return (isManifestPath(path) ? text?.replace(/\s+compatibility\s*=\s*(?:"[^"]*"|'[^']*')/, '') : text)?.split(
      VERSION,
    );
  });
  return !!old && old.length === now?.length && now.every((piece, index) => piece === old[index] || piece === version);
}

/** Why a commit is no change to the package at all, if so. */
export function bookkeepingIn(history: History, { commit, files, newVersion }: PackageChange): string | undefined {
  if (files.length === 0) return 'it only edits the changelog';
  if (!newVersion) return undefined;
  if (versionKey(versionInSubject(commitSubject(commit)) ?? '') === newVersion.version) return 'a release commit';
  return files.every((file) => onlySetsVersion(history, file, newVersion.version))
    ? 'it only sets the version'
    : undefined;
}

/** Why its author or the team wants a commit, or the pull request that a merge is, left out, if so. */
export function filterOf(commit: Commit, { exclude, excludeAuthors }: Filters): string | undefined {
  const subject = commitSubject(commit);
  const { skip } = parseChangelogTrailer(commit.message);
  if (skip) return `its message says "${skip}"`;
  const pattern = exclude?.find((each) => each.test(subject));
  if (pattern) return `its subject matches ${quote(pattern.source)} of "exclude"`;
  // Whoever merged a pull request did not write it.
  if (commit.parents.length > 1) return undefined;
  if (/^(?:fixup|squash|amend)! /.test(subject)) return 'a fixup commit';
  const { name, email } = commit.author;
  const author = excludeAuthors?.find((each) => each.test(`${name} <${email}>`) || each.test(name));
  if (author) return `its author matches ${quote(author.source)} of "excludeAuthors"`;
  return subject === '' ? 'its message is empty' : undefined;
}
