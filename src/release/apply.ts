/** Carries out a planned release. It acts only on the state that it was planned from, and its undo removes only what it did. */
import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isSameCheckout, listStagedFiles, listUncommittedFiles, readCheckout, type Checkout } from '../git/checkout';
import { requireHead, resolveCommit } from '../git/commits';
import { listChangedFiles } from '../git/log';
import { readBlobs } from '../git/objects';
import { isKnownToBePushed, isSignedTag, readTagTarget } from '../git/refs';
import { listRemoteRefs, readPushUrls } from '../git/remote';
import { readUnpushed, writeUnpushed, type Unpushed } from '../git/unpushed';
import {
  commitCommands,
  deleteTagCommand,
  isAtomicPushRefused,
  pushCommand,
  restoreHead,
  restoreTag,
  runWritingCommand,
  separatePushCommands,
  tagCommand,
  unstageFiles,
  type Destination,
  type GitCommand,
  type GitOutcome,
} from '../git/write';
import { applyChanges, findEditedFiles, revertChanges } from '../host/changes';
import { displayPath } from '../host/paths';
import { decodeFile } from '../host/read';
import type { Reporter } from '../host/reporter';
import { once } from '../text/collections';
import type { FileChange } from '../text/edit';
import { InputError, RunError, tryOrError, tryOrUndefined, UserError } from '../text/errors';
import { keepsPlannedRelease } from './compare';
import { describeFailedPush } from './failed-push';
import { loadCommitContents } from './read/committed-packages';
import { findGateFindings, findingToError, isError, stopForErrors } from './read/gate';
import { listPackagePaths } from './read/uncommitted';
import { listOtherUnpushed } from './read/unpushed';
import {
  changedAfterPlanError,
  makesCommit,
  makesTag,
  type CommitAndTag,
  type CommitOnly,
  type PlanWithWork,
  type TagExisting,
} from './plan';
import type { ReleaseState } from './state';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The git commands that a plan runs, in order. */
export function listGitCommands(plan: PlanWithWork): GitCommand[] {
  if (plan.kind === 'delete-tag') return [deleteTagCommand(plan.tag)];
  return [
    ...(makesCommit(plan) && plan.commit ? commitCommands(plan.commit) : []),
    ...(makesTag(plan) && plan.newTag ? [tagCommand(plan.tag, plan.newTag)] : []),
    ...(makesTag(plan) && plan.push ? [pushCommand(plan.push, plan.tag)] : []),
  ];
}

function describeFailedUndo(what: string): string {
  return `Nothing was pushed, but git could not undo ${what}. Check it, then run the same command again.`;
}

class ReleaseRun {
  gotSignal = false;
  private readonly checkout: Checkout;
  private readonly root: string;
  private readonly changes: FileChange[];
  /** The files of the release commit, from the root, in the order of `changes`. */
  private readonly commitPaths: string[];
  /** What the plan's tag pointed to when the plan was made, if the clone had it. */
  private readonly oldTagTarget: string | undefined;
  /** The releases that were recorded as unpushed before this run, and those of them that it does not replace. */
  private readonly unpushedBefore: Unpushed[];
  private readonly unpushedElsewhere: Unpushed[];
  private stagedByUser = new Set<string>();
  /** It is set once this run has changed the tag. It gives what the tag pointed to then, or `undefined` if it was deleted. */
  private readNewTagTarget: (() => string | undefined) | undefined;

  constructor(
    private readonly state: ReleaseState,
    private readonly plan: PlanWithWork,
    private readonly reporter: Reporter,
  ) {
    this.checkout = state.checkout;
    this.root = state.checkout.root;
    this.changes = makesCommit(plan) ? plan.changes : [];
    this.commitPaths = (makesCommit(plan) && plan.commit?.paths) || [];
    const oldTag = state.repository.readRefs().tags.find(({ name }) => name === plan.tag);
    this.oldTagTarget = oldTag && (oldTag.object ?? oldTag.commit);
    this.unpushedBefore = readUnpushed(state.checkout);
    this.unpushedElsewhere = listOtherUnpushed(state, plan.tag);
  }

