import type { RemoteFacts } from '../facts';
import { ALL_ROUTES, stop, type Guard } from './guard';

export const pushSettings: Guard<RemoteFacts> = {
  id: 'push-settings',
  routes: ALL_ROUTES,
  help: "git's `push.recurseSubmodules` is `only`, or its `remote.NAME.mirror` is on. Run the `git config` in the message.",
  check({ clone, push }) {
    if (push && clone.settings.get('push.recursesubmodules')?.at(-1) === 'only')
      return stop(
        'git is set to push only submodules, so the release would not be pushed. Run "git config push.recurseSubmodules check".',
      );
    if (!push?.isMirror) return [];
    return stop(
      `"${push.remote}" is set up as a mirror, so git cannot push a single tag to it. Run "git config remote.${push.remote}.mirror false", or use --no-push.`,
    );
  },
  wrong: {
    'only submodules': { clone: { settings: { 'push.recursesubmodules': ['only'] } } },
    'as a mirror': { push: { isMirror: true } },
  },
};
