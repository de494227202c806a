import { isLongLived } from '../../history/branches';
import { nameFirstFew } from '../../text/strings';
import { branchName, findBranchSetting } from '../choose/destination';
import type { RemoteFacts } from '../facts';
import { stop, type Guard } from './guard';

export const branchGone: Guard<RemoteFacts> = {
  id: 'branch-gone',
  routes: ['new', 'resume'],
  help: 'The branch that yours tracks was renamed or deleted on the remote, so a push would make it again. If it was renamed, give your branch the new name with `git branch -m NEW`, and track it with `git branch -u origin/NEW`. If you want the old branch back, run `git push origin HEAD:OLD` first.',
  check({ clone, push, remotes }) {
    const upstream = findBranchSetting(clone, 'merge');
    const remote = remotes.find(({ address }) => address === findBranchSetting(clone, 'remote'));
    // The clone of an empty repository tracks a branch that its first push makes.
    if (!push || !upstream || !remote?.branches.size || remote.branches.has(branchName(upstream))) return [];
    const { address, branches } = remote;
    const old = branchName(upstream);
    const fetched = new Map(
      clone.branches.flatMap((each) => (each.remote === address ? [[each.name, each.commit]] : [])),
    );
    // A renamed branch has the name that this one has got already, or is new and at the commit of the old one.
    const isRenamed = (name: string): boolean =>
      name === clone.branch || (!fetched.has(name) && branches.get(name) === fetched.get(old));
    const names = [...branches.keys()];
    const renamed = names.find(isRenamed) ?? 'NEW';
    const others = names.some(isRenamed)
      ? ''
      : ` It has ${nameFirstFew([...new Set([...names.filter(isLongLived), ...names])])}.`;
    return stop(
      `"${address}" no longer has the branch ${old}, which this one tracks.${others} If it was renamed, run "git fetch ${address}", "git branch -m ${renamed}" and "git branch -u ${address}/${renamed}". If you want to make it again, run "git push ${address} HEAD:${old}" first.`,
    );
  },
  wrong: {
    'git branch -u origin/rolling': { remotes: [{ branches: { rolling: 'head' } }] },
    'It has rolling. If': { remotes: [{ branches: { rolling: 'later' } }] },
    'git branch -u origin/main"': {
      remotes: [{ branches: { main: 'later' } }],
      clone: { settings: { 'branch.main.remote': ['origin'], 'branch.main.merge': ['refs/heads/master'] } },
    },
  },
  right: [{ remotes: [{ branches: {} }] }, { remotes: [{ branches: { rolling: 'head' } }], push: undefined }],
};
