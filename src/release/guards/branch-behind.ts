import { describeRemote } from '../../git/remote-name';
import { targetBranch } from '../choose/destination';
import type { CommitFacts } from '../facts';
import { stop, type Guard } from './guard';

export const branchBehind: Guard<CommitFacts> = {
  id: 'branch-behind',
  routes: ['new', 'resume'],
  help: 'Someone else has pushed. Run `git pull --no-rebase`. If the message has a longer command, run that one.',
  check(facts) {
    const address = facts.push?.tips.find(({ isInHead }) => !isInHead)?.remote.address;
    if (address === undefined) return [];
    const shown = describeRemote(address);
    // A plain pull does not read a URL that is only for pushing.
    const advice =
      address === facts.push?.remote
        ? 'Pull, then run this again. If git refuses to pull, use "git pull --no-rebase".'
        : `Run "git pull --no-rebase ${shown} ${targetBranch(facts)}", then run this again.`;
    return stop(`the branch on "${shown}" has commits that this one lacks, so the push would be rejected. ${advice}`);
  },
  wrong: {
    'Pull, then': { push: { tips: [{ isInHead: false }] } },
    'no-rebase https://host/x main': {
      push: { tips: [{ isInHead: false, remote: { address: 'https://token@host/x' } }] },
    },
  },
};
