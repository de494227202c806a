/** Reads the ledgers of packages: the history, then each package's releases, then the merges, then each commit's state. */
import { dirname, join, posix } from 'node:path';
import { partToContent } from '../../changelog/content';
import { singlePendingSection, type Layout } from '../../changelog/layout';
import type { Content } from '../../changelog/model';
import { compareVersions, versionKey } from '../../changelog/version';
import type { PackageConfig } from '../../config/load';
import { parseRegularExpression } from '../../config/schema';
import { markReachedTags } from '../../git/refs';
import { pathFrom } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import { once } from '../../text/collections';
import { inFile } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { isLongLived } from '../branches';
import type { Evidence, SectionText } from '../commit-states';
import { coverAllAncestors } from '../coverage';
import { DuplicateCommits } from '../duplicates';
import { FileContents } from '../file-contents';
import { compileGlobs } from '../globs';
import { Graph } from '../graph';
import { buildLedger, buildPastLines, listPastSections, type Ledger, type LedgerInput } from '../ledger';
import type { Filters } from '../left-out';
import { markedCommits, NO_MARKERS, parseMarkers, type Markers } from '../markers';
import { listFolders, splitHistoryByPackage, type PackageHistory, type PackageLocation } from '../package-changes';
import { findCreation, type Stamp } from '../releases';
import { candidateTags, listSideTagsBetween, tagsOfPastReleases, type TagOwner, type VersionTag } from '../tags';
import { readBalancedHistories } from './balance';
import { mapWithFileContents } from './file-contents';
import { readHistory } from './history';
import { readLaterTags, type LaterTag } from './later-tags';
import { readOutsidePackages, type OutsidePackages } from './outside';
import { makeReleaseBranchTest } from './release-branches';
import { isBelow, listPastVersions, readReleases, type FoundReleases, type ReleaseSearch } from './releases';
import type { Repository } from './repository';
import { loadHistoryWithSubtrees } from './subtrees';

/** What a ledger is kept for: a package, or the repository as a whole. */
export interface LedgerRequest extends PackageLocation {
  owner: TagOwner;
  layout: Layout | undefined;
  filters: Filters;
  /** The files that the config names as holding the version, as paths from the root. */
  versionFiles: string[];
  /** The changelog is to be written from scratch, with a section for each past release. */
  fromScratch?: boolean;
}

/** If `exclude` is given, it replaces the `exclude` of the config. */
export function commitFilters({ generate }: PackageConfig, exclude: string[] | undefined): Filters {
  return {
    ...generate,
    exclude: exclude?.map((source) => parseRegularExpression(source, '--exclude')) ?? generate.exclude,
  };
}

/** Each pattern is from one of `folders`: that of the config, or that of the package. */
function compileIncludePaths(globs: string[], folders: string[]): PackageLocation['isIncluded'] {
  if (globs.length === 0) return undefined;
  const fromRoot = folders.flatMap((folder) =>
    globs.map((glob) => glob.replace(/^(!?)(.*)/, (_, not: string, rest: string) => not + posix.join(folder, rest))),
  );
  const matches = compileGlobs(fromRoot.map((glob) => glob.replace(/^\.\/?$/, '**')));
  return (path) => matches([path]);
}

export function loadLedgerRequest(
  repository: Repository,
  pkg: EditablePackage,
  exclude?: string[],
  config = repository.loadConfig(pkg.files),
): LedgerRequest {
  const { release, file = '' } = config;
  // This throws if the changelog has two pending sections.
  inFile(pkg.changelogPath, () => pkg.layout && singlePendingSection(pkg.layout));
  const folder = repository.toGitPath(pkg.files.folder);
  const { includePaths } = config.generate;
  return {
    name: pkg.manifest.name,
    folder,
    isIncluded: includePaths && compileIncludePaths(includePaths, [repository.toGitPath(dirname(file)), folder]),
    changelog: repository.toGitPath(pkg.changelogPath),
    owner: repository.loadTagOwner(pkg),
    layout: pkg.layout,
    filters: { ...commitFilters(config, exclude), folderFromConfig: pathFrom(dirname(file), pkg.files.folder) },
    versionFiles: (release.versionFiles ?? []).map(({ path }) => repository.toGitPath(join(dirname(file), path))),
  };
}

export interface LedgerOptions {
  /** Default: HEAD. */
  head?: string;
  /** Default: those of the clone. */
  tags?: VersionTag[];
  /** The version that is about to be tagged. Its section, stamped or not, is the unreleased one. */
  releasing?: string;
  /** All that this commit reaches is taken as released, and nothing else. Markers do not count. */
  since?: string;
}

