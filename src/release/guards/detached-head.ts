import type { RemoteFacts } from '../facts';
import { stop, type Guard } from './guard';

export const detachedHead: Guard<RemoteFacts> = {
  id: 'detached-head',
  routes: ['new', 'resume'],
  help: 'No branch is checked out. Run `git switch BRANCH`.',
  check({ route, clone }) {
    if (route.upTo !== 'push' || clone.branch !== undefined) return [];
    return stop(
      'HEAD is detached, so there is no branch to push. Switch to the one that you want to release, or use --no-push.',
    );
  },
  wrong: { 'HEAD is detached': { clone: { branch: undefined } } },
  right: [{ clone: { branch: undefined }, route: { upTo: 'tag' } }],
};
