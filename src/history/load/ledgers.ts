/** Reads the ledgers of packages: first the history, then each package's releases, then the state of each commit. */
import { dirname, join } from 'node:path';
import { contentOfPart } from '../../changelog/content';
import { pendingOf, type Layout } from '../../changelog/layout';
import { compareVersions, versionKey } from '../../changelog/version';
import type { PackageConfig } from '../../config/load';
import { parseRegularExpression } from '../../config/schema';
import { markReachedTags } from '../../git/refs';
import type { Reporter } from '../../host/reporter';
import { inFile } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import type { History } from '../commits';
import { DuplicateCommits } from '../duplicates';
import { FileContents } from '../file-contents';
import { Graph } from '../graph';
import { buildLedger, pastLines, type Ledger, type LedgerInput } from '../ledger';
import type { Filters } from '../left-out';
import { markedCommits, parseMarks, NO_MARKS, type Marks } from '../markers';
import { splitHistoryByPackage, type PackageHistory, type PackageLocation } from '../package-changes';
import {
  findCreation,
  impliedReleases,
  taggedReleases,
  untaggedReleases,
  type PastRelease,
  type Stamp,
} from '../releases';
import { candidateTags, tagsOfPackage, type PackageTag, type TagOwner, type VersionTag } from '../tags';
import { readHistory } from './history';
import { readOutsidePackages, type OutsidePackages } from './outside';
import type { Repository } from './repository';
import { readStamps } from './stamps';

/** What a ledger is kept for: a package, or the repository as a whole. */
export interface LedgerRequest extends PackageLocation {
  owner: TagOwner;
  layout: Layout | undefined;
  filters: Filters;
  versionFiles: string[];
  /** The changelog is to be written from scratch, with a section for each past release. */
  whole?: boolean;
}

/** If `exclude` is given, it replaces the `exclude` of the config. */
export function commitFilters({ generate }: PackageConfig, exclude: string[] | undefined): Filters {
  return {
    ...generate,
    exclude: exclude?.map((source) => parseRegularExpression(source, '--exclude')) ?? generate.exclude,
  };
}

