import type { RemoteFacts } from '../facts';
import { ALL_ROUTES, cannotRun, warn, type Guard } from './guard';

export const remoteUnreachable: Guard<RemoteFacts> = {
  id: 'remote-unreachable',
  routes: ALL_ROUTES,
  help: 'The network is down, or you have no access. Make `git ls-remote REMOTE` work. Or release with `--no-push`, and push later.',
  check({ unreachable }) {
    if (!unreachable) return [];
    if (unreachable.isPushedTo) return cannotRun(unreachable.error);
    return warn(
      `the remote "${unreachable.address}" cannot be reached, so the version and the tag are chosen without its newest tags and branches.`,
    );
  },
  wrong: {
    'error: no access': { unreachable: { error: 'no access', isPushedTo: true } },
    'warning: the remote "origin"': { unreachable: { address: 'origin' } },
  },
};
