/** Reads the ledgers of packages: their history, and the earlier revisions of their changelogs that tell of a release. */
import { dirname, join } from 'node:path';
import { contentOfPart } from '../../changelog/content';
import { pendingOf, readLayout, type Layout } from '../../changelog/layout';
import { compareVersions, versionKey } from '../../changelog/version';
import type { PackageConfig } from '../../config/load';
import { parseRegularExpression } from '../../config/schema';
import { markReachedTags } from '../../git/refs';
import { decodeFile } from '../../host/read';
import type { Reporter } from '../../host/reporter';
import { inFile, tryOrError, unlessError } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { parseChangelogFile } from '../../workspace/package';
import { DuplicateCommits } from '../duplicates';
import { Graph } from '../graph';
import { ledgerOf, pastLines, type Ledger, type LedgerInput } from '../ledger';
import type { Filters } from '../left-out';
import { markedCommits, parseMarks, NO_MARKS, type Marks } from '../markers';
import { splitHistoryByPackage, type PackageHistory, type PackageLocation } from '../package-changes';
import {
  findStamps,
  impliedReleases,
  taggedReleases,
  untaggedReleases,
  type PastRelease,
  type Stamp,
} from '../releases';
import { candidateTags, tagsOfPackage, type PackageTag, type TagOwner, type VersionTag } from '../tags';
import { readHistory } from './history';
import type { Repository } from './repository';

/** What a ledger is kept for: a package, or the repository as a whole. */
export interface LedgerRequest extends PackageLocation {
  owner: TagOwner;
  layout: Layout | undefined;
  filters: Filters;
  versionFiles: string[];
  /** The changelog is to be written from nothing. */
  whole?: boolean;
}

/** `exclude` takes the place of the config's. */
export function commitFilters({ generate }: PackageConfig, exclude: string[] | undefined): Filters {
  return {
    ...generate,
    exclude: exclude?.map((source) => parseRegularExpression(source, '--exclude')) ?? generate.exclude,
  };
}

export function loadLedgerRequest(repository: Repository, own: EditablePackage, exclude?: string[]): LedgerRequest {
  const config = repository.loadConfig(own.files);
  const { release, file = '' } = config;
  inFile(own.changelogPath, () => own.layout && pendingOf(own.layout));
  return {
    name: own.manifest.name,
    folder: repository.toGitPath(own.files.folder),
    changelog: repository.toGitPath(own.changelogPath),
    owner: repository.loadTagOwner(own),
    layout: own.layout,
    filters: commitFilters(config, exclude),
    versionFiles: (release.versionFiles ?? []).map(({ path }) => repository.toGitPath(join(dirname(file), path))),
  };
}

export interface LedgerOptions {
  /** Default: HEAD. */
  head?: string;
  /** Default: those of the clone. */
  tags?: VersionTag[];
  /** The version that is about to be tagged. Its section, stamped or not, is the one that is open. */
  releasing?: string;
  /** All that this commit reaches is taken as released, and nothing else. Markers do not count. */
  since?: string;
}

export interface PackageLedger extends Ledger {
  /** Those of the open section or, if that is stamped, those that it had until then. */
  marks: Marks;
  /** The commit that stamped the open section. */
  stamp: string | undefined;
}

export interface Ledgers {
  graph: Graph;
  /** In the order of the accounts. */
  ledgers: PackageLedger[];
}

interface Search {
  account: LedgerRequest;
  trail: PackageHistory;
  tagged: PastRelease[];
  /** The stamped versions that have no tag. */
  untagged: Set<string>;
  /** The stamped version that is not released yet. */
  open: string | undefined;
}

/** Reads earlier revisions of the changelogs, in growing batches, until the stamps of all searches are found. */
function readStamps(repository: Repository, graph: Graph, searches: Search[]): Map<string, Stamp>[] {
  const layouts = new Map<string, Layout>();
  for (let batch = 2; ; batch *= 4) {
    const results = searches.map(({ trail, tagged, untagged, open }) => {
      const versions = new Set([...untagged, ...(open ? [open] : [])]);
      return findStamps(
        graph,
        trail,
        versions,
        tagged.map(({ commit }) => commit),
        (id) => layouts.get(id),
      );
    });
    const wanted = results.flatMap(({ unread }) => unread.filter((id) => !layouts.has(id)).slice(0, batch));
    if (wanted.length === 0) return results.map(({ stamps }) => stamps);
    const blobs = repository.readBlobs(wanted);
    for (const id of wanted) {
      const file = unlessError(
        tryOrError(() => parseChangelogFile('', decodeFile('', blobs.get(id) ?? Buffer.alloc(0)))),
      );
      layouts.set(id, file?.layout ?? readLayout(''));
    }
  }
}

