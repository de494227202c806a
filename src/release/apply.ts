/** Carries out a planned release. It acts only on the state that it was planned from, and its undo removes only what it did. */
import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isOperationUnfinished, listStagedFiles, listUncommittedFiles, readCheckedOut } from '../git/checkout';
import { isAncestor } from '../git/commits';
import { readGitConfig, type GitConfig } from '../git/config';
import { readHeadChanges } from '../git/log';
import { readBlobs } from '../git/objects';
import { isKnownToBePushed, isSignedTag, readTag } from '../git/refs';
import { listRemoteRefs } from '../git/remote';
import { writeUnpushed } from '../git/unpushed';
import {
  isAtomicPushRefused,
  restoreHead,
  restoreTag,
  runWritingCommand,
  unstageFiles,
  type GitOutcome,
} from '../git/write';
import {
  commitCommands,
  createTagCommand,
  deleteTagCommand,
  pushCommand,
  separatePushCommands,
  type GitCommand,
  type NewCommit,
} from '../git/write-commands';
import type { Repository } from '../history/load/repository';
import { applyChanges, findEditedFiles, revertChanges } from '../host/changes';
import { displayPath } from '../host/paths';
import { decodeFile } from '../host/read';
import type { Reporter } from '../host/reporter';
import { once } from '../text/collections';
import type { FileChange } from '../text/edit';
import { InputError, RunError, tryOrError, tryOrUndefined, UserError } from '../text/errors';
import { plural } from '../text/strings';
import { targetBranch } from './choose/destination';
import { keepsPlannedRelease } from './compare';
import type { CommitFacts, Facts, Push } from './facts';
import { describeFailedPush } from './failed-push';
import { findGateFindings, isError } from './gate';
import { fromFinding } from './guards/guard';
import type { Steps } from './plan';
import { loadCommitContents } from './read/committed-packages';
import { listWatchedPaths, readUncommitted } from './read/uncommitted';
import { findCloneTag } from './tags';
import { listOtherUnpushed, listStillUnpushed } from './unfinished';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** What a tag of the clone pointed to when the plan was made: its tag object, or else its commit. */
function findTagTarget(facts: CommitFacts, name: string | undefined): string | undefined {
  const tag = findCloneTag(facts, name);
  return tag?.object ?? tag?.commit;
}

function changedAfterPlanError(what: string, file?: string): InputError {
  return new InputError(`${what} changed after the release was planned, so nothing was done. Run the command again.`, {
    file,
  });
}

/** A question can wait for a long time. Meanwhile the user can have edited or tagged, and others can have pushed. */
export function requireUnchangedSinceQuestion({ facts, tagToDelete }: Steps): void {
  const { clone, push, newCommit, existing } = facts;
  const tag = tagToDelete ?? facts.tag;
  if (tag !== undefined && readTag(clone.root, tag)?.target !== findTagTarget(facts, tag))
    throw changedAfterPlanError(`the tag ${tag}`);
  const [edited] = newCommit ? readUncommitted(clone.root, listWatchedPaths(facts)) : [];
  if (edited) throw changedAfterPlanError('this file', edited.file);
  if (!push) return;
  const describeUrlSettings = (config: GitConfig): string =>
    JSON.stringify(
      [...config].filter(([name]) => name.startsWith(`remote.${push.remote}.`) || name.startsWith('url.')),
    );
  if (describeUrlSettings(clone.settings) !== describeUrlSettings(readGitConfig(clone.root)))
    throw changedAfterPlanError(`the settings of the remote "${push.remote}"`);
  // The plan relies on the branch that is pushed to, and on those that had the commit to tag.
  for (const before of push.targets) {
    const now = listRemoteRefs(clone.root, before.address);
    const [moved] =
      [...before.branches]
        .filter(([name, tip]) => now.branches.get(name) !== tip)
        .find(
          ([name, tip]) => name === targetBranch(facts) || (existing && isAncestor(clone.root, existing.commit, tip)),
        ) ?? [];
    if (moved) throw changedAfterPlanError(`the branch ${moved} on "${push.remote}"`);
  }
}

