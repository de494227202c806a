/** The text that `rep132 status` prints. */
import type { CommitStatus, PackageStatus, RepositoryReport, StatusByRepository } from '../commands/status';
import { shortId } from '../history/commits';
import type { CommitState } from '../history/ledger';
import { getOrCreate, groupBy } from '../text/collections';
import { plural, showControls } from '../text/strings';
import { wrapWords } from '../text/wrap-words';

/** Lists of packages are wrapped in a pipe too. Other lines are wrapped only to fit a terminal. */
const LIST_WIDTH = 80;
/** A commit that has different states in its packages is counted under the first of them. */
const STATES: CommitState[] = ['new', 'drafted', 'left out', 'released'];
const STATE_WIDTH = 10;
/** Without `--all`, the packages with nothing new are named only if they fit on this many lines. */
const MOST_FOLDED_LINES = 2;

function wrapList(line: string, indent = '  '): string[] {
  return wrapWords(line, LIST_WIDTH, indent).split('\n');
}

function joinNames(packages: PackageStatus[]): string {
  return packages.map(({ name }) => name).join(', ');
}

function describeLastRelease({ lastRelease }: PackageStatus): string {
  if (!lastRelease) return 'no release yet';
  const { version, tag, commit } = lastRelease;
  return `last release ${version} (${tag ? `tag ${tag}` : `no tag, ${shortId(commit)}`})`;
}

function describeReleases(pkg: PackageStatus): string {
  const { nextVersion, nextTag } = pkg;
  if (!nextVersion) return describeLastRelease(pkg);
  const tag = nextTag ? ` (tag ${nextTag})` : '';
  return `${describeLastRelease(pkg)}, next ${nextVersion}${tag}`;
}

/** One line for the packages that have the same last and next release. The largest group comes first. */
function formatReleases(packages: PackageStatus[], all: boolean): string[] {
  const groups = [...groupBy(packages, describeReleases)].sort(([, a], [, b]) => b.length - a.length);
  return groups.flatMap(([releases, group]) => {
    if (group.length === 1) return [`${joinNames(group)}: ${releases}`];
    const heading = `${group.length} packages: ${releases}`;
    const isMostOfThem = group.length > packages.length / 2;
    const needsNames = groups.length > 1 && (all || !isMostOfThem);
    return needsNames ? [heading, ...wrapList(`  ${joinNames(group)}`)] : [heading];
  });
}

/** Such as "2 new commits, 3 drafted, 1 left out". Each commit counts once, however many packages it changed. */
function formatCounts(packages: PackageStatus[]): string {
  const commits = packages.flatMap((pkg) => pkg.commits);
  const statesOfEach = [...groupBy(commits, ({ id }) => id).values()].map((same) => same.map(({ state }) => state));
  const byState = groupBy(statesOfEach, (states) => STATES.find((state) => states.includes(state)));
  const count = (state: CommitState): number => byState.get(state)?.length ?? 0;
  const others = STATES.filter((state) => state !== 'new' && count(state) > 0);
  return [plural(count('new'), 'new commit'), ...others.map((state) => `${count(state)} ${state}`)].join(', ');
}

interface CommitRow {
  commit: CommitStatus;
  packages: PackageStatus[];
}

/** The commits to show. With `all`, a commit has a row for each state and reason that it has. */
function listCommitRows(packages: PackageStatus[], all: boolean): CommitRow[] {
  const rows = new Map<string, CommitRow>();
  for (const pkg of packages) {
    for (const commit of pkg.commits.filter(({ state }) => all || state === 'new')) {
      const key = all ? `${commit.id} ${commit.state} ${commit.reason}` : commit.id;
      getOrCreate(rows, key, () => ({ commit, packages: [] })).packages.push(pkg);
    }
  }
  return [...rows.values()];
}

function formatCommit({ id, subject, state, reason }: CommitStatus, all: boolean): string {
  return all ? `  ${state.padEnd(STATE_WIDTH)}${shortId(id)} ${subject} [${reason}]` : `  ${shortId(id)} ${subject}`;
}

/** Names the packages that some commits changed or, if that is nearly all of them, the others. */
function formatHeading(changed: PackageStatus[], packages: PackageStatus[]): string[] {
  const unchanged = packages.filter((pkg) => !changed.includes(pkg));
  if (unchanged.length === 0) return [`In all ${packages.length} packages:`];
  const isNearlyAll = changed.length > 3 * unchanged.length;
  return wrapList(isNearlyAll ? `In all packages except ${joinNames(unchanged)}:` : `In ${joinNames(changed)}:`, '');
}

