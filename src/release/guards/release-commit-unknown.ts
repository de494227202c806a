import type { CommitFacts } from '../facts';
import { cannotRun, type Guard } from './guard';

export const releaseCommitUnknown: Guard<CommitFacts> = {
  id: 'release-commit-unknown',
  routes: ['resume', 'finish'],
  help: 'The clone lacks old commits. Run `git fetch --unshallow --tags`. In a workflow, give `actions/checkout` the option `fetch-depth: 0`.',
  check({ route, existing, version }) {
    if (existing || route.upTo === 'commit') return [];
    return cannotRun(
      `this clone is too shallow to show which commit released ${version}. Run "git fetch --unshallow", or check out with fetch-depth: 0.`,
    );
  },
  wrong: { 'too shallow': { existing: undefined } },
};