  /** The user can have edited, committed or tagged while the question was waiting. */
  requireUnchangedSincePlan(): void {
    const { root, checkout, plan, state } = this;
    if (!isSameCheckout(readCheckout(checkout, requireHead(root)), checkout)) throw changedAfterPlanError('HEAD');
    if (plan.tag !== undefined && readTagTarget(root, plan.tag) !== this.oldTagTarget)
      throw changedAfterPlanError(`the tag ${plan.tag}`);
    const readPaths = makesCommit(plan)
      ? listPackagePaths(state.repository, state.packages).filter((path) => !plan.editedPaths.includes(path))
      : [];
    const uncommitted = readPaths.length > 0 ? listUncommittedFiles(root, readPaths) : [];
    const [file] = [...findEditedFiles(this.changes), ...uncommitted];
    if (file !== undefined) throw changedAfterPlanError('this file', file);
  }

  /** Node handles a signal once its event loop has polled, and two turns of the loop make sure of that. */
  private async wasInterrupted(): Promise<boolean> {
    await setImmediate();
    await setImmediate();
    return this.gotSignal;
  }

  private async stopIfInterrupted(): Promise<void> {
    if (await this.wasInterrupted()) throw new RunError('interrupted.');
  }

  private runGit(command: GitCommand): Promise<GitOutcome> {
    return runWritingCommand(this.root, command, this.reporter.listeners.onOutput);
  }

  /** What git printed, on lines of its own, unless the user has seen it already. */
  private unseenOutput({ output }: GitOutcome): string {
    return this.reporter.listeners.onOutput || output === '' ? '' : `\n${output}`;
  }

  private async requireSuccess(command: GitCommand, outcome: GitOutcome, advice = ''): Promise<void> {
    await this.stopIfInterrupted();
    if (!outcome.ok) throw new RunError(`git ${command[0]} failed.${advice}${this.unseenOutput(outcome)}`);
  }

  /** The planned files in which HEAD lacks the version or the released section. */
  private findFilesWithoutRelease(): string[] {
    const names = this.commitPaths.map((path) => `HEAD:${path}`);
    const blobs = readBlobs(this.root, names);
    return this.changes.flatMap((change, index) => {
      const bytes = blobs.get(names[index] ?? '');
      const text = bytes && tryOrUndefined(() => decodeFile(change.path, bytes))?.text;
      return text !== undefined && keepsPlannedRelease(change, text, this.plan.version) ? [] : [change.path];
    });
  }

  private headHasAnyOfRelease(): boolean {
    return this.findFilesWithoutRelease().length < this.changes.length;
  }

  /** The files that HEAD changed, if HEAD is this run's release commit. Otherwise it is `undefined`. */
  private listFilesOfReleaseCommit(): string[] | undefined {
    if (this.commitPaths.length === 0 || resolveCommit(this.root, 'HEAD^') !== this.checkout.head) return undefined;
    const files = listChangedFiles(this.root, 'HEAD^', 'HEAD');
    return this.commitPaths.some((path) => files.includes(path)) && this.headHasAnyOfRelease() ? files : undefined;
  }

  private unstage(paths: string[]): void {
    unstageFiles(
      this.root,
      paths.filter((path) => !this.stagedByUser.has(path)),
    );
  }

  /** A hook can add unfinished work to the commit. In a pull request the review sees that, so there it is a warning. */
  private requireOnlyPlannedFiles(files: string[]): void {
    const unplanned = files
      .filter((path) => !this.commitPaths.includes(path))
      .map((path) => displayPath(posix.join(this.root, path)));
    if (unplanned.length === 0) return;
    const cause = `a commit hook added ${unplanned.join(', ')} to the release commit`;
    if (this.plan.kind === 'commit') return this.reporter.warn(undefined, { message: `${cause}.` });
    throw new InputError(
      `${cause}, and the release did not expect that. Commit or stash those changes first. If the hook is meant to add them, run this with --no-tag, look at the commit, and then run "rep132 release".`,
    );
  }

