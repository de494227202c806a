/** A repository's history as data. */
import type { Commit } from '../git/log';

export interface History {
  /** By id, newest first. No commit comes after one of its parents. */
  commits: Map<string, Commit>;
  /** The text of each package.xml that the commits changed, by the id of its content. */
  texts: Map<string, string>;
  /** Set if only the recent history was read. It is the commit of the last release, which contains all unread commits. */
  readDownTo?: string;
  shallow: boolean;
}

export function shortId(id: string): string {
  return id.slice(0, 10);
}