function describeFailedUndo(what: string): string {
  return `Nothing was pushed, but git could not undo ${what}. Check it, then run the same command again.`;
}

interface HeadCommit {
  id: string;
  /** The files that it changed, from the root. */
  files: string[];
  /** A planned file in which it lacks the version or the released section. */
  fileWithoutRelease: string | undefined;
  hasAnyOfRelease: boolean;
  /** This run has made it. It is as planned if no hook has changed it either. */
  isReleaseCommit: boolean;
  isAsPlanned: boolean;
}

class ReleaseRun {
  /** A signal aborts it, which also ends the git that is running. */
  readonly interruption = new AbortController();
  private readonly facts: CommitFacts;
  private readonly root: string;
  private readonly changes: FileChange[];
  /** The files of the release commit, from the root, in the order of `changes`. */
  private readonly commitPaths: string[];
  /** The tag that this run makes, pushes or deletes, and what that pointed to when the plan was made. */
  private readonly tag: string | undefined;
  private readonly oldTagTarget: string | undefined;
  private stagedByUser = new Set<string>();
  /** It is set once this run has changed the tag. It gives the tag as it was then, or `undefined` if it was deleted. */
  private readNewTag: (() => ReturnType<typeof readTag>) | undefined;

  constructor(
    private readonly repository: Repository,
    private readonly steps: Steps,
    private readonly reporter: Reporter,
  ) {
    this.facts = steps.facts;
    this.root = repository.root;
    this.changes = steps.facts.newCommit?.changes ?? [];
    this.commitPaths = steps.commit?.paths ?? [];
    this.tag = steps.tagToDelete ?? steps.facts.tag;
    this.oldTagTarget = findTagTarget(steps.facts, this.tag);
  }

  requireUnchangedSincePlan(): void {
    const { clone } = this.facts;
    const { head, branch } = readCheckedOut(this.root);
    if (isOperationUnfinished(clone) || head !== clone.head || branch !== clone.branch)
      throw changedAfterPlanError('HEAD');
    const [file] = findEditedFiles(this.changes);
    if (file !== undefined) throw changedAfterPlanError('this file', file);
  }

  /** Node handles a signal once its event loop has polled, and two turns of the loop make sure of that. */
  private async wasInterrupted(): Promise<boolean> {
    await setImmediate();
    await setImmediate();
    return this.interruption.signal.aborted;
  }

  private async stopIfInterrupted(): Promise<void> {
    if (await this.wasInterrupted()) throw new RunError('interrupted.');
  }

  private runGit(command: GitCommand): Promise<GitOutcome> {
    return runWritingCommand(this.root, command, this.reporter.listeners.onOutput, this.interruption.signal);
  }

  /** What git printed, on lines of its own, unless the user has seen it already. */
  private unseenOutput({ output }: GitOutcome): string {
    return this.reporter.listeners.onOutput || output === '' ? '' : `\n${output}`;
  }

  private async requireSuccess(command: GitCommand, outcome: GitOutcome, advice = ''): Promise<void> {
    await this.stopIfInterrupted();
    if (!outcome.ok) throw new RunError(`git ${command[0]} failed.${advice}${this.unseenOutput(outcome)}`);
  }

