/** The input `release`: all steps of a release, in one step of a workflow. */
import { status } from '../../commands/status';
import { runWithoutPrompts } from '../../git/ci-environment';
import { isFolder } from '../../host/paths';
import { RunError, UserError } from '../../text/errors';
import { findCheckout } from '../find-checkout';
import type { ReleaseInputs } from '../inputs';
import { setOutputs } from '../outputs';
import { adviseOnGit, withPlaceForOptions } from './advice';
import { releaseDirectly } from './direct';
import { GitHub } from './github';
import { makeGitEnvironment, prepareJob, type Job } from './job';
import { finishMergedRelease } from './merged';
import { updatePullRequest } from './pull-request';

/** Changes to the folder that `path` names, or to the checkout below it. Returns the root of the repository. */
function enterCheckout(path: string): string {
  if (!isFolder(path))
    throw new RunError('beside "release", the input "path" is the folder to run in. Name a folder.', { file: path });
  const { root, paths } = findCheckout([path]);
  if (root === undefined)
    throw new RunError(
      'there is no git repository here. Put actions/checkout before this step. In a container, install git before that.',
    );
  process.chdir(paths[0] ?? path);
  return root;
}

async function runSteps(job: Job, { mode }: ReleaseInputs): Promise<void> {
  // `release` reports each problem that matters here, so the messages of `status` would only repeat them.
  const { packages } = await status('.', { env: job.env });
  if (mode === 'direct') return releaseDirectly(job, packages);
  await finishMergedRelease(job, packages);
  await updatePullRequest(job);
}

export async function runRelease(inputs: ReleaseInputs, path: string, jobEnv: NodeJS.ProcessEnv): Promise<number> {
  const github = new GitHub(jobEnv, inputs.token);
  const root = enterCheckout(path);
  const env = makeGitEnvironment(root, jobEnv);
  setOutputs(env, { released: false });
  try {
    await runWithoutPrompts(env, () => runSteps(prepareJob(root, env, inputs, github), inputs));
    return 0;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const advice = adviseOnGit(error.message, inputs.mode);
    error.message = advice ? `${error.message}\n${advice}` : withPlaceForOptions(error.message);
    throw error;
  }
}