/** The stamped version that is not released yet: the one being released, or else one that package.xml has not reached. */
function openVersion(
  { owner: { stamped, version } }: LedgerRequest,
  releasing: string | undefined,
): string | undefined {
  return [...stamped].find((each) => (releasing ? each === versionKey(releasing) : compareVersions(each, version) > 0));
}

export async function readLedgers(
  repository: Repository,
  accounts: LedgerRequest[],
  { head = repository.readHead(), tags: known = repository.readTags(), releasing, since }: LedgerOptions,
  reporter: Reporter,
): Promise<Ledgers> {
  const all = head === repository.readHead() ? known : markReachedTags(repository.root, head, known);
  const isPast = (version: string): boolean => releasing === undefined || compareVersions(version, releasing) < 0;
  const tags = accounts.map(({ owner }): PackageTag[] =>
    tagsOfPackage(all, owner).filter(({ version }) => isPast(version)),
  );
  const pendingMarks = accounts.map(({ layout }) => (since ? NO_MARKS : parseMarks(layout?.pending[0])));
  const elsewhere = tags.flat().flatMap(({ reached, commit }) => (reached ? [] : [commit]));
  const history = await readHistory(
    repository,
    {
      head,
      tips: since ? [since] : [...elsewhere, ...pendingMarks.flatMap(markedCommits)],
      packages:
        since || accounts.some(({ whole }) => whole)
          ? []
          : accounts.map(({ folder }, at) => ({ folder, tags: tags[at] ?? [] })),
      versionFiles: new Set(accounts.flatMap(({ versionFiles }) => versionFiles)),
    },
    reporter,
  );
  const graph = new Graph(history, head);
  const trails = splitHistoryByPackage(graph, accounts);
  const searches = accounts.map((account, index): Search => {
    const { stamped, version: current } = account.owner;
    const trail = trails[index] ?? [];
    if (since)
      return { account, trail, tagged: [{ version: current, commit: since }], untagged: new Set(), open: undefined };
    const tagged = taggedReleases(graph, { stamped, tags: tags[index] ?? [], trail });
    const have = new Set(tagged.map(({ version }) => version));
    const untagged = [...stamped].filter(
      (version) => !have.has(version) && isPast(version) && compareVersions(version, current) <= 0,
    );
    return { account, trail, tagged, untagged: new Set(untagged), open: openVersion(account, releasing) };
  });
  const stamps = readStamps(repository, graph, searches);

  const twins = new DuplicateCommits(graph);
  const unreached = all.filter(({ reached }) => !reached);
  const ledgers = searches.map(({ account, trail, tagged, untagged, open }, index): PackageLedger => {
    const { layout, owner, whole } = account;
    const found = stamps[index] ?? new Map<string, Stamp>();
    const releases = [...tagged, ...untaggedReleases(graph, trail, untagged, found)];
    if (whole) {
      const versions = new Set(candidateTags(unreached, owner).map(({ version }) => version));
      releases.push(...impliedReleases(graph, trail, releases, owner.version, versions));
    }
    const stamp = found.get(open ?? '');
    const section = open
      ? layout?.releases.find(({ heading }) => versionKey(heading.version) === open)
      : layout?.pending[0];
    const marks = open ? parseMarks(stamp?.before?.pending[0]) : (pendingMarks[index] ?? NO_MARKS);
    const input: LedgerInput = { ...account, trail, releases, marks, body: section ? contentOfPart(section) : [] };
    const ledger = ledgerOf(graph, twins, input);
    return { ...ledger, marks, stamp: stamp?.commit, past: whole ? pastLines(graph, twins, ledger, input) : undefined };
  });
  return { graph, ledgers };
}

export const TOO_SHALLOW =
  'this clone is shallow, and lacks the history that is needed. Run "git fetch --unshallow --tags", or check out with fetch-depth: 0.';