  /** Compares HEAD with the planned commit. */
  private readHead(): HeadCommit {
    const { root, changes, commitPaths, facts } = this;
    const { id, parent, files } = readHeadChanges(root);
    const blobs = readBlobs(
      root,
      commitPaths.map((path) => `${id}:${path}`),
    );
    const committed = changes.map((change, index) => {
      const bytes = blobs.get(`${id}:${commitPaths[index]}`);
      return { change, text: bytes && tryOrUndefined(() => decodeFile(change.path, bytes))?.text };
    });
    const lacking = committed.filter(
      ({ change, text }) => text === undefined || !keepsPlannedRelease(change, text, facts.version),
    );
    const hasAnyOfRelease = lacking.length < changes.length;
    return {
      id,
      files,
      fileWithoutRelease: lacking[0]?.change.path,
      hasAnyOfRelease,
      isReleaseCommit:
        parent === facts.clone.head && hasAnyOfRelease && commitPaths.some((path) => files.includes(path)),
      isAsPlanned:
        files.every((path) => commitPaths.includes(path)) &&
        committed.every(({ change, text }) => text === change.after),
    };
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
    if (this.facts.route.upTo === 'commit') return this.reporter.warn(undefined, { message: `${cause}.` });
    throw new InputError(
      `${cause}, and the release did not expect that. Commit or stash those changes first. If the hook is meant to add them, run this with --no-tag, look at the commit, and then run "rep132 release".`,
    );
  }

  /** Makes the release commit, and returns its id. If a hook has changed it, it has to pass the gate again. */
  private async commit(newCommit: NewCommit): Promise<string> {
    this.stagedByUser = new Set(listStagedFiles(this.root));
    applyChanges(this.changes);
    for (const command of commitCommands(newCommit)) {
      await this.stopIfInterrupted();
      await this.requireSuccess(command, await this.runGit(command));
    }
    const { id: commit, files, isReleaseCommit, isAsPlanned, fileWithoutRelease: file } = this.readHead();
    if (!isReleaseCommit) throw new RunError('another commit was made during the release, so nothing is tagged.');
    if (isAsPlanned) return commit;

    // With "git commit --only", what a hook stages reaches the commit but not the index.
    this.unstage(files);
    if (file)
      throw new RunError(
        'a commit hook changed the version or the released section in this file. Commit its change first.',
        { file },
      );
    this.requireOnlyPlannedFiles(files);
    const errors = findGateFindings(loadCommitContents(this.repository, commit).packages, this.facts).filter(isError);
    if (errors.length === 0) return commit;
    errors.flatMap(fromFinding).forEach(this.reporter.report);
    throw new InputError(
      `nothing was released, because of ${plural(errors.length, 'error')} above. A commit hook has caused that. Correct or remove that hook, then run this again.`,
    );
  }

  /** Runs a command that makes or deletes the tag, and notes for the undo whether it was this run that changed it. */
  private async changeTag(tag: string, command: GitCommand, advice = ''): Promise<void> {
    await this.stopIfInterrupted();
    if (readTag(this.root, tag)?.target !== this.oldTagTarget)
      throw new RunError(
        `something else made or moved the tag ${tag} during the release. Check it, and delete it if it is wrong.`,
      );
    const outcome = await this.runGit(command);
    // A signal can end git after it has done its work.
    if (outcome.ok || (await this.wasInterrupted())) this.readNewTag = once(() => readTag(this.root, tag));
    // If git fails here, the undo asks again.
    this.readNewTag?.();
    await this.requireSuccess(command, outcome, advice);
  }

  private async makeTag(tag: string, verifiedCommit: string): Promise<void> {
    const { newTag } = this.steps;
    const advice = newTag?.kind === 'signed' ? ' For a tag with no signature, add "--tag-kind annotated".' : '';
    if (newTag) await this.changeTag(tag, createTagCommand(tag, newTag), advice);
    // Before 2.44, git can fail to sign with an SSH key, make the tag without a signature, and exit with 0.
    if (newTag?.kind === 'signed' && !isSignedTag(this.root, `refs/tags/${tag}`))
      throw new RunError(`git could not sign the tag. Check user.signingKey.${advice}`);
    if ((this.readNewTag?.() ?? readTag(this.root, tag))?.commit !== verifiedCommit)
      throw new RunError(
        `another commit was made during the release, so ${tag} is not on the commit that was checked.`,
      );
  }