  /** Makes the release commit, and returns its id once it has passed the gate, since hooks can change what is committed. */
  private async commit(plan: CommitOnly | CommitAndTag): Promise<string> {
    if (!plan.commit) return this.checkout.head;
    this.stagedByUser = new Set(listStagedFiles(this.root));
    applyChanges(plan.changes);
    for (const command of commitCommands(plan.commit)) {
      await this.stopIfInterrupted();
      await this.requireSuccess(command, await this.runGit(command));
    }
    const commit = resolveCommit(this.root, 'HEAD') ?? '';
    const files = this.listFilesOfReleaseCommit();
    if (!files) throw new RunError('another commit was made during the release, so nothing is tagged.');
    // With "git commit --only", what a hook stages reaches the commit but not the index.
    this.unstage(files);

    const [file] = this.findFilesWithoutRelease();
    if (file)
      throw new RunError(
        'a commit hook changed the version or the released section in this file. Commit its change first.',
        { file },
      );
    this.requireOnlyPlannedFiles(files);
    const errors = findGateFindings(loadCommitContents(this.state.repository, commit), plan).filter(isError);
    stopForErrors(
      errors.map(findingToError),
      this.reporter,
      ' A commit hook has caused that. Correct or remove that hook, then run this again.',
    );
    return commit;
  }

  /** Runs a command that makes or deletes the tag, and notes for the undo whether it was this run that changed it. */
  private async changeTag(tag: string, command: GitCommand, advice = ''): Promise<void> {
    await this.stopIfInterrupted();
    if (readTagTarget(this.root, tag) !== this.oldTagTarget)
      throw new RunError(
        `something else made or moved the tag ${tag} during the release. Check it, and delete it if it is wrong.`,
      );
    const outcome = await this.runGit(command);
    // A signal can end git after it has done its work.
    if (outcome.ok || (await this.wasInterrupted())) this.readNewTagTarget = once(() => readTagTarget(this.root, tag));
    // If git fails here, the undo asks again.
    this.readNewTagTarget?.();
    await this.requireSuccess(command, outcome, advice);
  }

  private async tag({ tag, newTag }: CommitAndTag | TagExisting, verifiedCommit: string): Promise<void> {
    const advice = newTag?.kind === 'signed' ? ' For a tag with no signature, add "--tag-kind annotated".' : '';
    if (newTag) await this.changeTag(tag, tagCommand(tag, newTag), advice);
    // Before 2.44, git can fail to sign with an SSH key, make the tag without a signature, and exit with 0.
    if (newTag?.kind === 'signed' && !isSignedTag(this.root, `refs/tags/${tag}`))
      throw new RunError(`git could not sign the tag. Check user.signingKey.${advice}`);
    if (resolveCommit(this.root, `refs/tags/${tag}`) !== verifiedCommit)
      throw new RunError(
        `another commit was made during the release, so ${tag} is not on the commit that was checked.`,
      );
  }

  /** Asks the remote after an interrupted push, which can have arrived all the same. */
  private remoteSurelyLacksRelease({ remote }: Destination, tag: string): boolean {
    const releaseCommit = this.commitPaths.length > 0 ? resolveCommit(this.root, 'HEAD') : undefined;
    return readPushUrls(this.root, remote, this.state.repository.readGitConfig()).every((address) => {
      const refs = tryOrUndefined(() => listRemoteRefs(this.root, address));
      if (!refs || refs.tags.some(({ name }) => name === tag)) return false;
      return releaseCommit === undefined || ![...refs.branches.values()].includes(releaseCommit);
    });
  }

  private async push(destination: Destination, tag: string): Promise<GitOutcome> {
    let outcome = await this.runGit(pushCommand(destination, tag));
    if (isAtomicPushRefused(outcome) && !(await this.wasInterrupted())) {
      for (const command of separatePushCommands(destination, tag)) {
        outcome = await this.runGit(command);
        if (!outcome.ok) break;
      }
    }
    if (
      !outcome.ok &&
      (await this.wasInterrupted()) &&
      tryOrError(() => this.remoteSurelyLacksRelease(destination, tag)) === true
    )
      throw new RunError('interrupted.');
    return outcome;
  }

