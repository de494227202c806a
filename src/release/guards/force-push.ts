import type { Commit } from '../../git/log';
import { shortId } from '../../history/commits';
import { commitSubject, describeFirstCommits } from '../../history/messages';
import { blankControls, nameFirstFew, plural } from '../../text/strings';
import { targetBranch } from '../choose/destination';
import { describeStepsAfterBackup } from '../drop-commits';
import type { CommitFacts, ForcePush } from '../facts';
import { stop, type Guard } from './guard';

function subjectAndAuthor(commit: Commit): string {
  return `${commitSubject(commit)} (by ${blankControls(commit.author.name)})`;
}

/** The git commands that put the own commits on the remote's branch, without the removed ones. */
function listDropCommands({ tip, removed, own }: ForcePush): string[] {
  const withoutMerges = own.filter(({ parents }) => parents.length < 2).map(({ id }) => shortId(id));
  const [newest] = removed;
  if (newest && withoutMerges.length === own.length) return [`git rebase --onto ${shortId(tip)} ${shortId(newest.id)}`];
  // After a merge of the remote's branch, that rebase would apply the remote's commits a second time.
  const reset = `git reset --keep ${shortId(tip)}`;
  return withoutMerges.length === 0 ? [reset] : [reset, `git cherry-pick ${withoutMerges.reverse().join(' ')}`];
}

/** It stands before `branch-behind`, since a pull would bring back what the force push has removed. */
export const forcePush: Guard<CommitFacts> = {
  id: 'force-push',
  routes: ['new', 'resume'],
  help: "Your branch has commits that the remote's branch once had. Someone removed them, or the remote has a new URL, or only one of its URLs took a push. Decide whether you want them, and [follow the message](#a-force-push-removed-commits).",
  check(facts) {
    const { clone, push, publishedTags, forcePush } = facts;
    if (!push || !forcePush) return [];
    const { tip, removed, own } = forcePush;
    const branch = `${targetBranch(facts)} on "${push.remote}"`;
    const tags = [...(publishedTags?.values() ?? [])].filter(({ commit }) => removed.some(({ id }) => id === commit));
    const dropping = [
      `To drop them here too, stash any uncommitted edits, and run ${describeStepsAfterBackup(clone, listDropCommands(forcePush))}.`,
      `${shortId(tip)} is the newest commit of ${branch}.`,
      own.some(({ parents }) => parents.length > 1) &&
        'These commands also drop your merges, so repeat any edit that you made in a merge.',
      push.tips.length > 1 && `If another URL of "${push.remote}" still has them, force-push the branch there.`,
      'If a changelog has entries for the dropped commits, delete those and commit.',
    ];
    const lines = [
      `this release would bring back ${plural(removed.length, 'commit')} that ${branch} has lost, probably by a force push:`,
      describeFirstCommits(removed, subjectAndAuthor),
      tags.length > 0 &&
        `The force push may be a mistake, since it removed what was released as ${nameFirstFew(tags.map(({ name }) => name))}. A tag stays on the remote even if you drop its commits, so its version cannot be used again.`,
      'If these commits belong on the branch, run "git pull --no-rebase", then "git push".',
      dropping.filter(Boolean).join(' '),
      'Then release again.',
    ];
    return stop(lines.filter(Boolean).join('\n'));
  },
  wrong: {
    'git rebase --onto start head': { forcePush: {} },
    'released as 1.0.0': { forcePush: { removed: [{ id: 'start' }] } },
    'git cherry-pick ours': { forcePush: { own: [{ parents: ['ours', 'start'] }, { id: 'ours' }] } },
  },
};
