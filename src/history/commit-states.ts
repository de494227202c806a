/** Gives each commit of one section its state: by the releases before it, by its entries and markers, and by the other commits. */
import type { Content } from '../changelog/model';
import type { Commit } from '../git/log';
import { getOrCreate } from '../text/collections';
import { foldersAbove } from '../text/folders';
import { shortId } from './commits';
import { pullRequestNumbers, type DuplicateCommits } from './duplicates';
import type { Graph } from './graph';
import { bookkeepingIn, filterOf, type Filters } from './left-out';
import { commitFingerprint, markedCommits, type Marks } from './markers';
import { splitPullRequestNumbers, commitSubject, parseChangelogTrailer } from './messages';
import type { PackageChange } from './package-changes';
import type { PastRelease } from './releases';
import { pairReverts, revertedIds, type Reverts } from './reverts';
import { SectionEntries } from './section-entries';

export type CommitState = 'released' | 'drafted' | 'left out' | 'new';

export interface LedgerLine {
  commit: Commit;
  state: CommitState;
  reason: string;
  /** What an entry for it says. */
  text: string;
  /** The section has an entry for it, and not only a marker. */
  isListed?: boolean;
  /** For one that is listed: a marker would still vouch for it if its entry were reworded. */
  isMarked?: boolean;
  /** For a revert of a change that is drafted already: that change. */
  retracts?: Commit;
}

export interface SectionInput {
  /** The package's, from the root of the repository. */
  folder: string;
  /** The section that is not released yet. */
  body: Content[];
  marks: Marks;
  filters: Filters;
}

/** The text of an entry for a commit or a merge: its subject, or what its `Changelog:` trailer says. */
export function wordingOf(commit: Commit): string {
  const subject = commitSubject(commit);
  const { wording } = parseChangelogTrailer(commit.message);
  const number = wording && splitPullRequestNumbers(subject).numbers.at(-1);
  return wording && number && !wording.includes(number) ? `${wording} (${number})` : (wording ?? subject);
}

/** The commits that earlier runs saw. A marker whose commit is gone vouches for none. */
export function seenBy(graph: Graph, marks: Marks): Set<string> {
  return graph.ancestorsOf(markedCommits(marks).flatMap((mark) => graph.find(mark)?.id ?? []));
}

/** The commits of one section, with what they say of each other. */
export class SectionCommits {
  private readonly entries: SectionEntries;
  private readonly seen: Set<string>;
  private readonly fingerprints: Set<string>;
  private titlesByNumber?: Map<string, Set<string>>;

  constructor(
    private readonly graph: Graph,
    private readonly duplicates: DuplicateCommits,
    private readonly changes: PackageChange[],
    private readonly input: SectionInput,
    /** The release before this section that has a commit as an ancestor. */
    private readonly releaseOf: (id: string) => PastRelease | undefined,
  ) {
    this.entries = new SectionEntries(input.body);
    this.seen = seenBy(graph, input.marks);
    this.fingerprints = new Set(input.marks.offered);
  }

  /** A number that commits with different subjects end in is an issue's, and tells none of them from the others. */
  private readonly isShared = (number: string): boolean => {
    if (!this.titlesByNumber) {
      const titles = (this.titlesByNumber = new Map<string, Set<string>>());
      for (const { commit } of this.changes) {
        const { title, numbers } = splitPullRequestNumbers(commitSubject(commit));
        for (const each of numbers) getOrCreate(titles, each, () => new Set<string>()).add(title);
      }
    }
    return (this.titlesByNumber.get(number)?.size ?? 0) > 1;
  };

  /** A duplicate counts if it changed this package too, and was not taken back. */
  private releasedDuplicate({ commit, files }: PackageChange): string | undefined {
    const { graph, releaseOf } = this;
    for (const duplicate of this.duplicates.of(commit, this.isShared)) {
      const release = releaseOf(duplicate.id);
      const overlaps = duplicate.files.some(
        ({ path }) => foldersAbove(path).includes(this.input.folder) || files.some((file) => file.path === path),
      );
      if (!release || (duplicate.parents.length < 2 && !overlaps)) continue;
      const undone = [...graph.history.commits.values()].some(
        (each) =>
          each.message.includes(shortId(duplicate.id)) &&
          releaseOf(each.id) &&
          revertedIds(each).some((id) => duplicate.id.startsWith(id)),
      );
      if (!undone) return `${release.version} has the same change, as ${shortId(duplicate.id)}`;
    }
    return undefined;
  }

