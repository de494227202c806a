/** Plans the tag of a release whose commit exists: after its pull request is merged, or after its push has failed. */
import { partToContent } from '../../changelog/content';
import { compareVersions } from '../../changelog/version';
import { countEntries } from '../../draft/pending';
import { isAncestor, listCommitsOldestFirst, listFirstParents, resolveCommit } from '../../git/commits';
import { readCommits, type Commit } from '../../git/log';
import { isSignedTag } from '../../git/refs';
import type { NewTag } from '../../git/write';
import { shortId } from '../../history/commits';
import type { Ledgers } from '../../history/load/ledgers';
import { describeFirstCommits, pullRequestNumbers } from '../../history/messages';
import type { Reporter } from '../../host/reporter';
import { getOrCreate } from '../../text/collections';
import { InputError } from '../../text/errors';
import { plural } from '../../text/strings';
import type { EditablePackage } from '../../workspace/editable';
import { chooseCommit, findListedAfter, type CommitChoice } from '../choose/commit';
import type { WaitingRelease } from '../choose/route';
import { findDifferences, findTakenBack } from '../compare';
import { requestedTagForm, type ReleaseChoices } from '../request';
import { HOW_TO_PUSH_LATER, type ReleasePlan } from '../plan';
import { fetchTagsForLedger, findPackageTags, targetBranchName, type ReleaseState } from '../state';
import { checkForUnlistedCommits, warnIfEmpty } from './committed-entries';
import { loadCommitContents, readLedgersAtCommit, toEditablePackage, type CommitContents } from './committed-packages';
import { findGateFindings, findingToError, isError, packagesInRelease, stopForErrors, type GateRequest } from './gate';
import { requireMerged } from './merged-release';
import { fetchTagKind, findTagName, requireTagsMatchRemote, warnOfUnpushedPreviousTag, type NextTag } from './next-tag';
import { judgePublishedTag } from './published-tag';
import { requireReleaseBranch } from './release-branch';
import { ReleaseCommitSearch } from './release-commit';
import { requireBranchCanBePushed, requireNoOtherCopy, requireNoReleaseToPull } from './remote-branch';
import { findUncommittedErrors, listPackagePaths } from './uncommitted';
import { reportChangesOutsidePackages } from './unlisted';

export interface ExistingRelease extends WaitingRelease {
  /** The packages that have the version: in the work tree or, with `--commit`, in that commit. */
  packages: EditablePackage[];
  /** The commit that `--commit` names. */
  chosenCommit?: string;
}

/** For a tag of the clone that would be pushed as it is. A lightweight tag has no `tagObject`. */
function requireSigned(root: string, name: string, tagObject: string | undefined): void {
  if (tagObject && isSignedTag(root, tagObject)) return;
  throw new InputError(
    `the tag ${name} in this clone is not signed, but the tags of this repository are. To sign it, add "--tag-kind signed". To push it with no signature, add "--tag-kind annotated".`,
  );
}

/** One planning run. It reads each commit only once. */
class TagPlanner {
  private readonly root: string;
  private readonly head: string;
  private readonly search: ReleaseCommitSearch;
  private readonly tag: NextTag;
  private readonly gate: GateRequest & { tag: string };
  /** The commit that the tag has in this clone, if the clone has the tag. */
  private readonly localTag: string | undefined;
  private readonly contentsByCommit = new Map<string, CommitContents>();
  private readonly ledgersByCommit = new Map<string, Promise<Ledgers>>();

  constructor(
    private readonly state: ReleaseState,
    private readonly release: ExistingRelease,
    private readonly choices: ReleaseChoices,
    private readonly reporter: Reporter,
  ) {
    const { version, packages } = release;
    this.root = state.checkout.root;
    this.head = state.checkout.head;
    this.search = new ReleaseCommitSearch(state.repository, packages, version);
    this.tag = this.findTag();
    this.localTag = resolveCommit(this.root, `refs/tags/${this.tag.name}`);
    const scope = { packageNames: packages.map(({ manifest }) => manifest.name), isWhole: false };
    this.gate = { version, tag: this.tag.name, scope };
  }

