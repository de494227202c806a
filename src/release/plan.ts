/** What a release will do, as plain data. Only the host turns it into git's arguments. */
import type { FileChange } from '../text/edit';

export const TAG_KINDS = ['lightweight', 'annotated', 'signed'] as const;
export type TagKind = (typeof TAG_KINDS)[number];

export interface Destination {
  remote: string;
  /** The branch on the remote, such as `refs/heads/main`. Nothing if only a tag is pushed. */
  ref?: string;
}

export interface ReleasePlan {
  /** Nothing where there is no release to make. */
  version?: string;
  tag?: string;
  changes: FileChange[];
  /** Paths are from the root. `created` are those that git does not know yet. */
  commit?: { message: string; signoff: boolean; paths: string[]; created: string[] };
  /** Makes the tag: at `commit`, in the place of one that was never pushed, or else at the new HEAD. */
  tagging?: { kind: TagKind; commit?: string; overridesConfig?: boolean };
  /** Removes the tag, which was never pushed. */
  untag?: boolean;
  push?: Destination;
  /** For the question before it starts. */
  headline?: string;
  summary: string;
}
