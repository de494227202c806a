import { branchName, findBranchSetting, listPushedRefs } from '../choose/destination';
import type { RemoteFacts } from '../facts';
import { stop, warn, type Guard } from './guard';

export const pushRefused: Guard<RemoteFacts> = {
  id: 'push-refused',
  routes: ['new', 'resume'],
  help: 'A plain `git push` would not update a branch of the remote with yours. Make `git push --dry-run` work. If it goes to a review system such as Gerrit, use `--no-tag`, and later `--finish`.',
  check({ request, clone, push }) {
    if (!push?.planned) return [];
    const targets = listPushedRefs(clone, push.planned);
    if (targets.some((ref) => ref.startsWith('refs/heads/'))) return [];
    if (targets.length > 0)
      return stop(
        `"git push" sends this branch to ${targets[0]}, which is not a branch. Use --no-tag for a review, or use --no-push.`,
      );

    const upstream = findBranchSetting(clone, 'merge');
    const hasOwnName = upstream === `refs/heads/${clone.branch}`;
    let advice = `Run "git push -u ${push.remote} ${clone.branch}", or use --no-push.`;
    if (hasOwnName) advice = 'Make "git push" work, or use --no-push.';
    else if (upstream)
      advice = `Release from ${branchName(upstream)}, use --no-tag for a pull request, or use --no-push.`;
    if (!('refusal' in push.planned)) return stop(`"git push" would not push the branch ${clone.branch}. ${advice}`);
    // Someone who may only read the remote can still see the plan.
    const report = request.dryRun && hasOwnName ? warn : stop;
    return report(`"git push" would fail on this branch. ${advice} git says:\n${push.planned.refusal}`);
  },
  wrong: {
    'is not a branch': { push: { planned: { refs: [{ from: 'HEAD', to: 'refs/for/main' }] } } },
    'would not push': { push: { planned: { refs: [] } } },
    'error: "git push" would fail': { push: { planned: { refusal: 'denied' } } },
    'warning: "git push" would fail': { push: { planned: { refusal: 'denied' } }, request: { dryRun: true } },
  },
};
