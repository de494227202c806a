import { targetBranch } from '../choose/destination';
import type { VersionFacts } from '../facts';
import { warn, type Guard } from './guard';

export const trailsDefaultBranch: Guard<VersionFacts> = {
  id: 'trails-default-branch',
  routes: ['new'],
  help: '`master`, `main` or `ros2` seems to be only a copy of the default branch, as in the ROS 2 core repositories. Release from the default branch. If you do release from this one, list it under [`release.branches`](config.md#keys-for-releasing).',
  check(facts) {
    const { trailedBranch } = facts;
    if (trailedBranch === undefined) return [];
    return warn(
      `${targetBranch(facts)} has no commit on the remote that the default branch ${trailedBranch} lacks, so it may be only a copy. If releases are made from ${trailedBranch}, run "git switch ${trailedBranch}" first.`,
    );
  },
  wrong: { 'git switch rolling': { trailedBranch: 'rolling' } },
};