  /** The name that the failed run gave the tag, unless an option asks for another. */
  private findTag(): NextTag {
    const { state, choices } = this;
    const { version, unpushedTag } = this.release;
    if (unpushedTag !== undefined && requestedTagForm(choices) === undefined)
      return { name: unpushedTag, previous: this.findPreviousTags()[0] };
    const tag = findTagName(state, version, choices);
    if (unpushedTag !== undefined && unpushedTag !== tag.name && resolveCommit(this.root, `refs/tags/${unpushedTag}`))
      throw new InputError(
        `${version} has the tag ${unpushedTag}, which is only in this clone, and the options ask for ${tag.name}. Leave them out, or delete that tag with "git tag -d ${unpushedTag}" and run this again.`,
      );
    return tag;
  }

  /** The tags of the release before this one. */
  private findPreviousTags(): ReturnType<typeof findPackageTags> {
    const earlier = findPackageTags(this.state).filter(
      ({ version }) => compareVersions(version, this.release.version) < 0,
    );
    return earlier.filter(({ version }) => version === earlier[0]?.version);
  }

  private loadContents(commit: string): CommitContents {
    return getOrCreate(this.contentsByCommit, commit, () => loadCommitContents(this.state.repository, commit));
  }

  private loadReleasedPackages(commit: string): EditablePackage[] {
    return packagesInRelease(this.loadContents(commit), this.gate).flatMap((pkg) => toEditablePackage(pkg) ?? []);
  }

  private readLedgers(commit: string): Promise<Ledgers> {
    const { state, choices, reporter } = this;
    return getOrCreate(this.ledgersByCommit, commit, () => {
      const options = { tags: fetchTagsForLedger(state), releasing: this.release.version, exclude: choices.exclude };
      return readLedgersAtCommit(
        state.repository,
        this.loadContents(commit),
        this.loadReleasedPackages(commit),
        options,
        reporter,
      );
    });
  }

  /** The commits of HEAD that `commit` lacks, without merges. */
  private async readCommitsAfter(commit: string): Promise<Commit[]> {
    if (commit === this.head) return [];
    const commits = await readCommits(this.root, { tips: [this.head], after: commit });
    return commits.filter(({ parents }) => parents.length < 2);
  }

  /** The commits after `commit` that the remote's branch lacks, and that were therefore made in this clone. */
  private async readOwnCommitsAfter(commit: string): Promise<Commit[]> {
    if (this.choices.finish) return [];
    const later = await this.readCommitsAfter(commit);
    const remoteTip = this.state.remotes[0]?.branches.get(targetBranchName(this.state) ?? '');
    if (later.length === 0 || remoteTip === undefined || !resolveCommit(this.root, remoteTip)) return later;
    const notOnRemote = new Set(listCommitsOldestFirst(this.root, this.head, remoteTip).map(({ id }) => id));
    return later.filter(({ id }) => notOnRemote.has(id));
  }

  /** If the failed run left commits of this clone out of the tag, a later fix cannot go into it without them. */
  private async readCommitsMadeAfterFailedPush(releaseCommit: string): Promise<Commit[]> {
    if (this.release.unpushedTag === undefined || this.state.unpushed?.leavesCommitsOut) return [];
    return this.readOwnCommitsAfter(releaseCommit);
  }

  /** A tag that an earlier run made stays where it is, if that commit is on the branch and holds the release. */
  private async findReleaseCommit(landing: Commit): Promise<string> {
    const { localTag, root, head } = this;
    const mayStay = localTag !== undefined && (!this.choices.finish || localTag === landing.id);
    if (mayStay && isAncestor(root, localTag, head) && this.search.holdsRelease(localTag)) return localTag;
    return this.search.findReviewedCommit(landing);
  }

