/** Reads a release whose commit exists: after its pull request is merged, or after its push has failed. */
import { warnOfRemovedPackages } from '../../draft/load/warnings';
import { isAncestor, listCommitsOldestFirst, listFirstParents, resolveCommit } from '../../git/commits';
import { readCommits, type Commit } from '../../git/log';
import { shortId } from '../../history/commits';
import type { Ledgers } from '../../history/load/ledgers';
import type { Repository } from '../../history/load/repository';
import { authorDateAndSubject } from '../../history/messages';
import type { Reporter } from '../../host/reporter';
import { memoize } from '../../text/collections';
import type { EditablePackage } from '../../workspace/editable';
import { chooseCommit, type CommitChoice } from '../choose/commit';
import { targetBranch } from '../choose/destination';
import { findDifferences } from '../compare';
import type { CommitFacts, Entries, ExistingCommitFacts, VersionFacts } from '../facts';
import { findGateFindings, isError, packagesInRelease } from '../gate';
import { findCloneTag } from '../tags';
import { findUnpushedRelease } from '../unfinished';
import { loadCommitContents, readLedgersAtCommit, toEditablePackages, type CommitContents } from './committed-packages';
import { loadEntries } from './entries';
import { fetchTagsForLedger } from './fetch';
import { fetchMerge, readPushedBranch } from './merge';
import type { ReleaseCommitSearch } from './release-commit';

type CommitToTag = Pick<ExistingCommitFacts, 'commit' | 'reason' | 'releaseCommit' | 'landing' | 'madeAfterFailedPush'>;

/** It reads each commit only once. */
export class ExistingCommitReader {
  private readonly root: string;
  private readonly head: string;
  /** The commit that the tag has in this clone, if the clone has the tag. */
  private readonly localTag: string | undefined;
  private readonly loadContents = memoize((commit: string): CommitContents =>
    loadCommitContents(this.repository, commit),
  );
  private readonly readLedgers = memoize((commit: string): Promise<Ledgers> => {
    const { repository, facts, reporter } = this;
    const options = { tags: fetchTagsForLedger(facts), releasing: facts.version, exclude: facts.request.exclude };
    return readLedgersAtCommit(repository, this.loadContents(commit), this.loadPackages(commit), options, reporter);
  });

  constructor(
    private readonly repository: Repository,
    private readonly facts: VersionFacts,
    private readonly search: ReleaseCommitSearch,
    private readonly reporter: Reporter,
  ) {
    this.root = facts.clone.root;
    this.head = facts.clone.head;
    this.localTag = findCloneTag(facts, facts.tag)?.commit;
  }

  private loadPackages(commit: string): EditablePackage[] {
    return toEditablePackages(packagesInRelease(this.loadContents(commit).packages, this.facts));
  }

  private passesGate(commit: string): boolean {
    return !findGateFindings(this.loadContents(commit).packages, this.facts).some(isError);
  }

  /** The commits of HEAD that `commit` lacks, without merges, and those of them that the pushed branch lacks too. */
  private async readCommitsAfter(commit: string): Promise<{ later: Commit[]; own: Commit[] }> {
    const { root, head, facts } = this;
    const commits = commit === head ? [] : await readCommits(root, { tips: [head], after: commit });
    const later = commits.filter(({ parents }) => parents.length < 2);
    if (later.length === 0 || facts.route.kind === 'finish') return { later, own: [] };
    const branch = targetBranch(facts);
    const tip = branch && facts.remotes[0]?.branches.get(branch);
    if (!tip || !resolveCommit(root, tip)) return { later, own: later };
    const notOnRemote = new Set(listCommitsOldestFirst(root, head, tip).map(({ id }) => id));
    return { later, own: later.filter(({ id }) => notOnRemote.has(id)) };
  }

  /** If `choice` fails the gate: the later commit that has the fix, or else HEAD, whose faults the user has to fix. */
  private findFix(choice: CommitChoice, branchCommits: string[]): CommitChoice {
    let candidates = branchCommits.slice(branchCommits.indexOf(choice.commit) + 1);
    if (candidates.length === 0 || this.passesGate(choice.commit)) return choice;
    if (!this.passesGate(this.head)) return { commit: this.head };
    // The last candidate always passes, so this bisects.
    while (candidates.length > 1) {
      const half = candidates.slice(0, Math.floor(candidates.length / 2));
      candidates = this.passesGate(half.at(-1) as string) ? half : candidates.slice(half.length);
    }
    return { commit: candidates[0] as string, reason: `it has the fix for an error in ${shortId(choice.commit)}` };
  }

