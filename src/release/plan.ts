/** What a release will do, as plain data. Nothing is written until the whole plan is made. */
import type { Destination, NewCommit, NewTag } from '../git/write';
import type { FileChange } from '../text/edit';
import { InputError } from '../text/errors';
import type { EditablePackage } from '../workspace/editable';
import type { ReleaseState } from './state';

interface NothingToDo {
  kind: 'nothing';
  /** These are set if there is a release, and it needs no more work. */
  version?: string;
  tag?: string;
  summary: string;
}

interface Work {
  version: string;
  /** The version before this one, if there is exactly one. */
  previousVersion: string | undefined;
  /** The packages that are released. Their changelogs hold the sections that will be released. */
  packages: EditablePackage[];
  /** For a person: what was done, and what comes next. */
  summary: string;
}

/** The packages that the check before the tag has to find at the new version. */
export interface ReleaseScope {
  packageNames: string[];
  /** The release is of the whole repository, so no package of the commit may be missing from it. */
  isWhole: boolean;
}

interface WorkWithEntries extends Work {
  /** How many packages have no entry. If any, the release needs a yes, and cannot go on by default. */
  packagesWithoutEntry: number;
}

interface NewReleaseCommit extends WorkWithEntries {
  scope: ReleaseScope;
  changes: FileChange[];
  /** The changelogs, from the root, whose uncommitted edits go into the commit. */
  editedPaths: string[];
  /** It is `undefined` if the files have the version and its sections already. */
  commit: NewCommit | undefined;
}

/** For a pull request. The tag's name is `undefined` if that cannot be told before the merge. */
export interface CommitOnly extends NewReleaseCommit {
  kind: 'commit';
  tag: string | undefined;
}

/** A direct release. */
export interface CommitAndTag extends NewReleaseCommit {
  kind: 'commit-and-tag';
  tag: string;
  newTag: NewTag;
  push: Destination | undefined;
}

/** For a release whose commit exists: after its pull request is merged, or after its push has failed. */
export interface TagExisting extends WorkWithEntries {
  kind: 'tag-existing';
  tag: string;
  /** It has passed the gate. */
  commitToTag: string;
  /** The push has commits that were made in this clone, and that the tag lacks. */
  leavesCommitsOut: boolean;
  /** It is `undefined` if the clone has the right tag, and that only has to be pushed. */
  newTag: NewTag | undefined;
  push: Destination | undefined;
}

/** Turns a direct release whose push has failed into one for a pull request. */
interface DeleteUnpushedTag extends Work {
  kind: 'delete-tag';
  tag: string;
}

export type PlanWithWork = CommitOnly | CommitAndTag | TagExisting | DeleteUnpushedTag;
export type ReleasePlan = NothingToDo | PlanWithWork;

export function makesCommit(plan: ReleasePlan): plan is CommitOnly | CommitAndTag {
  return plan.kind === 'commit' || plan.kind === 'commit-and-tag';
}

export function makesTag(plan: ReleasePlan): plan is CommitAndTag | TagExisting {
  return plan.kind === 'commit-and-tag' || plan.kind === 'tag-existing';
}

/** The error for something that a plan relies on, and that changed before the plan was carried out. */
export function changedAfterPlanError(what: string, file?: string): InputError {
  return new InputError(`${what} changed after the release was planned, so nothing was done. Run the command again.`, {
    file,
  });
}

/** Ends the summary of a release that was made with `--no-push`. */
export const HOW_TO_PUSH_LATER = 'To push it, run the same command without --no-push. Then run bloom-release.';

export function pullRequestSummary({ packages, isWholeRepository }: ReleaseState, version: string): string {
  const [first, second] = packages;
  const path = isWholeRepository ? '' : ` ${second ? 'PATH' : first?.files.folder}`;
  return `Committed ${version}. Push this branch and open a pull request. After the merge, run "rep132 release --finish${path}".`;
}