  private async findCommitToTag(landing: Commit): Promise<CommitChoice> {
    const { root, head } = this;
    const releaseCommit = await this.findReleaseCommit(landing);
    if (releaseCommit === head) return { commit: head };
    const firstParents = listFirstParents(root, head);
    const oldest = firstParents.includes(releaseCommit) ? releaseCommit : landing.id;
    const { graph, ledgers } = await this.readLedgers(head);
    return chooseCommit({
      version: this.release.version,
      releaseCommit,
      branchCommits: firstParents.slice(0, firstParents.indexOf(oldest) + 1).reverse(),
      listedLater: findListedAfter(graph, ledgers, releaseCommit),
      madeAfterFailedPush: await this.readCommitsMadeAfterFailedPush(releaseCommit),
      nextReleaseHasBegun: this.release.packages.some(({ layout }) =>
        layout?.pending.some((section) => countEntries(partToContent(section)) > 0),
      ),
      isAncestor: (commit, descendant) => graph.isAncestor(commit, descendant),
      passesGate: (commit) => !findGateFindings(this.loadContents(commit), this.gate).some(isError),
    });
  }

  /** For `--finish`. It returns the name of the release branch that holds `commit`. */
  private requireMerged(commit: string, landing: Commit | undefined): string {
    const { version, packages, chosenCommit } = this.release;
    const isChosen = chosenCommit !== undefined;
    return requireMerged(this.state, this.choices.branch, { version, packages, landing, commit, isChosen });
  }

  /** For a release that pushes its branch, which has to hold `commit`. */
  private async requireOnReleaseBranch(commit: string, landing: Commit | undefined): Promise<void> {
    const { state, choices } = this;
    const { version, chosenCommit } = this.release;
    requireReleaseBranch(state, choices.branch, { version, landing }, this.reporter);
    await requireBranchCanBePushed(state);
    if (commit !== landing?.id && !isAncestor(this.root, commit, this.head))
      throw new InputError(`${shortId(commit)} is not on this branch. Give --commit a commit of this branch.`);
    if (chosenCommit !== undefined) this.requireHeadStillHolds();
  }

  /** HEAD is pushed with the tag, and can have reverted the commit that `--commit` names. */
  private requireHeadStillHolds(): void {
    const { version, packages } = this.release;
    const takenBack = findTakenBack(findDifferences(packages, this.loadContents(this.head).packages, version), version);
    if (!takenBack) return;
    throw new InputError(
      `this branch no longer holds ${version} of ${takenBack.name}, so the release was taken back. To make a new release, leave out --commit.`,
    );
  }

  private passGate(commit: string): void {
    const findings = findGateFindings(this.loadContents(commit), this.gate);
    const { finish } = this.choices;
    const fix = finish ? 'Merge a fix, pull, and' : 'Commit a fix and';
    const again = this.release.chosenCommit ? 'give "--commit HEAD", or choose another commit' : 'run this again';
    const advice = ` They are in the commit ${shortId(commit)}. ${fix} ${again}.`;
    stopForErrors(findings.filter(isError).map(findingToError), this.reporter, advice);
    for (const { file, line, message, rule } of findings)
      this.reporter.warn(file, { message: `${message} [${rule}]`, line });
  }

  /** After a rebase or a fast-forward, nothing shows where the pull request ended, so the later commits may belong to it. */
  private async nameCommitsLeftOut(commit: string, landing: Commit | undefined): Promise<void> {
    const later = await this.readCommitsAfter(commit);
    if (later.length === 0) return;
    const message = `${this.tag.name} goes on ${shortId(commit)}, so it lacks ${plural(later.length, 'commit')} of this branch:\n${describeFirstCommits(later)}\nIf one of them belongs in ${this.release.version}, choose the commit to tag with --commit REV.`;
    const endIsKnown = !landing || landing.parents.length > 1 || pullRequestNumbers(landing).length > 0;
    if (endIsKnown) this.reporter.note(message);
    else this.reporter.warn(undefined, { message });
  }

  /** It returns the number of packages that need the user's consent because they have no entry. */
  private async checkEntries(commit: string, packages: EditablePackage[]): Promise<number> {
    const { state, choices, reporter, localTag } = this;
    const { version, unpushedTag } = this.release;
    const ledgers = await this.readLedgers(commit);
    const release = { version, unpushedTag, commit, packages, ledgers, localTag };
    await checkForUnlistedCommits(state.repository, release, choices, reporter);
    reportChangesOutsidePackages(ledgers, reporter);
    return warnIfEmpty(release, choices, reporter);
  }

  private fetchIsSeriesSigned(): boolean {
    return fetchTagKind(this.state, this.findPreviousTags()[0], this.choices).kind === 'signed';
  }

