import type { RemoteFacts } from '../facts';
import { ALL_ROUTES, stop, type Guard } from './guard';

export const noRemote: Guard<RemoteFacts> = {
  id: 'no-remote',
  routes: ALL_ROUTES,
  help: 'git does not know where to push. Run `git push -u origin BRANCH`, after `git remote add origin URL` if the clone has no remote.',
  check({ route, clone, push }) {
    if (route.upTo !== 'push' || push) return [];
    if (route.kind !== 'finish' && clone.remoteUrls.size > 0)
      return stop(
        `this branch has no upstream to push to. Run "git push -u origin ${clone.branch}", or use --no-push.`,
      );
    return stop('there is no remote to push the tag to. Add one as "origin", or use --no-push.');
  },
  wrong: { 'no upstream': { push: undefined }, 'no remote': { push: undefined, clone: { remoteUrls: {} } } },
};