  /** A push that was interrupted is not undone, because the server can still complete it. */
  private async push(destination: Push, tag: string): Promise<GitOutcome> {
    await this.stopIfInterrupted();
    let outcome = await this.runGit(pushCommand(destination, tag));
    if (isAtomicPushRefused(outcome) && !(await this.wasInterrupted())) {
      for (const command of separatePushCommands(destination, tag)) {
        outcome = await this.runGit(command);
        if (!outcome.ok) break;
      }
    }
    return outcome;
  }

  /** Returns why the push failed, if it did. The commit and the tag then stay, so that the release can be resumed. */
  async run(): Promise<string | undefined> {
    const { facts, steps, tag } = this;
    const { route, clone, push, newCommit, existing, version } = facts;
    const others = listOtherUnpushed(facts, tag);
    // If the process dies or the push fails, the record makes the same command resume this release, and not start the next.
    if (tag !== undefined && (newCommit || push?.ref !== undefined))
      writeUnpushed(clone, [{ version, tag, leavesCommitsOut: existing?.leavesCommitsOut }, ...others]);
    if (steps.tagToDelete) await this.changeTag(steps.tagToDelete, deleteTagCommand(steps.tagToDelete));
    const commit = steps.commit ? await this.commit(steps.commit) : (existing?.commit ?? clone.head);
    if (tag !== undefined && route.upTo !== 'commit') await this.makeTag(tag, commit);
    if (tag !== undefined && push) {
      const outcome = await this.push(push, tag);
      if (!outcome.ok) return describeFailedPush(version, push, outcome.output, this.unseenOutput(outcome));
    }
    // A tag that was moved with --no-push still waits for its push.
    if (!existing || push) writeUnpushed(clone, others);
    return undefined;
  }

  /** Takes back what `run` did, and returns what the user should know of the state that is left. */
  undo(): string {
    const { root, tag, readNewTag, oldTagTarget } = this;
    const { clone, version, recorded } = this.facts;
    const hasChangedTag = tag !== undefined && readNewTag && readNewTag()?.target !== oldTagTarget;
    if (hasChangedTag && !restoreTag(root, tag, oldTagTarget, readNewTag()?.target))
      return describeFailedUndo(`the tag ${tag}`);

    const head = this.readHead();
    if (head.isReleaseCommit && isKnownToBePushed(root, head.id))
      return `A hook has pushed the commit of ${version}, so that commit is not undone. Its tag is not pushed. Remove the cause, then run the same command again.`;
    if (head.isReleaseCommit && !restoreHead(root, clone.head, head.id))
      return describeFailedUndo('the release commit');
    if (!head.isReleaseCommit && head.id !== clone.head && head.hasAnyOfRelease)
      return `${version} is committed, but another commit was made too, so neither is undone. Check them, then run the same command again.`;

    writeUnpushed(clone, recorded);
    const notReverted = revertChanges(this.changes);
    this.unstage(head.isReleaseCommit ? head.files : this.commitPaths);
    if (notReverted.length > 0)
      return `Nothing was released. Undo its changes in ${notReverted.join(', ')} by hand, since the same lines were edited during the release.`;
    const takenBack = 'Nothing was released, and its changes are undone.';
    const stillEdited = this.commitPaths.length > 0 ? listUncommittedFiles(root, this.commitPaths) : [];
    if (stillEdited.length === 0) return takenBack;
    const names = stillEdited.map((path) => displayPath(posix.join(root, path))).join(', ');
    return `${takenBack} Other edits to ${names}, for example by a hook, are kept. See "git diff".`;
  }
}

export async function applyRelease(repository: Repository, steps: Steps, reporter: Reporter): Promise<void> {
  const release = new ReleaseRun(repository, steps, reporter);
  release.requireUnchangedSincePlan();
  const onSignal = (): void => release.interruption.abort();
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

/** For a run with nothing to do. */
export function forgetPushedReleases(facts: Facts): void {
  const stillUnpushed = listStillUnpushed(facts);
  if (stillUnpushed.length < facts.recorded.length) writeUnpushed(facts.clone, stillUnpushed);
}
