import type { CommitFacts } from '../facts';
import { findCloneTag } from '../tags';
import { stop, type Guard } from './guard';

export const interruptedRelease: Guard<CommitFacts> = {
  id: 'interrupted-release',
  routes: ['resume'],
  help: 'rep132 was killed after it had edited your files, and before the commit. To go on, commit those changes. To start over, undo them.',
  check(facts) {
    const { route, released, stamping, uncommitted, version } = facts;
    if (route.unpushedTag === undefined || stamping) return [];
    const hasEditedManifest = released.some(({ manifestPath }) =>
      uncommitted.some(({ file }) => file === manifestPath),
    );
    if (findCloneTag(facts, route.unpushedTag) || !hasEditedManifest) return [];
    return stop(
      `the release of ${version} was interrupted before its commit, and the uncommitted changes to package.xml, the changelogs and other files with the version are its own. To go on with ${version}, commit them. To start over, undo them. Then run the same command again.`,
    );
  },
  wrong: {
    'was interrupted': {
      route: { unpushedTag: '1.0.1' },
      stamping: undefined,
      uncommitted: [{ file: 'package.xml' }],
    },
  },
  right: [
    { stamping: undefined, uncommitted: [{ file: 'package.xml' }] },
    { route: { unpushedTag: '1.0.1' }, stamping: undefined, uncommitted: [{}] },
    { route: { unpushedTag: '1.0.1' }, uncommitted: [{ file: 'package.xml' }] },
  ],
};
