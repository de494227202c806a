/** Words the advice to drop commits from the checked-out branch. It always keeps them on another branch first. */
import type { Commit } from '../git/log';
import { shortId } from '../history/commits';
import { describeFirstCommits } from '../history/messages';
import { plural } from '../text/strings';

/** `commands`, each in quotes, after one that makes a backup of the branch at `head`. */
export function describeStepsAfterBackup(head: string, commands: string[]): string {
  return [`git branch backup-${shortId(head)}`, ...commands].map((command) => `"${command}"`).join(', then ');
}

interface RemovedCommits {
  remote: string;
  branch: string;
  head: string;
  /** The commit of the branch on the remote. */
  tip: string;
  /** The commits of HEAD that the remote's branch once had, and has no more. The newest comes first. */
  removed: Commit[];
  /** The commits of HEAD that it never had. The newest comes first. */
  own: Commit[];
  hasSeveralUrls: boolean;
}

/** The git commands that put the user's own commits on the remote's branch, without the removed ones. */
function listDropCommands({ tip, removed, own }: RemovedCommits): string[] {
  const withoutMerges = own.filter(({ parents }) => parents.length < 2).map(({ id }) => shortId(id));
  if (withoutMerges.length === own.length)
    return [`git rebase --onto ${shortId(tip)} ${shortId(removed[0]?.id ?? '')}`];
  // After a merge of the remote's branch, that rebase would apply the remote's commits a second time.
  const reset = `git reset --keep ${shortId(tip)}`;
  return withoutMerges.length === 0 ? [reset] : [reset, `git cherry-pick ${withoutMerges.reverse().join(' ')}`];
}

/** A changed URL, or a push that only one of several URLs took, looks like a force push. So the user has to decide. */
export function describeRemovedCommits(facts: RemovedCommits): string {
  const { remote, branch, head, removed, own, hasSeveralUrls } = facts;
  const hasMerge = own.some(({ parents }) => parents.length > 1);
  const dropping = [
    `To drop them here too, run ${describeStepsAfterBackup(head, listDropCommands(facts))}.`,
    ...(hasMerge ? ['That also drops your merges, so repeat any edit that you made in a merge.'] : []),
    ...(hasSeveralUrls ? [`If another URL of "${remote}" still has them, force-push the branch there.`] : []),
    'If a changelog has entries for them, delete those and commit.',
  ];
  return [
    `this release would bring back ${plural(removed.length, 'commit')} that ${branch} on "${remote}" has lost, probably by a force push:`,
    describeFirstCommits(removed),
    'If these commits belong on the branch, run "git pull --no-rebase", then "git push".',
    dropping.join(' '),
  ].join('\n');
}
