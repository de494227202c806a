/** Words the messages about commits that a force push has removed from the remote, and that a release has. */
import type { Commit } from '../git/log';
import type { Branch } from '../git/refs';
import { shortId } from '../history/commits';
import { commitSubject, describeFirstCommits } from '../history/messages';
import { blankControls, nameFirstFew, plural } from '../text/strings';
import { describeStepsAfterBackup, listDropCommands } from './drop-commits';

export interface RemoteBranch {
  remote: string;
  name: string;
}

export interface RemovedCommits {
  branch: RemoteBranch;
  head: string;
  /** The commit of the branch on the remote. */
  tip: string;
  /** The commits of HEAD that the remote's branch once had, and has no more. The newest comes first. */
  removed: Commit[];
  /** The commits of HEAD that it never had. The newest comes first. */
  own: Commit[];
  /** The remote's tags that are on removed commits. */
  publishedTags: string[];
  localBranches: Branch[];
  /** HEAD was branched off the clone's own branch of that name, and that has removed commits too. */
  isInLocalBase: boolean;
}

function subjectAndAuthor(commit: Commit): string {
  return `${commitSubject(commit)} (by ${blankControls(commit.author.name)})`;
}

/** A changed URL, or a push that only one of several URLs took, looks like a force push. So this says "probably". */
function describeLoss({ remote, name }: RemoteBranch, removed: Commit[]): string {
  return `${plural(removed.length, 'commit')} that ${name} on "${remote}" has lost, probably by a force push:\n${describeFirstCommits(removed, subjectAndAuthor)}`;
}

/** The list of the commits, without advice. */
export function describeRemovedCommits({ branch, removed }: RemovedCommits): string {
  return `this release would bring back ${describeLoss(branch, removed)}`;
}

function describeDropping(facts: RemovedCommits, hasSeveralUrls: boolean): string {
  const { branch, head, tip, removed, own, localBranches, isInLocalBase } = facts;
  const commands = [
    ...listDropCommands(tip, removed, own),
    ...(isInLocalBase ? [`git branch -f ${branch.name} ${shortId(tip)}`] : []),
  ];
  const hasMerge = own.some(({ parents }) => parents.length > 1);
  return [
    `To drop them here too, stash any uncommitted edits, and run ${describeStepsAfterBackup(head, localBranches, commands)}.`,
    `${shortId(tip)} is the newest commit of ${branch.name} on "${branch.remote}".`,
    ...(hasMerge ? ['These commands also drop your merges, so repeat any edit that you made in a merge.'] : []),
    ...(hasSeveralUrls ? [`If another URL of "${branch.remote}" still has them, force-push the branch there.`] : []),
    'If a changelog has entries for the dropped commits, delete those and commit.',
  ].join(' ');
}

function describePublishedTags({ publishedTags }: RemovedCommits): string[] {
  if (publishedTags.length === 0) return [];
  return [
    `The force push may be a mistake, since it removed what was released as ${nameFirstFew(publishedTags)}. A tag stays on the remote even if you drop its commits, so its version cannot be used again.`,
  ];
}

/** The list, and the two ways to go on. `howToKeep` ends a sentence. */
export function describeKeepingOrDropping(facts: RemovedCommits, howToKeep: string, hasSeveralUrls = false): string {
  return [
    describeRemovedCommits(facts),
    ...describePublishedTags(facts),
    `If these commits belong on the branch, ${howToKeep}.`,
    describeDropping(facts, hasSeveralUrls),
    'Then release again.',
  ].join('\n');
}
