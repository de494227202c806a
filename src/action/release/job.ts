/** Prepares the checkout for a release: the whole history, the newest commit of the branch, and an identity. */
import type { ReleaseOptions } from '../../commands/release';
import { readCheckedOut } from '../../git/checkout';
import { withDefaultIdentity, withSafeDirectory } from '../../git/ci-environment';
import { isAncestor } from '../../git/commits';
import { readFlagSetting, readGitConfig } from '../../git/config';
import { fetchBranch, readDefaultBranch } from '../../git/fetch';
import { fetchEverything, moveBranch } from '../../git/job-branch';
import { RunError } from '../../text/errors';
import { readEvent } from '../event';
import type { ReleaseInputs } from '../inputs';
import { annotate } from '../outputs';
import { withPlaceForOptions } from './advice';
import { chooseBump } from './bump';
import type { GitHub } from './github';

/** The name on the commits and tags of the Action. By it, a later run knows what an earlier run has made. */
export const ACTION_NAME = 'rep132 Action';

export interface Job {
  root: string;
  env: NodeJS.ProcessEnv;
  github: GitHub;
  branch: string;
  isDefaultBranch: boolean;
  /** The newest commit of the branch. It is checked out. */
  tip: string;
  /** Whether the job had checked out another commit than `tip`. */
  hasMovedOn: boolean;
  /** The commit that the branch had before the push that started the job. */
  beforePush: string | undefined;
  bump: ReleaseOptions['bump'];
  /** What each call of `release` gets. */
  options: ReleaseOptions;
}

export function makeGitEnvironment(root: string, jobEnv: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const env = withDefaultIdentity(root, withSafeDirectory(root, jobEnv));
  return { ...env, GIT_AUTHOR_NAME: ACTION_NAME, GIT_COMMITTER_NAME: ACTION_NAME };
}

export function prepareJob(root: string, env: NodeJS.ProcessEnv, inputs: ReleaseInputs, github: GitHub): Job {
  const event = readEvent(env);
  const { head, branch } = readCheckedOut(root);
  if (branch === undefined)
    throw new RunError(
      'no branch is checked out, so there is none to release from. Run this job on a push to a branch, or on workflow_dispatch.',
    );
  fetchEverything(root);
  const tip = fetchBranch(root, branch);
  if (tip === undefined || (head !== event.sha && !isAncestor(root, head, tip)))
    throw new RunError(
      `the checkout has work that is not on the branch ${branch} of origin. Push it before this step.`,
    );
  // A run that had to wait, or that is run again, starts on an older commit.
  if (head !== tip) moveBranch(root, branch, tip);

  const isDefaultBranch = branch === (event.repository?.default_branch ?? readDefaultBranch(root));
  // A runner has no key unless the workflow sets one up, so the kind of the last tag cannot be followed.
  const tagKind = readFlagSetting(root, 'tag.gpgSign', readGitConfig(root)) ? 'signed' : 'annotated';
  return {
    root,
    env,
    github,
    branch,
    isDefaultBranch,
    tip,
    hasMovedOn: head !== tip,
    beforePush: event.ref === `refs/heads/${branch}` && /[^0]/.test(event.before ?? '') ? event.before : undefined,
    bump: chooseBump(inputs, branch, isDefaultBranch),
    options: {
      env,
      tagKind,
      nonInteractive: true,
      onMessage: (each) => annotate({ ...each, message: withPlaceForOptions(each.message) }),
    },
  };
}
