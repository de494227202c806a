/** A repository's history as data. */
import type { Person } from '../changelog/model';
import { subjectOf } from './messages';

export interface FileTouch {
  path: string;
  /** The ids of its content. One is missing where the file was added or deleted. */
  before: string | undefined;
  after: string | undefined;
}

export interface Commit {
  id: string;
  parents: string[];
  author: Person;
  /** The author's date, in ISO 8601. */
  date: string;
  message: string;
  /** Empty for a merge. */
  files: FileTouch[];
}

export interface History {
  /** By id, newest first, and never a commit after one of its parents. */
  commits: Map<string, Commit>;
  /** The text of the package.xml files and other version files that commits touched, by the id of their content. */
  texts: Map<string, string>;
  /** Set if only the recent history was read: a tag's commit that released all packages, and holds all that is left unread. */
  floor?: string;
  shallow: boolean;
}

export function shortId(id: string): string {
  return id.slice(0, 10);
}

/** Names commits to the user. */

export function describeCommit(commit: Commit): string {
  return `${shortId(commit.id)} "${subjectOf(commit)}"`;
}

export function commitList(commits: Commit[]): string {
  return commits.map((commit) => `  ${shortId(commit.id)} ${subjectOf(commit)}`).join('\n');
}
