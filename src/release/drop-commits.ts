/** Words the advice to drop commits from the checked-out branch. It always keeps them on another branch first. */
import { shortId } from '../history/commits';
import { plural } from '../text/strings';
import type { BranchTip, Clone } from './facts';

/** `commands`, each in quotes, after one that makes a backup of the branch, unless that backup exists. */
export function describeStepsAfterBackup({ head, branches }: Clone, commands: string[]): string {
  const backup = `backup-${shortId(head)}`;
  const hasBackup = branches.some(({ name, commit, remote }) => !remote && name === backup && commit === head);
  const steps = hasBackup ? commands : [`git branch ${backup}`, ...commands];
  return steps.map((command) => `"${command}"`).join(', then ');
}

/** Says how to make the checked-out branch equal to a branch of the remote. */
export function describeDroppingLocalCommits(clone: Clone, { name, commit, lackingCount }: BranchTip): string {
  const tip = shortId(commit);
  const steps = describeStepsAfterBackup(clone, [`git reset --keep ${tip}`]);
  return `${name} in this clone has ${plural(lackingCount, 'commit')} that the remote lacks (git log ${tip}..). To drop what the remote lacks, run ${steps}, and run this again. The backup keeps any work of your own.`;
}
