/** The first half of `release: pull-request`: tags and publishes a release that was merged. */
import { compareVersions } from '../../changelog/version';
import { release } from '../../commands/release';
import type { PackageStatus } from '../../commands/status';
import { fetchCommit } from '../../git/fetch';
import { Repository } from '../../history/load/repository';
import { listStampedPackages } from '../../release/choose/version';
import { loadCommitContents, toEditablePackages } from '../../release/read/committed-packages';
import type { EditablePackage } from '../../workspace/editable';
import { note } from '../outputs';
import type { Job } from './job';
import { pullRequestBranch } from './pull-request';
import { completeEarlierRun, publish, reportRelease } from './publish';

/** Whether `earlier`, the packages of an earlier commit, had the release that a package has now, or a later one. */
function hadRelease(earlier: EditablePackage[], { name, version, lastRelease }: PackageStatus): boolean {
  const namesakes = earlier.filter(({ manifest }) => manifest.name === name);
  const candidates = namesakes.length > 0 ? namesakes : earlier;
  // A tag can be older than its section, which "generate --all" writes afterwards.
  const isTagged = lastRelease?.version === version && lastRelease.tag !== null;
  const released = isTagged ? candidates : listStampedPackages(candidates);
  return released.some(({ manifest }) => compareVersions(manifest.version, version) >= 0);
}

/**
 * The versions that came with this push, or since the last release pull request was opened. Any other version is older
 * than the workflow, and is left as it is, with or without a tag.
 */
async function findNewVersions(job: Job, packages: PackageStatus[]): Promise<string[]> {
  const closed = await job.github.listPullRequests('closed', pullRequestBranch(job), job.branch);
  const starts = [job.beforePush, closed.find(({ isMerged }) => isMerged)?.baseCommit];
  const repository = new Repository(job.root);
  const loadAt = (commit: string): EditablePackage[] =>
    toEditablePackages(loadCommitContents(repository, commit).packages);
  const earlier = starts.flatMap((id) => fetchCommit(job.root, id) ?? []).map(loadAt);
  const stamped = new Set(listStampedPackages(loadAt(job.tip)).map(({ manifest }) => manifest.name));
  return packages
    .filter((pkg) => stamped.has(pkg.name) && earlier.some((each) => !hadRelease(each, pkg)))
    .map(({ version }) => version);
}

export async function finishMergedRelease(job: Job, packages: PackageStatus[]): Promise<void> {
  await completeEarlierRun(job, packages);
  const versions = await findNewVersions(job, packages);
  if (versions.length === 0) return;
  const { version, tag, git, summary } = await release('.', { ...job.options, finish: true, branch: job.branch });
  if (version === undefined || tag === undefined) return;
  const hasPushed = git.length > 0;
  if (hasPushed) {
    note(summary);
    reportRelease(job, { version, tag });
  }
  if (hasPushed || versions.includes(version)) await publish(job, { version, tag });
}