export interface PackageLedger extends Ledger {
  /** The markers of the unreleased section. If that is stamped, these are the markers that it had until then. */
  markers: Markers;
  /** The commit that stamped the unreleased section. */
  stamp: Stamp | undefined;
}

export interface Ledgers extends OutsidePackages {
  graph: Graph;
  /** In the order of the requests. */
  ledgers: PackageLedger[];
  /** A blobless clone could not fetch some files, so some commits may be new only because they could not be compared. */
  lacksFiles: boolean;
}

/** A request, with what its changelog and the tags say before any history is read. */
interface PreparedRequest extends LedgerRequest, Omit<ReleaseSearch, 'changes'> {
  pendingMarkers: Markers;
}

/** A package with its commits and its releases. */
interface PackageWithHistory extends PreparedRequest, FoundReleases {
  changes: PackageHistory;
  folders: string[];
}

/** That is the version which is being released, or else a stamped one that is higher than the one in package.xml. */
function findUnreleasedVersion({ stamped, version }: TagOwner, releasing: string | undefined): string | undefined {
  return [...stamped].find((each) => (releasing ? each === versionKey(releasing) : compareVersions(each, version) > 0));
}

function prepareRequest(
  request: LedgerRequest,
  allTags: VersionTag[],
  laterTags: LaterTag[],
  { releasing, since }: LedgerOptions,
): PreparedRequest {
  if (since)
    return { ...request, tags: [], pastVersions: [], unreleasedVersion: undefined, pendingMarkers: NO_MARKERS };
  const { owner, layout } = request;
  const known = [...laterTags.filter(({ isRelease }) => isRelease), ...tagsOfPastReleases(allTags, owner)];
  const past = known.filter(({ version }) => isBelow(version, releasing));
  return {
    ...request,
    tags: [...listSideTagsBetween(allTags, owner, past), ...past],
    pastVersions: listPastVersions(owner, releasing),
    unreleasedVersion: findUnreleasedVersion(owner, releasing),
    pendingMarkers: parseMarkers(layout?.pending[0]),
  };
}

async function readGraph(
  repository: Repository,
  requests: PreparedRequest[],
  head: string,
  since: string | undefined,
  reporter: Reporter,
): Promise<Graph> {
  const unreachedTags = requests.flatMap(({ tags }) => tags.filter(({ reached }) => !reached));
  const marked = requests.flatMap(({ pendingMarkers }) => markedCommits(pendingMarkers));
  const tips = since ? [since] : [...unreachedTags.map(({ commit }) => commit), ...marked];
  const packages = since || requests.some(({ fromScratch }) => fromScratch) ? [] : requests;
  const history = await readHistory(repository, { head, tips, packages }, reporter);

  // The config lists only today's release branches, and old merges name earlier ones too.
  const loadBranchTest = once(() => makeReleaseBranchTest(repository));
  const isReleaseBranch = (branch: string): boolean => isLongLived(branch) || loadBranchTest()(branch);
  const graph = new Graph(history, head, isReleaseBranch);
  const withSubtrees = loadHistoryWithSubtrees(repository.root, graph);
  return withSubtrees === history ? graph : new Graph(withSubtrees, head, isReleaseBranch);
}

function readPackageHistories(
  repository: Repository,
  graph: Graph,
  requests: PreparedRequest[],
  allTags: VersionTag[],
  since: string | undefined,
): PackageWithHistory[] {
  const histories = splitHistoryByPackage(graph, requests);
  const packages = requests.map((request, index) => {
    const changes = histories[index] ?? [];
    return { ...request, changes, folders: listFolders(request.folder, changes) };
  });
  if (since === undefined) {
    const releases = readReleases(repository, graph, packages, allTags);
    return packages.map((pkg, index) => ({ ...pkg, ...(releases[index] as FoundReleases) }));
  }
  return packages.map((pkg) => {
    const coverage = coverAllAncestors(graph, [{ version: pkg.owner.version, commit: since }]);
    return { ...pkg, coverage, stamps: new Map() };
  });
}

function releasedBody(layout: Layout | undefined, version: string): Content[] {
  const section = layout?.releases.find(({ heading }) => versionKey(heading.version) === version);
  return section ? partToContent(section) : [];
}

/** Stamping removes the markers, so those of a stamped section are taken from the changelog as it was before. */
function stampedSection({ layout, stamps, committedLayout }: PackageWithHistory, version: string): SectionText {
  const stamp = stamps.get(version);
  return {
    body: releasedBody(layout, version),
    bodyWhenStamped: releasedBody(stamp?.after, version),
    markers: parseMarkers((stamp ? stamp.before : committedLayout)?.pending[0]),
  };
}

