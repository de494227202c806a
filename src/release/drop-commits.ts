/** Words the advice to drop commits from the checked-out branch. It always keeps them on another branch first. */
import type { Commit } from '../git/log';
import type { Branch } from '../git/refs';
import { shortId } from '../history/commits';

/** `commands`, each in quotes, after one that makes a backup of the branch at `head`, unless that backup exists. */
export function describeStepsAfterBackup(head: string, branches: Branch[], commands: string[]): string {
  const backup = `backup-${shortId(head)}`;
  const hasBackup = branches.some(({ name, commit, remote }) => !remote && name === backup && commit === head);
  const steps = hasBackup ? commands : [`git branch ${backup}`, ...commands];
  return steps.map((command) => `"${command}"`).join(', then ');
}

/** The git commands that put `own` on `tip`, without `removed`. Both lists have the newest commit first. */
export function listDropCommands(tip: string, removed: Commit[], own: Commit[]): string[] {
  const withoutMerges = own.filter(({ parents }) => parents.length < 2).map(({ id }) => shortId(id));
  if (withoutMerges.length === own.length)
    return [`git rebase --onto ${shortId(tip)} ${shortId(removed[0]?.id ?? '')}`];
  // After a merge of the remote's branch, that rebase would apply the remote's commits a second time.
  const reset = `git reset --keep ${shortId(tip)}`;
  return withoutMerges.length === 0 ? [reset] : [reset, `git cherry-pick ${withoutMerges.reverse().join(' ')}`];
}
