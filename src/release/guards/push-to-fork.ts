import { findFetchRemote, targetBranch } from '../choose/destination';
import type { CommitFacts } from '../facts';
import { ALL_ROUTES, warn, type Guard } from './guard';

export const pushToFork: Guard<CommitFacts> = {
  id: 'push-to-fork',
  routes: ALL_ROUTES,
  help: 'You have a remote `upstream`, or pull from another remote, and the tag does not go there. So `git push` may go to a fork, and bloom may read another repository. Run the `git push` in the message after the release.',
  check(facts) {
    const { clone, push, tag } = facts;
    if (!push || push.remote === 'upstream') return [];
    const urls = clone.remoteUrls;
    const upstream = ['upstream', findFetchRemote(clone)].find(
      (name) => name && urls.has(name) && urls.get(name) !== urls.get(push.remote),
    );
    if (upstream === undefined) return [];
    const refs = push.ref === undefined ? tag : `HEAD:${targetBranch(facts)} ${tag}`;
    return warn(
      `the tag goes to "${push.remote}", as "git push" would, and not to "${upstream}". If bloom reads "${upstream}", the release and its tag have to be there. To put them there, run "git push ${upstream} ${refs}" after this release.`,
    );
  },
  wrong: { 'git push upstream HEAD:main 1.0.1': { clone: { remoteUrls: { origin: 'fork', upstream: 'team' } } } },
  right: [{ clone: { remoteUrls: { origin: 'team', upstream: 'team' } } }],
};
