import { shortId } from '../../history/commits';
import type { RemoteFacts } from '../facts';
import { stop, type Guard } from './guard';

export const noReleaseInCommit: Guard<RemoteFacts> = {
  id: 'no-release-in-commit',
  routes: ['resume', 'finish'],
  help: '`--commit` names a commit before the release. Give it the release commit, or a later one.',
  check({ route, chosen }) {
    if (!chosen || route.version !== undefined) return [];
    return stop(
      `${shortId(chosen.commit)} holds no release: no changelog has a stamped section for the version in package.xml. Give --commit the release commit, or a later one.`,
    );
  },
  wrong: { 'holds no release': { chosen: { commit: 'start' }, route: { version: undefined } } },
};
