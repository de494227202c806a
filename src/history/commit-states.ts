/** Gives each commit of one section its state. When unsure, a commit is new. */
import type { Content } from '../changelog/model';
import type { Commit } from '../git/log';
import { getOrCreate, groupBy, once } from '../text/collections';
import { shortId } from './commits';
import type { DuplicateCommits } from './duplicates';
import type { FileContents } from './file-contents';
import type { Graph } from './graph';
import { fixupReason, messageFilterReason, pathFilterReason, releaseWorkReason, type Filters } from './left-out';
import { commitFingerprint, markedCommits, type Markers } from './markers';
import { commitSubject, pullRequestNumbers, splitPullRequestNumbers } from './messages';
import type { PackageChange } from './package-changes';
import type { KnownVersions } from './release-commits';
import type { PastRelease } from './releases';
import { pairReverts, type Reverts } from './reverts';
import { SectionEntries } from './section-entries';
import { parseChangelogTrailer } from './trailers';

export type CommitState = 'released' | 'drafted' | 'left out' | 'new';

export interface LedgerLine {
  /** A merge has a line only if it makes edits of its own. */
  commit: Commit;
  state: CommitState;
  reason: string;
  /** What an entry for it says. */
  text: string;
  /** The section has an entry for it, and not only a marker. */
  isListed?: boolean;
  /** For a commit that is listed: a marker covers it too, so it stays drafted if its entry is reworded. */
  isMarked?: boolean;
  /** For a revert of a change that is drafted already: that change. */
  retracts?: Commit;
}

/** What the ledgers of all packages of a repository share. */
export interface Evidence {
  graph: Graph;
  contents: FileContents;
  duplicates: DuplicateCommits;
}

/** What has to be known of the package. */
export interface PackageFacts extends KnownVersions {
  /** The folders that it has and had, as paths from the root. */
  folders: string[];
  filters: Filters;
}

/** What one section of a changelog says. */
export interface SectionText {
  body: Content[];
  /** For a stamped section: its content in the commit that stamped it. */
  bodyWhenStamped?: Content[];
  markers: Markers;
}

/** A section with the commits that belong in it. */
interface Section extends SectionText {
  /** Newest first. */
  changes: PackageChange[];
  /** The release before this section that contains a commit. */
  findRelease(id: string): PastRelease | undefined;
}

/** The text of an entry for a commit or a merge: its subject, or what its `Changelog:` trailer says. */
export function entryText(commit: Commit): string {
  const subject = commitSubject(commit);
  const { wording } = parseChangelogTrailer(commit.message);
  if (wording === undefined) return subject;
  const number = splitPullRequestNumbers(subject).numbers.at(-1);
  return number === undefined || wording.includes(number) ? wording : `${wording} (${number})`;
}

/** The commits that earlier runs of `generate` read. A marker whose commit is gone covers none. */
export function commitsCoveredByMarkers(graph: Graph, markers: Markers): Set<string> {
  return graph.ancestorsOf(markedCommits(markers).flatMap((id) => graph.find(id)?.id ?? []));
}

/** Tells which commits a section lists, and which its markers record as offered. */
class DraftedCommits {
  private readonly entries: SectionEntries;
  private readonly entriesWhenStamped: SectionEntries;
  private readonly fingerprints: Set<string>;
  readonly coveredByMarkers: Set<string>;

  /** For each number at the end of a subject: the titles that have it. Several titles mean that it is an issue's. */
  private readonly titlesByNumber = once(() => {
    const titles = new Map<string, Set<string>>();
    for (const { commit } of this.section.changes) {
      if (commit.parents.length > 1) continue;
      const { title, numbers } = splitPullRequestNumbers(commitSubject(commit));
      for (const number of numbers) getOrCreate(titles, number, () => new Set<string>()).add(title);
    }
    return titles;
  });

  private readonly offeredByText = once(() => {
    const offered = this.section.changes.filter(({ commit }) => this.wasOffered(commit));
    return groupBy(offered, ({ commit }) => entryText(commit));
  });

  constructor(
    private readonly evidence: Evidence,
    private readonly section: Section,
  ) {
    this.entries = new SectionEntries(section.body);
    this.entriesWhenStamped = new SectionEntries(section.bodyWhenStamped ?? []);
    this.fingerprints = new Set(section.markers.offered);
    this.coveredByMarkers = commitsCoveredByMarkers(evidence.graph, section.markers);
  }

  /** Whether an entry has the number of the commit's pull request, and that number stands for nothing else. */
  private isListedByNumber(commit: Commit): boolean {
    const countTitles = (number: string): number => this.titlesByNumber().get(number)?.size ?? 0;
    const listedNumbers = (each: Commit | undefined): string[] =>
      each ? pullRequestNumbers(each).filter((number) => this.entries.hasNumber(number)) : [];
    // The title of a merged pull request is often the subject of one of its commits, so only its number covers them all.
    const merge = this.evidence.graph.mergeThatBrought(commit.id);
    return (
      listedNumbers(commit).some((number) => countTitles(number) <= 1) ||
      listedNumbers(merge).some((number) => countTitles(number) === 0)
    );
  }

  countEntries(commit: Commit, text = entryText(commit)): number {
    if (this.section.body.length === 0) return 0;
    const count = Math.max(this.entries.count(text), this.entries.count(commitSubject(commit)));
    return count === 0 && this.isListedByNumber(commit) ? 1 : count;
  }

  /**
   * Whether `generate` wrote the entries that have this commit's subject for earlier commits, by another author or with
   * another message. A second "Fix build" then still has something to add.
   */
  areEntriesForOtherCommits(commit: Commit, entryCount: number): boolean {
    if (this.coveredByMarkers.size === 0 || this.wasOffered(commit)) return false;
    const offered = (this.offeredByText().get(entryText(commit)) ?? []).map((change) => change.commit);
    const isAlike = ({ author, message }: Commit): boolean =>
      author.email === commit.author.email && message === commit.message;
    return offered.length >= entryCount && !offered.some(isAlike);
  }

