import { pullRequestNumbers } from '../../history/messages';
import { describeDroppingLocalCommits } from '../drop-commits';
import type { CommitFacts } from '../facts';
import { stop, type Guard } from './guard';

export const notMerged: Guard<CommitFacts> = {
  id: 'not-merged',
  routes: ['finish'],
  help: 'No release branch of the remote has the release. Merge its pull request, and pull. If it was squashed, or merged on another remote, run the git commands in the message.',
  check({ request, clone, push, existing, version }) {
    if (!existing || existing.isMerged) return [];
    const { mergedOnRemote: other, landing, remoteTip } = existing;
    if (other)
      return stop(
        `${version} is merged on "${other}", but its tag would go to "${push?.remote}", which lacks the release. To push to "${other}", run "git config branch.${clone.branch}.pushRemote ${other}", then run this again.`,
      );
    const message = `the commit of ${version} is not on the remote branch${request.branch ? ` ${request.branch}` : ''}. Merge its pull request, pull the branch that it went into, then run this there.`;
    if (!landing || pullRequestNumbers(landing).length > 0 || !remoteTip) return stop(message);
    // A release commit can have been made on this branch before it went into a pull request. A squash or a rebase then
    // puts a copy of it on the remote, and pulling does not remove the original.
    return stop(`${message}\nIf it is merged already: ${describeDroppingLocalCommits(clone, remoteTip)}`);
  },
  wrong: {
    'pushRemote upstream': { existing: { isMerged: false, mergedOnRemote: 'upstream' } },
    'If it is merged already': { existing: { isMerged: false, remoteTip: {} } },
  },
};