export function loadLedgerRequest(repository: Repository, pkg: EditablePackage, exclude?: string[]): LedgerRequest {
  const config = repository.loadConfig(pkg.files);
  const { release, file = '' } = config;
  // This throws if the changelog has two pending sections.
  inFile(pkg.changelogPath, () => pkg.layout && pendingOf(pkg.layout));
  return {
    name: pkg.manifest.name,
    folder: repository.toGitPath(pkg.files.folder),
    changelog: repository.toGitPath(pkg.changelogPath),
    owner: repository.loadTagOwner(pkg),
    layout: pkg.layout,
    filters: commitFilters(config, exclude),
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
  marks: Marks;
  /** The commit that stamped the unreleased section. */
  stamp: string | undefined;
}

export interface Ledgers extends OutsidePackages {
  graph: Graph;
  /** In the order of the requests. */
  ledgers: PackageLedger[];
}

/** A request, with what its changelog and the tags say before any history is read. */
interface PreparedRequest extends LedgerRequest {
  /** The tags of its past releases. */
  tags: PackageTag[];
  pendingMarks: Marks;
  /** The stamped version that is not released yet. */
  unreleasedVersion: string | undefined;
}

/** A package with its commits and its tagged releases. */
interface PackageWithHistory extends PreparedRequest {
  changes: PackageHistory;
  tagged: PastRelease[];
  /** The released versions that have a section and no tag. */
  untaggedVersions: Set<string>;
}

function isPastVersion(version: string, { releasing }: LedgerOptions): boolean {
  return releasing === undefined || compareVersions(version, releasing) < 0;
}

/** That is the version which is being released, or else a stamped one that is higher than the one in package.xml. */
function findUnreleasedVersion({ stamped, version }: TagOwner, { releasing }: LedgerOptions): string | undefined {
  return [...stamped].find((each) => (releasing ? each === versionKey(releasing) : compareVersions(each, version) > 0));
}

function prepareRequest(request: LedgerRequest, allTags: VersionTag[], options: LedgerOptions): PreparedRequest {
  const tags = tagsOfPackage(allTags, request.owner).filter(({ version }) => isPastVersion(version, options));
  if (options.since) return { ...request, tags, pendingMarks: NO_MARKS, unreleasedVersion: undefined };
  const pendingMarks = parseMarks(request.layout?.pending[0]);
  return { ...request, tags, pendingMarks, unreleasedVersion: findUnreleasedVersion(request.owner, options) };
}

function readNeededHistory(
  repository: Repository,
  requests: PreparedRequest[],
  head: string,
  { since }: LedgerOptions,
  reporter: Reporter,
): Promise<History> {
  const unreachedTags = requests.flatMap(({ tags }) => tags.filter(({ reached }) => !reached));
  const marked = requests.flatMap(({ pendingMarks }) => markedCommits(pendingMarks));
  const tips = since ? [since] : [...unreachedTags.map(({ commit }) => commit), ...marked];
  const needsWholeHistory = since !== undefined || requests.some(({ whole }) => whole);
  const versionFiles = new Set(requests.flatMap((request) => request.versionFiles));
  return readHistory(repository, { head, tips, packages: needsWholeHistory ? [] : requests, versionFiles }, reporter);
}

function addHistory(
  graph: Graph,
  request: PreparedRequest,
  changes: PackageHistory,
  options: LedgerOptions,
): PackageWithHistory {
  const { stamped, version: current } = request.owner;
  if (options.since)
    return { ...request, changes, tagged: [{ version: current, commit: options.since }], untaggedVersions: new Set() };
  const tagged = taggedReleases(graph, changes, request.tags, stamped);
  const taggedVersions = new Set(tagged.map(({ version }) => version));
  const untaggedVersions = [...stamped].filter(
    (version) =>
      !taggedVersions.has(version) && isPastVersion(version, options) && compareVersions(version, current) <= 0,
  );
  return { ...request, changes, tagged, untaggedVersions: new Set(untaggedVersions) };
}

function collectReleases(
  graph: Graph,
  { changes, tagged, untaggedVersions, whole, owner }: PackageWithHistory,
  stamps: Map<string, Stamp>,
  unreachedTags: VersionTag[],
): PastRelease[] {
  const releases = [...tagged, ...untaggedReleases(graph, changes, untaggedVersions, stamps)];
  if (!whole) return releases;
  const taggedElsewhere = new Set(candidateTags(unreachedTags, owner).map(({ version }) => version));
  return [...releases, ...impliedReleases(graph, changes, releases, owner.version, taggedElsewhere)];
}

function buildPackageLedger(
  graph: Graph,
  duplicates: DuplicateCommits,
  pkg: PackageWithHistory,
  releases: PastRelease[],
  stamps: Map<string, Stamp>,
): PackageLedger {
  const { layout, unreleasedVersion } = pkg;
  const stamp = stamps.get(unreleasedVersion ?? '');
  const section = unreleasedVersion
    ? layout?.releases.find(({ heading }) => versionKey(heading.version) === unreleasedVersion)
    : layout?.pending[0];
  const marks = unreleasedVersion ? parseMarks(stamp?.before?.pending[0]) : pkg.pendingMarks;
  const input: LedgerInput = { ...pkg, releases, marks, body: section ? contentOfPart(section) : [] };
  const ledger = buildLedger(graph, duplicates, input);
  const past = pkg.whole ? pastLines(graph, duplicates, ledger, input) : undefined;
  return { ...ledger, marks, stamp: stamp?.commit, past };
}

/** The commits up to which the repository as a whole is released. */
function findReleasedTips(
  packages: PackageWithHistory[],
  ledgers: Ledger[],
  allTags: VersionTag[],
  options: LedgerOptions,
): string[] {
  const releases = packages.flatMap(({ changes }, index) => {
    // A package can be added with a stamped section in its changelog. That does not release the commits before it.
    const creation = findCreation(changes)?.commit;
    const arrival = creation ? [creation.id, ...creation.parents] : [];
    return (ledgers[index]?.releases ?? []).filter(({ tag, commit }) => tag ?? !arrival.includes(commit));
  });
  if (releases.length > 0) return [...new Set(releases.map(({ commit }) => commit))];
  // These packages were never released, but others may have been.
  const pastTags = allTags.filter(({ reached, version }) => reached && isPastVersion(version, options));
  return [...new Set(packages.flatMap(({ owner }) => candidateTags(pastTags, owner)).map(({ commit }) => commit))];
}

export async function readLedgers(
  repository: Repository,
  requests: LedgerRequest[],
  options: LedgerOptions,
  reporter: Reporter,
): Promise<Ledgers> {
  const { head = repository.readHead(), tags: givenTags = repository.readTags() } = options;
  const allTags = head === repository.readHead() ? givenTags : markReachedTags(repository.root, head, givenTags);
  const prepared = requests.map((request) => prepareRequest(request, allTags, options));
  const graph = new Graph(await readNeededHistory(repository, prepared, head, options, reporter), head);

  const histories = splitHistoryByPackage(graph, requests);
  const packages = prepared.map((request, index) => addHistory(graph, request, histories[index] ?? [], options));
  const searches = packages.map(({ changes, tagged, untaggedVersions, unreleasedVersion }) => {
    const versions = new Set(unreleasedVersion ? [...untaggedVersions, unreleasedVersion] : untaggedVersions);
    return { changes, tagged, versions };
  });
  const stampsByPackage = readStamps(repository, graph, searches);

  const duplicates = new DuplicateCommits(graph);
  const unreachedTags = allTags.filter(({ reached }) => !reached);
  const ledgers = packages.map((pkg, index) => {
    const stamps = stampsByPackage[index] ?? new Map<string, Stamp>();
    return buildPackageLedger(graph, duplicates, pkg, collectReleases(graph, pkg, stamps, unreachedTags), stamps);
  });
  const outside = readOutsidePackages(repository, graph, new FileContents(graph.history.texts), {
    packages,
    releasedTips: findReleasedTips(packages, ledgers, allTags, options),
    versions: packages.map(({ owner }) => owner.version),
    versionFiles: packages.flatMap(({ versionFiles }) => versionFiles),
  });
  return { graph, ledgers, ...outside };
}

export const TOO_SHALLOW =
  'this clone is shallow, and lacks the history that is needed. Run "git fetch --unshallow --tags", or check out with fetch-depth: 0.';
