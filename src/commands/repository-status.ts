/** Reads the status of one repository: the releases of its packages, and the commits since. */
import { partToContent } from '../changelog/content';
import type { Person } from '../changelog/model';
import { newestFirst } from '../changelog/version';
import { noteMissingSection, warnOfRemovedPackages } from '../draft/load/warnings';
import type { Commit } from '../git/log';
import { namesBranch } from '../history/branches';
import type { Graph } from '../history/graph';
import type { CommitState, Ledger } from '../history/ledger';
import { loadLedgerRequest, readLedgers, type LedgerRequest, type Ledgers } from '../history/load/ledgers';
import { Repository } from '../history/load/repository';
import { commitSubject } from '../history/messages';
import type { PastRelease } from '../history/releases';
import { TOO_SHALLOW } from '../history/shallow';
import { Reporter } from '../host/reporter';
import { findIgnoredAtOtherVersion, groupByRelease } from '../release/choose/groups';
import { isOnReleaseBranch } from '../release/choose/release-branch';
import { announcedVersions } from '../release/choose/version';
import type { Package, RemoteFacts } from '../release/facts';
import { forecastRelease, type Forecast } from '../release/forecast';
import { loadPackageFacts, readCloneFacts } from '../release/read/clone';
import { readLastFetchedFacts } from '../release/read/remote';
import { fetchVersionFacts } from '../release/read/version';
import { makeRequest, type VersionFlags } from '../release/request';
import { groupBy } from '../text/collections';
import { RunError } from '../text/errors';
import { addOtherPackages, type EditablePackage } from '../workspace/editable';

export interface StatusChoices extends Pick<VersionFlags, 'bump'> {
  /** Regular expressions for the subjects to leave out, in place of the config's. */
  exclude?: string[];
}

export interface CommitSummary {
  id: string;
  subject: string;
  author: Person;
  date: string;
}

export interface CommitStatus extends CommitSummary {
  state: CommitState;
  reason: string;
}

export interface PackageStatus {
  name: string;
  path: string;
  /** The one in package.xml. */
  version: string;
  lastRelease: { version: string; tag: string | null; commit: string } | null;
  /** What `release` would publish. It is `null` for a package that it leaves alone or, with a warning, where it would stop. */
  nextVersion: string | null;
  nextTag: string | null;
  /** Every commit that changed it since the last release, newest first. */
  commits: CommitStatus[];
}

/** The packages that are released together. `stop` is the id of the guard that would stop their release. */
export interface ReleaseStatus {
  packages: PackageStatus[];
  needsRelease: boolean;
  stop: string | undefined;
}

export interface RepositoryStatus {
  releases: ReleaseStatus[];
  packages: PackageStatus[];
  /** The commits since the last release that changed no package, newest first. */
  outside: CommitSummary[];
  /** The packages that have unreleased commits or entries, or a stamped version that waits for its tag. */
  toRelease: PackageStatus[];
}

function summarizeCommit(commit: Commit): CommitSummary {
  return { id: commit.id, subject: commitSubject(commit), author: commit.author, date: commit.date };
}

/** The commits of a ledger, and the merges that brought them. */
function listCommitStates(graph: Graph, { lines }: Ledger): CommitStatus[] {
  const listed = new Set(lines.map(({ commit }) => commit));
  const merges = new Set(lines.flatMap(({ commit }) => graph.mergeThatBrought(commit.id) ?? []));
  const mergeLines = [...merges]
    .filter((commit) => !listed.has(commit))
    .map((commit) => ({ commit, state: 'left out' as const, reason: 'a merge' }));
  return [...lines, ...mergeLines]
    .sort(graph.byNewestCommit)
    .map(({ commit, state, reason }) => ({ ...summarizeCommit(commit), state, reason }));
}

function describePackage(pkg: Package, graph: Graph, ledger: Ledger, next?: Forecast): PackageStatus {
  // Several distributions can have tagged one version, and the tag of this branch is the one to show.
  const isOwn = ({ tag }: PastRelease): number =>
    Number(!!tag?.words.some((word) => namesBranch(word, pkg.owner.branch)));
  const [last] = [...ledger.releases].reverse().sort((a, b) => newestFirst(a, b) || isOwn(b) - isOwn(a));
  return {
    name: pkg.manifest.name,
    path: pkg.files.folder,
    version: pkg.manifest.version,
    lastRelease: last ? { version: last.version, tag: last.tag?.name ?? null, commit: last.commit } : null,
    nextVersion: next?.version ?? null,
    nextTag: next?.tag ?? null,
    commits: listCommitStates(graph, ledger),
  };
}

