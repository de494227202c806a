import { targetBranch } from '../choose/destination';
import { isOnReleaseBranch, listBranchesToFinishOn } from '../choose/release-branch';
import type { CommitFacts } from '../facts';
import { ALL_ROUTES, note, stop, warn, type Guard } from './guard';

export const notReleaseBranch: Guard<CommitFacts> = {
  id: 'not-release-branch',
  routes: ALL_ROUTES,
  help: 'You seem to be on the branch of a feature or a pull request. Switch to your [release branch](releasing.md#release-branches), or [use a pull request](release-pull-request.md). If you do release from this branch, add `--branch NAME`.',
  check(facts) {
    const { request, route, push, existing, version } = facts;
    const branch = targetBranch(facts);
    if (route.upTo === 'commit' || branch === undefined || branch === request.branch) return [];
    // --finish pushes no branch, so it can run on any branch once the release is merged.
    const isFinish = route.kind === 'finish';
    if (
      isFinish &&
      (existing?.isMerged || request.branch || !listBranchesToFinishOn(facts).some(({ name }) => name === branch))
    )
      return [];
    if (isOnReleaseBranch(facts, existing?.landing))
      return request.branch && push
        ? note(`The release is pushed to ${branch}. "--branch ${request.branch}" does not change that.`)
        : [];
    const cause = existing
      ? `${version} is on ${branch}, which looks like the branch of its pull request. Merge that, pull the branch that it went into, then run "rep132 release --finish" there.`
      : `${branch} does not look like a release branch, and a tag cannot be taken back. For a pull request, use --no-tag.`;
    const message = `${cause} If you do release from ${branch}, add "--branch ${branch}", or list it under release.branches in .rep132.json.`;
    return push || isFinish ? stop(message) : warn(message);
  },
  wrong: {
    'error: topic does not look': { push: { ref: 'refs/heads/topic' } },
    'warning: topic does not look': { push: undefined, clone: { branch: 'topic' } },
    'is pushed to main': { request: { branch: 'jazzy' } },
  },
  right: [{ push: { ref: 'refs/heads/acme' }, tipsWithoutPreviousRelease: ['head'] }],
};