  /** It is `undefined` if a shallow clone does not show which commit brought the release in. */
  private async findCommitToTag(): Promise<CommitToTag | undefined> {
    const { root, head, localTag, facts, search } = this;
    const { route, chosen } = facts;
    if (chosen)
      return { commit: chosen.commit, releaseCommit: chosen.commit, landing: undefined, madeAfterFailedPush: [] };
    const landing = await search.readLanding(head);
    if (!landing) return undefined;
    // A tag that an earlier run made stays where it is, if that commit is on the branch and holds the release.
    const mayStay = localTag !== undefined && (route.kind === 'resume' || localTag === landing.id);
    const stays = mayStay && isAncestor(root, localTag, head) && search.holdsRelease(localTag);
    const releaseCommit = stays ? localTag : await search.findReviewedCommit(landing);
    if (releaseCommit === undefined) return undefined;
    if (releaseCommit === head) return { commit: head, releaseCommit, landing, madeAfterFailedPush: [] };

    // If the failed run left commits of this clone out of the tag, a later fix cannot go into it without them.
    const takesFixes = route.unpushedTag !== undefined && !findUnpushedRelease(facts)?.leavesCommitsOut;
    const madeAfterFailedPush = takesFixes ? (await this.readCommitsAfter(releaseCommit)).own : [];
    const firstParents = listFirstParents(root, head);
    const oldest = firstParents.includes(releaseCommit) ? releaseCommit : landing.id;
    const branchCommits = firstParents.slice(0, firstParents.indexOf(oldest) + 1).reverse();
    const choice = chooseCommit(releaseCommit, branchCommits, madeAfterFailedPush, await this.readLedgers(head));
    return { ...this.findFix(choice, branchCommits), releaseCommit, landing, madeAfterFailedPush };
  }

  /** The clone's tag can have a commit as it is, or as it was before a rebase. */
  private async readEntries(commit: string): Promise<Entries> {
    const { root, localTag, repository, facts } = this;
    const ledgers = await this.readLedgers(commit);
    warnOfRemovedPackages(ledgers.removedPackages, this.reporter);
    const entries = loadEntries(repository, this.loadPackages(commit), ledgers, facts.version);
    if (localTag === undefined || entries.unlisted.length === 0) return entries;
    const added = new Set(listCommitsOldestFirst(root, commit, localTag).map(({ id }) => id));
    const replaced = new Set((await readCommits(root, { tips: [localTag], after: commit })).map(authorDateAndSubject));
    const isInTag = (each: Commit): boolean => !added.has(each.id) || replaced.has(authorDateAndSubject(each));
    return {
      ...entries,
      unlisted: entries.unlisted.map((each) => ({ ...each, isInEarlierTag: isInTag(each.commit) })),
    };
  }

  async read(stamping: string | undefined): Promise<Pick<CommitFacts, 'existing' | 'entries' | 'findings'>> {
    const { root, head, repository, facts } = this;
    const found = await this.findCommitToTag();
    if (!found) return { findings: [] };
    const { commit, reason, landing } = found;
    const { later, own } = await this.readCommitsAfter(commit);
    const onRemote =
      facts.route.kind === 'finish'
        ? fetchMerge(repository, facts, landing && !reason ? landing.id : commit, landing)
        : { remoteTip: landing && readPushedBranch(repository, facts, commit, stamping ?? landing.id) };
    const existing: ExistingCommitFacts = {
      ...found,
      ...onRemote,
      packages: this.loadPackages(commit),
      isInHead: !facts.chosen || isAncestor(root, commit, head),
      laterCommits: later,
      leavesCommitsOut: own.length > 0,
      differencesAtHead: facts.chosen
        ? findDifferences(facts.released, this.loadContents(head).packages, facts.version)
        : [],
    };
    const findings = findGateFindings(this.loadContents(commit).packages, facts);
    return { existing, findings, entries: findings.some(isError) ? undefined : await this.readEntries(commit) };
  }
}