  /** The tag to make, or `undefined` if the clone's own is right. Only a tag that the remote is known to lack may move. */
  private planTag(commit: string): NewTag | undefined {
    const { state, choices, localTag, tag } = this;
    const ownTag = state.tags.find(({ name }) => name === tag.name);
    if (localTag === commit && choices.tagKind === undefined) {
      if (state.destination && this.fetchIsSeriesSigned()) requireSigned(this.root, tag.name, ownTag?.object);
      return undefined;
    }
    if (localTag !== undefined && state.remotes.length === 0)
      throw new InputError(
        `the tag ${tag.name} exists already, and this release would have to replace it. If it was never pushed, delete it with "git tag -d ${tag.name}". If it belongs to another branch, release a higher version with "rep132 release --version X.Y.Z".`,
      );
    if (ownTag && choices.tagKind === undefined && this.fetchIsSeriesSigned()) return { kind: 'signed', commit };
    return { ...fetchTagKind(state, ownTag ?? tag.previous, choices), commit };
  }

  private async findAndCheckCommit(): Promise<string> {
    const { state, reporter } = this;
    const { finish } = this.choices;
    const { packages, chosenCommit } = this.release;
    if (chosenCommit !== undefined) {
      if (finish) this.requireMerged(chosenCommit, undefined);
      else await this.requireOnReleaseBranch(chosenCommit, undefined);
      this.passGate(chosenCommit);
      await this.nameCommitsLeftOut(chosenCommit, undefined);
      return chosenCommit;
    }

    stopForErrors(findUncommittedErrors(state.repository, listPackagePaths(state.repository, packages)), reporter);
    const landing = await this.search.findLanding(this.head);
    if (finish) this.requireMerged(landing.id, landing);
    else await this.requireOnReleaseBranch(landing.id, landing);
    const { commit, reason } = await this.findCommitToTag(landing);
    await requireNoOtherCopy(state, this.release, this.search, commit);
    this.passGate(commit);
    if (reason !== undefined) {
      if (finish) this.requireMerged(commit, landing);
      reporter.note(
        `${this.tag.name} goes on ${shortId(commit)}, since ${reason}. --commit REV chooses another commit.`,
      );
    }
    await this.nameCommitsLeftOut(commit, landing);
    return commit;
  }

  async plan(): Promise<ReleasePlan> {
    const { state, gate } = this;
    const { version, packages, chosenCommit } = this.release;
    const { destination } = state;
    const tag = this.tag.name;
    const published = await judgePublishedTag(
      state,
      { ...gate, packages, chosenCommit, isMerged: !!this.choices.finish },
      this.reporter,
    );
    if (published !== undefined) {
      if (this.choices.finish && chosenCommit === undefined) requireNoReleaseToPull(state, version);
      return { kind: 'nothing', version, tag, summary: published };
    }
    const previousTags = this.findPreviousTags();
    requireTagsMatchRemote(state, previousTags);

    const commit = await this.findAndCheckCommit();
    const newTag = this.planTag(commit);
    if (!newTag && !destination) {
      const summary = `${tag} is committed and tagged already. ${HOW_TO_PUSH_LATER}`;
      return { kind: 'nothing', version, tag, summary };
    }
    if (destination) warnOfUnpushedPreviousTag(state, previousTags, destination.remote, this.reporter);
    const released = this.loadReleasedPackages(commit);
    const packagesWithoutEntry = await this.checkEntries(commit, released);
    return {
      kind: 'tag-existing',
      version,
      tag,
      commitToTag: commit,
      leavesCommitsOut: (await this.readOwnCommitsAfter(commit)).length > 0,
      newTag,
      push: destination,
      previousVersion: previousTags[0]?.version,
      packages: released,
      packagesWithoutEntry,
      summary: destination
        ? `Released ${tag} at ${shortId(commit)}. The next step is bloom-release.`
        : `Tagged ${shortId(commit)} as ${tag}. ${HOW_TO_PUSH_LATER}`,
    };
  }
}

export function planExistingCommit(
  state: ReleaseState,
  release: ExistingRelease,
  choices: ReleaseChoices,
  reporter: Reporter,
): Promise<ReleasePlan> {
  return new TagPlanner(state, release, choices, reporter).plan();
}
