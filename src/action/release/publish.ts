/** Makes the GitHub release of a tag. */
import type { PackageStatus } from '../../commands/status';
import { readTaggerName } from '../../git/job-branch';
import { note, setOutputs } from '../outputs';
import { ACTION_NAME, type Job } from './job';
import { renderNotes } from './notes';

export interface TaggedRelease {
  version: string;
  tag: string;
}

export function reportRelease({ env }: Job, { version, tag }: TaggedRelease): void {
  setOutputs(env, { version, tag, released: true });
}

/** Returns `false` if the tag has its GitHub release already. */
export async function publish(job: Job, release: TaggedRelease): Promise<boolean> {
  const { version, tag } = release;
  if (await job.github.hasRelease(tag)) return false;
  await job.github.createRelease(tag, await renderNotes(job, version, 'release'), job.isDefaultBranch);
  note(`Made the GitHub release of ${tag}.`);
  reportRelease(job, release);
  return true;
}

/** Publishes the last release if an earlier run has pushed its tag and then failed. Returns whether there was one. */
export async function completeEarlierRun(job: Job, packages: PackageStatus[]): Promise<boolean> {
  const versionsByTag = new Map(packages.map(({ lastRelease }) => [lastRelease?.tag, lastRelease?.version]));
  let hasPublished = false;
  for (const [tag, version] of versionsByTag)
    if (tag && version && readTaggerName(job.root, tag) === ACTION_NAME && (await publish(job, { version, tag })))
      hasPublished = true;
  return hasPublished;
}
