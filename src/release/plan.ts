/** What a release will do, as plain data. Only the host turns it into git's arguments. */
import type { Destination, NewCommit, NewTag } from '../git/write';
import type { FileChange } from '../text/edit';

export interface ReleasePlan {
  /** Nothing where there is no release to make. */
  version?: string;
  tag?: string;
  changes: FileChange[];
  /** Paths are from the root. `created` are those that git does not know yet. */
  commit?: NewCommit;
  /** Makes the tag: at `commit`, in the place of one that was never pushed, or else at the new HEAD. */
  tagging?: NewTag;
  /** Removes the tag, which was never pushed. */
  untag?: boolean;
  push?: Destination;
  /** For the question before it starts. */
  headline?: string;
  summary: string;
}