  private timesListed(commit: Commit, text = wordingOf(commit)): number {
    const { entries } = this;
    const count = Math.max(
      entries.count(text),
      text === commitSubject(commit) ? 0 : entries.count(commitSubject(commit)),
    );
    if (count > 0 || this.input.body.length === 0) return count;
    if (pullRequestNumbers(commit).some((number) => entries.hasNumber(number) && !this.isShared(number))) return 1;
    const merge = this.graph.mergeThatBrought(commit.id);
    // A pull request's title is often the subject of one of its commits, so only its number speaks for them all.
    const isOnlyItsOwn = (number: string): boolean =>
      !this.changes.some((each) => pullRequestNumbers(each.commit).includes(number));
    return merge && pullRequestNumbers(merge).some((number) => entries.hasNumber(number) && isOnlyItsOwn(number))
      ? 1
      : 0;
  }

  private wasOffered(commit: Commit): boolean {
    if (this.seen.has(commit.id) || (this.fingerprints.size > 0 && this.fingerprints.has(commitFingerprint(commit))))
      return true;
    // Without fingerprints, the commits that a rebase replaced can still tell, in the clone that has them.
    return (
      this.fingerprints.size === 0 &&
      this.seen.size > 0 &&
      this.duplicates.of(commit, () => true).some(({ id }) => this.seen.has(id) && !this.graph.reached.has(id))
    );
  }

  private lineOf(commit: Commit, { partners, relanded, retracted }: Reverts): LedgerLine {
    const again = relanded.get(commit);
    const text = again && wordingOf(commit) === commitSubject(commit) ? wordingOf(again) : wordingOf(commit);
    const line = (state: CommitState, reason: string): LedgerLine => ({
      commit,
      state,
      reason,
      text,
      retracts: retracted.get(commit),
    });
    const partner = partners.get(commit);
    if (partner)
      return line(
        'left out',
        `${this.graph.isAncestor(partner.id, commit.id) ? 'it reverts' : 'it is reverted by'} ${shortId(partner.id)}`,
      );

    // An entry that a listed revert takes back does not stand for the change when it lands again.
    const takenBack = [...retracted].filter(
      ([revert, change]) => wordingOf(change) === text && this.graph.isAncestor(revert.id, commit.id),
    );
    if (this.timesListed(commit, text) > takenBack.length)
      return { ...line('drafted', 'the section lists it'), isListed: true, isMarked: this.wasOffered(commit) };
    const merge = this.graph.mergeThatBrought(commit.id);
    const filter = filterOf(commit, this.input.filters);
    if (filter) return line('left out', filter);
    const ofMerge = merge && pullRequestNumbers(merge).length > 0 ? filterOf(merge, this.input.filters) : undefined;
    if (merge && ofMerge) return line('left out', `merge ${shortId(merge.id)} brought it, and ${ofMerge}`);
    if (takenBack.length > 0 ? this.seen.has(commit.id) : this.wasOffered(commit))
      return line('drafted', 'an earlier "generate" offered it');
    if (text === commitSubject(commit)) return line('new', 'no section lists it');
    return line(
      'new',
      again && text === wordingOf(again)
        ? `it lands ${shortId(again.id)} again`
        : 'its "Changelog:" trailer rewords it',
    );
  }

  lines(): LedgerLine[] {
    const settled = new Map<Commit, LedgerLine>();
    const changes = this.changes.filter((change) => {
      const { commit } = change;
      const bookkeeping = bookkeepingIn(this.graph.history, change);
      const reason = bookkeeping ?? this.releasedDuplicate(change);
      if (reason)
        settled.set(commit, {
          commit,
          state: bookkeeping ? 'left out' : 'released',
          reason,
          text: commitSubject(commit),
        });
      return !reason;
    });
    if (changes.length === 0) return [...settled.values()];
    const reverts = pairReverts(
      this.graph,
      changes,
      (change, revert) => this.timesListed(change) > 0 || (this.wasOffered(change) && !this.wasOffered(revert)),
    );
    return this.changes.map(({ commit }) => settled.get(commit) ?? this.lineOf(commit, reverts));
  }
}