/** The section of the next release: the one that has its version and date already, or else the pending one. */
function unreleasedSection(pkg: PackageWithHistory): SectionText {
  if (pkg.unreleasedVersion) return stampedSection(pkg, pkg.unreleasedVersion);
  const pending = pkg.layout?.pending[0];
  return { body: pending ? partToContent(pending) : [], markers: pkg.pendingMarkers };
}

/** The section of the last release, if that has no tag and ends at the commit that stamped it. */
function untaggedSection(pkg: PackageWithHistory): SectionText | undefined {
  const { last } = pkg.coverage;
  const endsAtStamp = last && !last.tag && pkg.stamps.get(last.version)?.commit === last.commit;
  return endsAtStamp ? stampedSection(pkg, last.version) : undefined;
}

function buildPackageLedger(evidence: Evidence, pkg: PackageWithHistory): PackageLedger {
  const { owner, coverage, unreleasedVersion } = pkg;
  const input: LedgerInput = {
    ...pkg,
    versions: [owner.version, coverage.last?.version, unreleasedVersion].filter((version) => version !== undefined),
    section: unreleasedSection(pkg),
    untagged: untaggedSection(pkg),
  };
  return {
    ...buildLedger(evidence, input),
    past: pkg.fromScratch ? new Map() : undefined,
    markers: input.section.markers,
    stamp: pkg.stamps.get(unreleasedVersion ?? ''),
  };
}

function readPackageLedgers(
  repository: Repository,
  evidence: Evidence,
  packages: PackageWithHistory[],
): PackageLedger[] {
  const { contents } = evidence;
  const ledgers = mapWithFileContents(repository, contents, packages, (pkg) => buildPackageLedger(evidence, pkg));
  // Each past section is an item of its own, so that a file which one of them lacks does not repeat the others.
  const pastSections = packages.flatMap((pkg, index) =>
    pkg.fromScratch ? listPastSections(pkg).map((section) => ({ pkg, section, past: ledgers[index]?.past })) : [],
  );
  mapWithFileContents(repository, contents, pastSections, ({ pkg, section, past }) =>
    past?.set(section.version, buildPastLines(evidence, pkg, section)),
  );
  return ledgers;
}

/** The commits up to which the repository as a whole is released. */
function findReleasedTips(packages: PackageWithHistory[], allTags: VersionTag[], releasing?: string): string[] {
  const releases = packages.flatMap(({ changes, coverage }) => {
    // A package can be added with a stamped section in its changelog. That does not release the commits before it.
    const creation = findCreation(changes)?.commit;
    const arrival = creation ? [creation.id, ...creation.parents] : [];
    return coverage.releases.filter(({ tag, commit }) => tag ?? !arrival.includes(commit));
  });
  if (releases.length > 0) return [...new Set(releases.map(({ commit }) => commit))];
  // These packages were never released, but others may have been.
  const pastTags = allTags.filter(({ reached, version }) => reached && isBelow(version, releasing));
  return [...new Set(packages.flatMap(({ owner }) => candidateTags(pastTags, owner)).map(({ commit }) => commit))];
}

export async function readLedgers(
  repository: Repository,
  requests: LedgerRequest[],
  options: LedgerOptions,
  reporter: Reporter,
): Promise<Ledgers> {
  const { head = repository.requireHead(), tags = repository.readTags(), releasing, since } = options;
  const allTags = head === repository.requireHead() ? tags : markReachedTags(repository.root, head, tags);
  const laterTags = since ? [] : readLaterTags(repository, allTags, requests);
  const prepared = requests.map((request, index) => prepareRequest(request, allTags, laterTags[index] ?? [], options));
  const graph = await readGraph(repository, prepared, head, since, reporter);
  const packages = readPackageHistories(repository, graph, prepared, allTags, since);

  const contents = new FileContents(graph.history.texts);
  const evidence: Evidence = { graph, contents, duplicates: new DuplicateCommits(graph, contents) };
  const histories = readBalancedHistories(repository, evidence, packages);
  const balanced = packages.map((pkg, index) => ({ ...pkg, changes: histories[index] ?? [] }));
  const ledgers = readPackageLedgers(repository, evidence, balanced);

  const outside = readOutsidePackages(repository, graph, contents, {
    packages,
    releasedTips: since ? [since] : findReleasedTips(packages, allTags, releasing),
    versions: packages.map(({ owner }) => owner.version),
    versionFiles: packages.flatMap(({ versionFiles }) => versionFiles),
  });
  const lacksFiles = repository.openBlobStore().hasLeftOutFiles;
  if (lacksFiles)
    reporter.warn(undefined, {
      message: 'this blobless clone could not fetch some old files, so commits that need no entry may count as new.',
    });
  return { graph, ledgers, lacksFiles, ...outside };
}
