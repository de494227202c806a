import { branchName, findBranchSetting } from '../choose/destination';
import type { RemoteFacts } from '../facts';
import { stop, type Guard } from './guard';

export const branchGone: Guard<RemoteFacts> = {
  id: 'branch-gone',
  routes: ['new', 'resume'],
  help: 'The branch that yours tracks was renamed or deleted on the remote, so a push would make it again. Switch to the branch that releases are made from now. If you want the branch back, run `git push` first.',
  check({ clone, push, remotes }) {
    const upstream = findBranchSetting(clone, 'merge');
    const remote = remotes.find(({ address }) => address === findBranchSetting(clone, 'remote'));
    // The clone of an empty repository tracks a branch that its first push makes.
    if (!push || !upstream || !remote?.branches.size || remote.branches.has(branchName(upstream))) return [];
    const { address, defaultBranch: name } = remote;
    const renamed = name
      ? `If it was renamed to ${name}, run "git fetch ${address}", then "git switch ${name}", and release there. `
      : '';
    return stop(
      `"${address}" no longer has the branch ${branchName(upstream)}, which this one tracks. ${renamed}If you want to make it again, run "git push" first.`,
    );
  },
  wrong: { 'git switch rolling': { remotes: [{ branches: { rolling: 'head' }, defaultBranch: 'rolling' }] } },
  right: [{ remotes: [{ branches: {} }] }, { remotes: [{ branches: { rolling: 'head' } }], push: undefined }],
};
