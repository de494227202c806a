/** `release: direct`: commits, tags and pushes a release at once. */
import { release } from '../../commands/release';
import type { PackageStatus } from '../../commands/status';
import { RunError } from '../../text/errors';
import { note } from '../outputs';
import { NOTHING_TO_RELEASE } from './advice';
import type { Job } from './job';
import { completeEarlierRun, publish, reportRelease } from './publish';

export async function releaseDirectly(job: Job, packages: PackageStatus[]): Promise<void> {
  const hasCompleted = await completeEarlierRun(job, packages);
  // A job that is run again keeps its old commit. Nobody has asked for a release of what came after that.
  if (job.hasMovedOn) {
    if (hasCompleted) return;
    throw new RunError(
      `${job.branch} has changed since this run was started, so nothing was released. To release its newest commit, start a new run.`,
    );
  }
  // Without the option `branch`, a run that was started on the branch of a feature is refused.
  const { version, tag, summary } = await release('.', { ...job.options, generate: true, bump: job.bump });
  if (version === undefined || tag === undefined) return note(NOTHING_TO_RELEASE);
  note(summary);
  reportRelease(job, { version, tag });
  await publish(job, { version, tag });
}
