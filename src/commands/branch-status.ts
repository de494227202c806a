/** `status --branches`: the status of each release branch, from git's objects. It needs no checkout, and asks no remote. */
import { compareVersions, newestFirst } from '../changelog/version';
import { isAncestor } from '../git/commits';
import { readCommitDate } from '../git/log';
import type { Branch } from '../git/refs';
import { makeReleaseBranchTest } from '../history/load/release-branches';
import type { Repository } from '../history/load/repository';
import { Reporter } from '../host/reporter';
import { loadCommitContents, RepositoryAtCommit } from '../release/read/committed-packages';
import { groupBy } from '../text/collections';
import { readPackagesStatus, type ReleaseStatus, type StatusChoices } from './repository-status';

/** One release of a branch. A branch has several if its packages have tags or versions of their own. */
export interface BranchStatus {
  name: string;
  /** It is `null` if the local branch was read. */
  remote: string | null;
  commit: string;
  packages: string[];
  /** `date` is that of the tag, or else of the commit, in ISO 8601. */
  lastRelease: { version: string; tag: string | null; commit: string; date: string } | null;
  /** How many commits are new or drafted. */
  waitingCommits: number;
  needsRelease: boolean;
  nextVersion: string | null;
  nextTag: string | null;
  /** The id of the guard at which `release` would stop. */
  stop: string | null;
}

/** Of the branches that have one name, the local one counts unless a remote's is ahead of it. */
function listReleaseBranches(repository: Repository): Branch[] {
  const isReleaseBranch = makeReleaseBranchTest(repository);
  const all = repository.readRefs().branches.filter(({ name }) => isReleaseBranch(name));
  const isAhead = (other: Branch, { commit }: Branch): boolean =>
    other.commit !== commit && isAncestor(repository.root, commit, other.commit);
  return [...groupBy(all, ({ name }) => name).values()].map((same) =>
    same.reduce((best, other) => (isAhead(other, best) ? other : best)),
  );
}

function describeRelease(repository: Repository, branch: Branch, release: ReleaseStatus): BranchStatus {
  const { packages, needsRelease, stop = null } = release;
  const [last] = packages.flatMap(({ lastRelease }) => lastRelease ?? []).sort(newestFirst);
  const tagDate = repository.readTags().find(({ name }) => name === last?.tag)?.date;
  const waiting = packages.flatMap(({ commits }) => commits.filter(({ state }) => ['new', 'drafted'].includes(state)));
  return {
    name: branch.name,
    remote: branch.remote ?? null,
    commit: branch.commit,
    packages: packages.map(({ name }) => name),
    lastRelease: last ? { ...last, date: tagDate ?? readCommitDate(repository.root, last.commit) } : null,
    waitingCommits: new Set(waiting.map(({ id }) => id)).size,
    needsRelease,
    nextVersion: packages[0]?.nextVersion ?? null,
    nextTag: packages[0]?.nextTag ?? null,
    stop,
  };
}

/** `names` has the packages that the user has asked for, if that is not all of them. A branch without any gets no line. */
export async function readBranchStatuses(
  repository: Repository,
  names: Set<string> | undefined,
  choices: StatusChoices,
  reporter: Reporter,
): Promise<BranchStatus[]> {
  const statuses: BranchStatus[] = [];
  for (const branch of listReleaseBranches(repository)) {
    // A warning is for someone who works on that branch, and "rep132 status" gives it there.
    const ofBranch = new Reporter({
      onMessage(message) {
        if (message.severity === 'error')
          reporter.report({ ...message, message: `on ${branch.name}: ${message.message}` });
      },
    });
    await ofBranch.attemptAsync(async () => {
      const atBranch = new RepositoryAtCommit(repository, loadCommitContents(repository, branch.commit), branch.name);
      const packages = atBranch.loadEditablePackages().filter(({ manifest }) => names?.has(manifest.name) ?? true);
      const { releases } = await readPackagesStatus(atBranch, packages, choices, ofBranch);
      statuses.push(...releases.map((release) => describeRelease(repository, branch, release)));
    });
    reporter.fail(ofBranch.exitCode);
  }
  const versionOf = ({ nextVersion, lastRelease }: BranchStatus): string => nextVersion ?? lastRelease?.version ?? '0';
  return statuses.sort((a, b) => compareVersions(versionOf(b), versionOf(a)));
}