/** The other packages of the repository count for the next version, but a fault in one of them is not reported. */
function loadRequests(
  repository: Repository,
  asked: EditablePackage[],
  exclude: string[] | undefined,
  reporter: Reporter,
): { pkg: Package; request: LedgerRequest; isAsked: boolean }[] {
  return addOtherPackages(asked, repository.loadPackages()).flatMap((pkg) => {
    const isAsked = asked.includes(pkg);
    const request = (isAsked ? reporter : new Reporter()).attempt(() => loadLedgerRequest(repository, pkg, exclude));
    return request ? { pkg: loadPackageFacts(repository, pkg), request, isAsked } : [];
  });
}

/** On any other branch than a release branch, the next release goes through a pull request. */
function readFactsOfRelease(repository: Repository, packages: Package[], { bump }: StatusChoices): RemoteFacts {
  const facts = readLastFetchedFacts(readCloneFacts(repository, packages, makeRequest({ bump })));
  return isOnReleaseBranch(facts) ? facts : { ...facts, route: { ...facts.route, upTo: 'commit' } };
}

/** A changelog can also have entries that belong to no commit, or a heading for the next version. */
function hasUnreleasedChanges(pkg: EditablePackage, { commits }: PackageStatus): boolean {
  if (commits.some(({ state }) => state === 'new' || state === 'drafted')) return true;
  const pending = pkg.layout?.pending ?? [];
  return pending.some((section) => partToContent(section).length > 0) || announcedVersions([pkg]).length > 0;
}

/** `readable` has the packages that the user asked for. */
export async function readPackagesStatus(
  repository: Repository,
  readable: EditablePackage[],
  { exclude, bump }: StatusChoices,
  reporter: Reporter,
): Promise<RepositoryStatus> {
  const loaded = loadRequests(repository, readable, exclude, reporter);
  const requests = new Map(loaded.map(({ pkg, request }) => [pkg, request]));
  const asked = loaded.flatMap(({ pkg, isAsked }) => (isAsked ? pkg : []));
  const everyPackage = [...requests.keys()];
  const releases = groupByRelease(everyPackage)
    .filter((packages) => packages.some((pkg) => asked.includes(pkg)))
    .map((packages) => readFactsOfRelease(repository, packages, { bump }));
  const leftAlone = findIgnoredAtOtherVersion(everyPackage);

  const statuses = new Map<EditablePackage, PackageStatus>();
  const toRelease = new Set<EditablePackage>();
  const releaseStatuses: ReleaseStatus[] = [];
  let outsidePackages: Pick<Ledgers, 'outside' | 'removedPackages'> | undefined;
  // The history is read once, or once more for each version that is stamped and waits for its tag.
  for (const [releasing, group] of groupBy(releases, ({ route }) => route.version)) {
    const packages = group.flatMap((facts) => facts.packages);
    const all = await readLedgers(
      repository,
      packages.flatMap((pkg) => requests.get(pkg) ?? []),
      { releasing },
      reporter,
    );
    const findLedgers = (some: Package[]): Ledgers['ledgers'] =>
      some.flatMap((pkg) => all.ledgers[packages.indexOf(pkg)] ?? []);
    if (findLedgers(asked).some(({ complete }) => !complete)) throw new RunError(TOO_SHALLOW);
    if (findLedgers(asked).some(({ hasAllCommits }) => !hasAllCommits))
      reporter.warn(undefined, {
        message: 'this clone is shallow, so the last release and the older commits that have an entry are not shown.',
      });
    outsidePackages ??= all;
    for (const facts of group) {
      const ledgers = findLedgers(facts.packages);
      const isLeftAlone = facts.packages.every((pkg) => leftAlone.includes(pkg));
      const next = isLeftAlone
        ? undefined
        : forecastRelease(fetchVersionFacts(repository, facts, { ...all, ledgers }), everyPackage);
      next?.messages.forEach(reporter.report);
      noteMissingSection(
        facts.packages.flatMap((pkg) => requests.get(pkg) ?? []),
        ledgers,
        reporter,
      );
      for (const [index, pkg] of facts.packages.entries()) {
        const status = describePackage(pkg, all.graph, ledgers[index] as Ledger, next);
        statuses.set(pkg, status);
        if (!isLeftAlone && (releasing !== undefined || hasUnreleasedChanges(pkg, status))) toRelease.add(pkg);
      }
      const shown = facts.packages.filter((pkg) => asked.includes(pkg));
      releaseStatuses.push({
        packages: shown.flatMap((pkg) => statuses.get(pkg) ?? []),
        needsRelease: shown.some((pkg) => toRelease.has(pkg)),
        stop: next?.stop,
      });
    }
  }
  warnOfRemovedPackages(outsidePackages?.removedPackages ?? [], reporter);
  return {
    releases: releaseStatuses,
    packages: asked.flatMap((pkg) => statuses.get(pkg) ?? []),
    outside: (outsidePackages?.outside ?? []).map(summarizeCommit),
    toRelease: asked.filter((pkg) => toRelease.has(pkg)).flatMap((pkg) => statuses.get(pkg) ?? []),
  };
}
