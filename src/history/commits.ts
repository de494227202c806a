/** A repository's history as data. */
import type { Commit } from '../git/log';

export interface History {
  /** By id, newest first, and never a commit after one of its parents. */
  commits: Map<string, Commit>;
  /** The text of the package.xml files and other version files that commits touched, by the id of their content. */
  texts: Map<string, string>;
  /** Set if only the recent history was read: a tag's commit that released all packages, and holds all that is left unread. */
  readDownTo?: string;
  shallow: boolean;
}

export function shortId(id: string): string {
  return id.slice(0, 10);
}
