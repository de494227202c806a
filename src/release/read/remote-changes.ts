/** A question can wait for a long time. This asks the remote again after the answer. */
import { isAncestor } from '../../git/commits';
import { readGitConfig, type GitConfig } from '../../git/config';
import { listRemoteRefs, type RemoteRefs } from '../../git/remote';
import { changedAfterPlanError, makesTag, type PlanWithWork } from '../plan';
import { targetBranchName, type ReleaseState } from '../state';

/** The settings that decide which URLs a push to `remote` goes to, as a text to compare. */
function describeUrlSettings(config: GitConfig, remote: string): string {
  return JSON.stringify(
    [...config].filter(([name]) => name.startsWith(`remote.${remote}.`) || name.startsWith('url.')),
  );
}

/** A branch that the plan relies on, and that has moved: the one that is pushed to, or one that had the commit to tag. */
function findMovedBranch(state: ReleaseState, plan: PlanWithWork, before: RemoteRefs): string | undefined {
  const { root } = state.checkout;
  const now = listRemoteRefs(root, before.address);
  const moved = [...before.branches].filter(([name, commit]) => now.branches.get(name) !== commit);
  const hadCommitToTag = (tip: string): boolean =>
    plan.kind === 'tag-existing' && isAncestor(root, plan.commitToTag, tip);
  return moved.find(([name, tip]) => name === targetBranchName(state) || hadCommitToTag(tip))?.[0];
}

/** Throws if a push would no longer do what the user has agreed to. */
export function requireRemoteUnchanged(state: ReleaseState, plan: PlanWithWork): void {
  if (!makesTag(plan) || !plan.push) return;
  const { repository, pushTargets } = state;
  const { remote } = plan.push;
  const [settingsBefore, settingsNow] = [repository.readGitConfig(), readGitConfig(repository.root)];
  if (describeUrlSettings(settingsBefore, remote) !== describeUrlSettings(settingsNow, remote))
    throw changedAfterPlanError(`the settings of the remote "${remote}"`);
  for (const target of pushTargets) {
    const branch = findMovedBranch(state, plan, target);
    if (branch !== undefined) throw changedAfterPlanError(`the branch ${branch} on "${remote}"`);
  }
}