  wasOffered(commit: Commit): boolean {
    if (this.coveredByMarkers.has(commit.id)) return true;
    // `release --generate` drafts and stamps in one commit, so no commit has its markers.
    if (this.section.bodyWhenStamped && this.entriesWhenStamped.count(entryText(commit)) > 0) return true;
    if (this.fingerprints.size > 0) return this.fingerprints.has(commitFingerprint(commit));
    // Without fingerprints, a clone that still has the commits from before a rebase can tell.
    if (this.coveredByMarkers.size === 0) return false;
    return this.evidence.duplicates.findReplaced(commit).some(({ id }) => this.coveredByMarkers.has(id));
  }
}

/** The line of a commit that is only release work, or whose change is released already. Reverts do not affect these. */
function findFinalLine(
  { graph, contents, duplicates }: Evidence,
  pkg: PackageFacts,
  section: Section,
  change: PackageChange,
): LedgerLine | undefined {
  const { commit } = change;
  const releaseWork = releaseWorkReason(graph.history, contents, change, pkg);
  if (releaseWork) return { commit, state: 'left out', reason: releaseWork, text: commitSubject(commit) };
  const isReleased = (id: string): boolean => section.findRelease(id) !== undefined;
  const duplicate = duplicates.findReleased(change, { folders: pkg.folders, isReleased });
  if (!duplicate) return undefined;
  const reason = `${section.findRelease(duplicate.id)?.version} has the same change, as ${shortId(duplicate.id)}`;
  return { commit, state: 'released', reason, text: commitSubject(commit) };
}

/** What the state of a commit depends on, once the release work and the released duplicates are taken out. */
interface LineContext {
  /** The remaining changes of the section. */
  undecided: PackageChange[];
  drafted: DraftedCommits;
  reverts: Reverts;
  filters: Filters;
}

function findFilterReason(
  graph: Graph,
  change: PackageChange,
  { filters, undecided }: LineContext,
): string | undefined {
  const reason =
    messageFilterReason(change.commit, filters) ??
    fixupReason(change.commit, undecided) ??
    pathFilterReason(change, filters);
  if (reason) return reason;
  const merge = graph.mergeThatBrought(change.commit.id);
  if (!merge || pullRequestNumbers(merge).length === 0) return undefined;
  const mergeReason = messageFilterReason(merge, filters);
  return mergeReason && `merge ${shortId(merge.id)} brought it, and ${mergeReason}`;
}

function explainNew({ commit, files }: PackageChange, text: string, relanded: Commit | undefined): string {
  if (commit.parents.length > 1)
    return `the merge itself changes ${files[0]?.path}${files.length > 1 ? ' and other files' : ''}`;
  if (text === commitSubject(commit)) return 'no section lists it';
  if (relanded && text === entryText(relanded)) return `it makes the change of ${shortId(relanded.id)} again`;
  return 'its "Changelog:" trailer rewords it';
}

function buildLine(graph: Graph, change: PackageChange, context: LineContext): LedgerLine {
  const { drafted, reverts } = context;
  const { commit } = change;
  const relanded = reverts.relanded.get(commit);
  const wording = entryText(commit);
  const text = relanded && wording === commitSubject(commit) ? entryText(relanded) : wording;
  const retracts = reverts.retracted.get(commit);
  const line = (state: CommitState, reason: string): LedgerLine => ({ commit, state, reason, text, retracts });

  const partner = reverts.partners.get(commit);
  if (partner) {
    const relation = graph.isAncestor(partner.id, commit.id) ? 'it reverts' : 'it is reverted by';
    return line('left out', `${relation} ${shortId(partner.id)}`);
  }
  // An entry whose revert is listed too does not count when the change is committed again.
  const cancelledEntries = [...reverts.retracted].filter(
    ([revert, reverted]) => entryText(reverted) === text && graph.isAncestor(revert.id, commit.id),
  ).length;
  const entryCount = drafted.countEntries(commit, text);
  if (entryCount > cancelledEntries && !drafted.areEntriesForOtherCommits(commit, entryCount))
    return { ...line('drafted', 'the section lists it'), isListed: true, isMarked: drafted.wasOffered(commit) };
  const filterReason = findFilterReason(graph, change, context);
  if (filterReason) return line('left out', filterReason);
  // A change that is committed again can have the fingerprint of the first one.
  const wasOffered = cancelledEntries > 0 ? drafted.coveredByMarkers.has(commit.id) : drafted.wasOffered(commit);
  if (wasOffered) return line('drafted', 'an earlier "generate" offered it, or left it out');
  return line('new', explainNew(change, text, relanded));
}

/** A line for each change of the section, in the same order. */
export function buildLines(evidence: Evidence, pkg: PackageFacts, section: Section): LedgerLine[] {
  const { graph, contents } = evidence;
  const finalLines = section.changes.map((change) => findFinalLine(evidence, pkg, section, change));
  const undecided = section.changes.filter((_, index) => !finalLines[index]);
  if (undecided.length === 0) return finalLines as LedgerLine[];

  const drafted = new DraftedCommits(evidence, section);
  const isAnnounced = (change: Commit, revert: Commit): boolean =>
    drafted.countEntries(change) > 0 || (drafted.wasOffered(change) && !drafted.wasOffered(revert));
  const reverts = pairReverts(graph, contents, undecided, isAnnounced);
  const context = { undecided, drafted, reverts, filters: pkg.filters };
  return section.changes.map((change, index) => finalLines[index] ?? buildLine(graph, change, context));
}