  /** If the process dies or the push fails, the record makes the same command resume this release, and not start the next. */
  private recordStart(): void {
    const { plan, checkout } = this;
    const { version, tag } = plan;
    const changesBranch = makesCommit(plan) || (makesTag(plan) && plan.push?.ref !== undefined);
    if (!changesBranch || tag === undefined) return;
    const leavesCommitsOut = plan.kind === 'tag-existing' && plan.leavesCommitsOut;
    writeUnpushed(checkout, [{ version, tag, leavesCommitsOut }, ...this.unpushedElsewhere]);
  }

  /** Returns why the push failed, if it did. The commit and the tag then stay, so that the release can be resumed. */
  async run(): Promise<string | undefined> {
    const { plan, checkout } = this;
    this.recordStart();
    if (plan.kind === 'delete-tag') await this.changeTag(plan.tag, deleteTagCommand(plan.tag));
    else if (plan.kind === 'commit') await this.commit(plan);
    else {
      await this.tag(plan, plan.kind === 'tag-existing' ? plan.commitToTag : await this.commit(plan));
      const outcome = plan.push && (await this.push(plan.push, plan.tag));
      if (plan.push && outcome && !outcome.ok)
        return describeFailedPush({
          version: plan.version,
          destination: plan.push,
          urlCount: this.state.pushTargets.length,
          output: outcome.output,
          unseenOutput: this.unseenOutput(outcome),
        });
    }
    // A tag that was moved with --no-push still waits for its push.
    if (plan.kind !== 'tag-existing' || plan.push) writeUnpushed(checkout, this.unpushedElsewhere);
    return undefined;
  }

  /** Takes back what `run` did, and returns what the user should know of the state that is left. */
  undo(): string {
    const { root, checkout, plan, readNewTagTarget, oldTagTarget } = this;
    const { tag } = plan;
    const hasChangedTag = tag !== undefined && readNewTagTarget && readNewTagTarget() !== oldTagTarget;
    if (hasChangedTag && !restoreTag(root, tag, oldTagTarget, readNewTagTarget()))
      return describeFailedUndo(`the tag ${tag}`);

    const head = resolveCommit(root, 'HEAD') ?? '';
    const committedFiles = this.listFilesOfReleaseCommit();
    if (committedFiles && isKnownToBePushed(root, head))
      return `A hook has pushed the commit of ${plan.version}, so that commit is not undone. Its tag is not pushed. Remove the cause, then run the same command again.`;
    if (committedFiles && !restoreHead(root, checkout.head, head)) return describeFailedUndo('the release commit');
    if (!committedFiles && head !== checkout.head && this.headHasAnyOfRelease())
      return `${plan.version} is committed, but another commit was made too, so neither is undone. Check them, then run the same command again.`;

    writeUnpushed(checkout, this.unpushedBefore);
    const notReverted = revertChanges(this.changes);
    this.unstage(committedFiles ?? this.commitPaths);
    if (notReverted.length > 0)
      return `Nothing was released. Undo its changes in ${notReverted.join(', ')} by hand, since the same lines were edited during the release.`;
    const takenBack = 'Nothing was released, and its changes are undone.';
    const stillEdited = this.commitPaths.length > 0 ? listUncommittedFiles(root, this.commitPaths) : [];
    if (stillEdited.length === 0) return takenBack;
    const names = stillEdited.map((path) => displayPath(posix.join(root, path))).join(', ');
    return `${takenBack} Other edits to ${names}, for example by a hook, are kept. See "git diff".`;
  }
}

export async function applyRelease(state: ReleaseState, plan: PlanWithWork, reporter: Reporter): Promise<void> {
  const release = new ReleaseRun(state, plan, reporter);
  release.requireUnchangedSincePlan();
  const onSignal = (): void => {
    release.gotSignal = true;
  };
  let failedPush: string | undefined;
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    failedPush = await release.run();
  } catch (error) {
    const undone = tryOrError(() => release.undo());
    const stateLeft = undone instanceof UserError ? describeFailedUndo('the release') : undone;
    if (error instanceof UserError) error.message += `\n${stateLeft}`;
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
  if (failedPush !== undefined) throw new RunError(failedPush);
}
