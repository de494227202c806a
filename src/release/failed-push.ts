/** Words the error for a push that failed: what is known of the tag, and the advice that git's output calls for. */
import type { Push } from './facts';

const WORKFLOW_ADVICE =
  'GitHub does not let this token push a workflow file that no branch has, and "permissions:" in a workflow cannot allow it. Run the command in your own clone, over SSH, or push with a token that has the permission "Workflows". In a job, give that token to actions/checkout.';

/** git cannot push a submodule along with a tag that the submodule lacks. */
const SUBMODULE_ADVICE = 'If a submodule has commits that are not pushed, push those first.';

const PULL_ADVICE = 'Someone else has pushed to the branch, so run "git pull --no-rebase" first.';

const PROTECTED_ADVICE =
  'If the branch is protected, switch to a new one, run "rep132 release --no-tag", and open a pull request.';

function listAdvice(push: Push, output: string): string[] {
  const isBehind = /\((?:fetch first|non-fast-forward)\)/.test(output);
  const isForWorkflow = /refusing to allow .* workflow/.test(output);
  const isBranchRefused = push.ref !== undefined && /rejected|protected|declined/i.test(output);
  const advice: string[] = [];
  if (isBehind) advice.push(PULL_ADVICE);
  if (output.includes('submodule')) advice.push(SUBMODULE_ADVICE);
  if (isForWorkflow) advice.push(WORKFLOW_ADVICE);
  if (isBranchRefused && !isBehind && !isForWorkflow) advice.push(PROTECTED_ADVICE);
  return advice;
}

/** `output` is all that git printed. `unseenOutput` is the part that the user has not seen yet, on lines of its own. */
export function describeFailedPush(version: string, push: Push, output: string, unseenOutput: string): string {
  // A connection can break after the server has taken the push, and one of several URLs can have taken it.
  const isSurelyRefused = push.targets.length === 1 && output.includes('rejected]');
  const result = isSurelyRefused
    ? `the push failed, so ${version} is tagged only in this clone.`
    : `the push failed. ${version} is tagged in this clone, and it is not known whether the remote got the tag.`;
  return [
    result + unseenOutput,
    `Remove the cause, then run the same command again to resume ${version}.`,
    ...listAdvice(push, output),
  ].join('\n');
}