/** The commits that changed the same packages stand under one heading, newest first. */
function formatCommits(packages: PackageStatus[], all: boolean): string[] {
  const rows = listCommitRows(packages, all).sort((a, b) => b.packages.length - a.packages.length);
  if (packages.length === 1) return rows.map(({ commit }) => formatCommit(commit, all));
  const groups = groupBy(rows, (row) => row.packages.map(({ path }) => path).join('\n'));
  return [...groups.values()].flatMap((group) => [
    ...formatHeading(group[0]?.packages ?? [], packages),
    ...group.map(({ commit }) => formatCommit(commit, all)),
  ]);
}

function countCommits({ commits }: PackageStatus, state: CommitState): number {
  return commits.filter((commit) => commit.state === state).length;
}

function formatDrafted(packages: PackageStatus[]): string[] {
  const withDrafts = packages.filter((pkg) => countCommits(pkg, 'drafted') > 0);
  if (withDrafts.length === 0 || packages.length === 1) return [];
  const counts = withDrafts.map((pkg) => `${pkg.name} (${countCommits(pkg, 'drafted')})`);
  return wrapList(`Drafted in ${counts.join(', ')}`);
}

function formatNothingNew(packages: PackageStatus[], all: boolean): string[] {
  const unchanged = packages.filter((pkg) => countCommits(pkg, 'new') === 0);
  if (unchanged.length === 0 || packages.length === 1) return [];
  // The line with the counts has said this already.
  if (!all && unchanged.length === packages.length) return [];
  const named = wrapList(`Nothing new in ${joinNames(unchanged)}`);
  if (all || named.length <= MOST_FOLDED_LINES) return named;
  return [`Nothing new in ${unchanged.length} packages (--all names them)`];
}

function formatOutside({ outside }: RepositoryReport, all: boolean): string[] {
  if (outside.length === 0) return [];
  const count = `${plural(outside.length, 'commit')} changed no package`;
  if (!all) return [`${count} (--all lists ${outside.length === 1 ? 'it' : 'them'})`];
  const rows = outside.map(({ id, subject }) => `  ${'outside'.padEnd(STATE_WIDTH)}${shortId(id)} ${subject}`);
  return [`${count}:`, ...rows];
}

function formatRepository(report: RepositoryReport, all: boolean): string[] {
  const { packages } = report;
  if (packages.length === 0) return [];
  return [
    ...formatReleases(packages, all),
    formatCounts(packages),
    ...formatCommits(packages, all),
    ...formatDrafted(packages),
    ...formatNothingNew(packages, all),
    ...formatOutside(report, all),
  ];
}

function formatErrors(repositories: RepositoryReport[]): string[] {
  const paths = repositories.filter(({ hasErrors }) => hasErrors).map(({ path }) => path);
  return paths.length === 0 ? [] : wrapList(`Not read in full, because of an error: ${paths.join(', ')}`);
}

function describeNeed({ toRelease }: RepositoryReport): string {
  const versions = new Set(toRelease.flatMap(({ nextVersion }) => nextVersion ?? []));
  const hasChanges = toRelease.some((pkg) => countCommits(pkg, 'new') + countCommits(pkg, 'drafted') > 0);
  const reason = hasChanges ? formatCounts(toRelease) : 'a section of a changelog is not released yet';
  return versions.size === 0 ? reason : `next ${[...versions].join(', ')}: ${reason}`;
}

function formatNeedForRelease(repositories: RepositoryReport[]): string[] {
  const needing = repositories.filter(({ toRelease }) => toRelease.length > 0);
  if (needing.length === 0) {
    const hasErrors = repositories.some((report) => report.hasErrors);
    return [hasErrors ? 'Nothing that could be read needs a release.' : 'No repository needs a release.'];
  }
  const width = Math.max(...needing.map(({ path }) => path.length));
  return [
    `Repositories that need a release (${needing.length} of ${repositories.length}):`,
    ...needing.map((report) => `  ${report.path.padEnd(width)}  ${describeNeed(report)}`),
  ];
}

function formatWorkspace(repositories: RepositoryReport[], all: boolean): string[] {
  const sections = repositories
    .filter(({ packages }) => packages.length > 0)
    .flatMap((report) => [`=== ${report.path} ===`, ...formatRepository(report, all), '']);
  return [...sections, ...formatErrors(repositories), ...formatNeedForRelease(repositories)];
}

export function formatStatus(
  { isWorkspace, repositories }: StatusByRepository,
  all: boolean,
  width = Infinity,
): string {
  const lines = isWorkspace
    ? formatWorkspace(repositories, all)
    : repositories.flatMap((report) => formatRepository(report, all));
  return lines.map((line) => `${wrapWords(showControls(line), width, '    ')}\n`).join('');
}
