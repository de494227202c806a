import type { RemoteFacts } from '../facts';
import { ALL_ROUTES, stop, type Guard } from './guard';

export const operationUnfinished: Guard<RemoteFacts> = {
  id: 'operation-unfinished',
  routes: ALL_ROUTES,
  help: 'git is waiting for you in a merge, a rebase or a cherry-pick. Finish or abort it. `git status` shows how.',
  check: ({ clone }) =>
    clone.isOperationUnfinished ? stop('a merge, rebase or cherry-pick is in progress. Finish or abort it first.') : [],
  wrong: { 'is in progress': { clone: { isOperationUnfinished: true } } },
};
