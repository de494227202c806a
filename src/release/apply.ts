/** Carries out a release that is fully planned. It acts only on the state that it planned from, and undoes only what it did. */
import { setImmediate } from 'node:timers/promises';
import {
  clearUnpushed,
  listStagedFiles,
  listUncommittedFiles,
  readCheckout,
  readUnpushed,
  recordUnpushed,
  type Checkout,
} from '../git/checkout';
import { resolveCommit } from '../git/commits';
import { listChangedFiles } from '../git/log';
import { readBlobs } from '../git/objects';
import { readTagTarget } from '../git/refs';
import { listRemoteRefs, readPushUrls } from '../git/remote';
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
} from '../git/write';
import { applyChanges, findEditedFiles, revertChanges } from '../host/changes';
import { decodeFile } from '../host/read';
import { InputError, RunError, tryOrUndefined, UserError } from '../text/errors';
import type { ReleasePlan } from './plan';
import { stillHolds } from './stamp';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function commitSteps({ commit }: ReleasePlan): GitCommand[] {
  return commit ? commitCommands(commit) : [];
}

function tagSteps({ tag = '', tagging, untag }: ReleasePlan): GitCommand[] {
  if (untag) return [deleteTagCommand(tag)];
  return tagging ? [tagCommand(tag, tagging)] : [];
}

export function gitSteps(plan: ReleasePlan): GitCommand[] {
  return [...commitSteps(plan), ...tagSteps(plan), ...(plan.push ? [pushCommand(plan.push, plan.tag ?? '')] : [])];
}

/** What a plan was made from, beside the files that it changes. */
export interface Premises {
  checkout: Checkout;
  /** What the plan's tag pointed to. */
  tagObject: string | undefined;
  /** From the root: the files that were read, and had no uncommitted changes. */
  paths: string[];
}

function requireAsPlanned({ checkout, tagObject, paths }: Premises, { changes, tag }: ReleasePlan): void {
  const { root, head, branch } = checkout;
  const now = readCheckout(root);
  const [file] = [...findEditedFiles(changes), ...(paths.length > 0 ? listUncommittedFiles(root, paths) : [])];
  const moved =
    now.head !== head || now.branch !== branch
      ? 'HEAD'
      : tag && readTagTarget(root, tag) !== tagObject
        ? `the tag ${tag}`
        : undefined;
  if (moved ?? file)
    throw new InputError(
      `${moved ?? 'this file'} changed after the release was planned, so nothing was done. Run the command again.`,
      {
        file: moved ? undefined : file,
      },
    );
}

class ReleaseRun {
  signalled = false;
  private readonly root: string;
  private readonly tag: string;
  private readonly wasUnpushed;
  private readonly stagedByUser: Set<string>;
  private madeTag: string | undefined;

  constructor(
    private readonly premises: Premises,
    private readonly plan: ReleasePlan,
    private readonly onOutput: ((text: string) => void) | undefined,
  ) {
    this.root = premises.checkout.root;
    this.tag = plan.tag ?? '';
    this.wasUnpushed = readUnpushed(premises.checkout);
    this.stagedByUser = new Set(plan.commit ? listStagedFiles(this.root) : []);
  }

  /** A signal is handled once the event loop has polled, which two turns make sure of. */
  private async isInterrupted(): Promise<boolean> {
    await setImmediate();
    await setImmediate();
    return this.signalled;
  }

  /** What git said, unless the user has seen it. */
  private quoted(said: string): string {
    return this.onOutput || said === '' ? '' : `\n${said}`;
  }

  private async step(args: string[], advice = ''): Promise<void> {
    if (await this.isInterrupted()) throw new RunError('interrupted.');
    const { ok, output: said } = await runWritingCommand(this.root, args, this.onOutput);
    if (args[0] === 'tag') this.madeTag = readTagTarget(this.root, this.tag);
    if (await this.isInterrupted()) throw new RunError('interrupted.');
    if (!ok) throw new RunError(`git ${args[0]} failed.${advice}${this.quoted(said)}`);
  }

  /** The files of HEAD's commit, if that is the release commit. */
  private filesOfOwnCommit(): string[] | undefined {
    const { commit } = this.plan;
    if (!commit || resolveCommit(this.root, 'HEAD^') !== this.premises.checkout.head) return undefined;
    const files = listChangedFiles(this.root, 'HEAD^', 'HEAD');
    return commit.paths.some((path) => files.includes(path)) && this.lostInCommit().length < commit.paths.length
      ? files
      : undefined;
  }

  /** The planned files that HEAD does not hold as a release needs them. */
  private lostInCommit(): string[] {
    const { changes, commit, version = '' } = this.plan;
    const paths = commit?.paths ?? [];
    const blobs = readBlobs(
      this.root,
      paths.map((path) => `HEAD:${path}`),
    );
    return changes.flatMap((change, index) => {
      const bytes = blobs.get(`HEAD:${paths[index]}`);
      const text = bytes && tryOrUndefined(() => decodeFile(change.path, bytes))?.text;
      return text !== undefined && stillHolds(change, text, version) ? [] : [change.path];
    });
  }

  private resetIndex(paths: string[]): void {
    const own = paths.filter((path) => !this.stagedByUser.has(path));
    unstageFiles(this.root, own);
  }

  private async commit(): Promise<void> {
    applyChanges(this.plan.changes);
    for (const args of commitSteps(this.plan)) await this.step(args);
    if (!this.plan.commit) return;
    const files = this.filesOfOwnCommit();
    if (!files) throw new RunError('another commit was made along with the release commit, so none is tagged.');
    // With "--only", what a hook stages reaches the commit but not the index.
    this.resetIndex(files);
    const [file] = this.lostInCommit();
    if (file)
      throw new RunError(
        'a commit hook changed the version or the released section in this file. Commit its change first.',
        { file },
      );
  }

  /** Nothing if it went through, and else what git said. */
  private async push(destination: Destination): Promise<string | undefined> {
    let { ok, output: said } = await runWritingCommand(this.root, pushCommand(destination, this.tag), this.onOutput);
    if (isAtomicPushRefused({ ok, output: said }) && !(await this.isInterrupted())) {
      for (const args of separatePushCommands(destination, this.tag)) {
        ({ ok, output: said } = await runWritingCommand(this.root, args, this.onOutput));
        if (!ok) break;
      }
    }
    if (!ok && (await this.isInterrupted())) {
      // The push may have arrived all the same. Only if it surely did not is the release taken back.
      const head = resolveCommit(this.root, 'HEAD');
      const lacksIt = (address: string): boolean => {
        const refs = tryOrUndefined(() => listRemoteRefs(this.root, address));
        const hasCommit = this.plan.commit && [...(refs?.branches.values() ?? [])].includes(head ?? '');
        return !!refs && !hasCommit && !refs.tags.some(({ name }) => name === this.tag);
      };
      if (readPushUrls(this.root, destination.remote).every(lacksIt)) throw new RunError('interrupted.');
    }
    return ok ? undefined : said;
  }

  /** Returns why the push failed, if it did. The commit and the tag then stay. */
  async run(): Promise<string | undefined> {
    const { plan, tag, premises } = this;
    const { version = '', push } = plan;
    if (push?.ref) recordUnpushed(premises.checkout, { version, tag });
    await this.commit();
    const advice = plan.tagging?.kind === 'signed' ? ' To do without a signature, add "--tag-kind annotated".' : '';
    for (const args of tagSteps(plan)) await this.step(args, advice);
    const said = push && (await this.push(push));
    if (said === undefined) return void clearUnpushed(premises.checkout);
    const review =
      push?.ref && /rejected|protected|declined/i.test(said)
        ? '\nIf the branch is protected, switch to a new one, run "rep132 release --no-tag", and open a pull request.'
        : '';
    return `the push failed, so ${version} is tagged only here.${this.quoted(said)}\nRemove the cause, then run the same command again to resume ${version}.${review}`;
  }

  /** Returns what the user should know of the state that is left. */
  undo(): string {
    const { root, plan, tag, madeTag, wasUnpushed } = this;
    const { checkout, tagObject } = this.premises;
    if (madeTag !== undefined && madeTag !== tagObject) restoreTag(root, tag, tagObject, madeTag);
    if (plan.untag && tagObject) restoreTag(root, tag, tagObject, undefined);

    const head = resolveCommit(root, 'HEAD') ?? '';
    const files = this.filesOfOwnCommit();
    if (files) restoreHead(root, checkout.head, head);
    else if (head !== checkout.head && plan.commit && this.lostInCommit().length < plan.changes.length)
      return `${plan.version} is committed, and another commit is with it, so both stay. Check them, then run the same command again.`;
    if (wasUnpushed) recordUnpushed(checkout, wasUnpushed);
    else clearUnpushed(checkout);
    const kept = revertChanges(plan.changes);
    this.resetIndex(files ?? plan.commit?.paths ?? []);
    return kept.length === 0
      ? 'Nothing was released, and its changes are taken back.'
      : `Nothing was released. Take its changes out of ${kept.join(', ')} by hand: they were edited in the same place meanwhile.`;
  }
}

export async function carryOut(
  premises: Premises,
  plan: ReleasePlan,
  onOutput: ((text: string) => void) | undefined,
): Promise<void> {
  requireAsPlanned(premises, plan);
  const release = new ReleaseRun(premises, plan, onOutput);
  const onSignal = (): void => void (release.signalled = true);
  let rejection: string | undefined;
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    rejection = await release.run();
  } catch (error) {
    const state = release.undo();
    if (error instanceof UserError) error.message += `\n${state}`;
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
  if (rejection !== undefined) throw new RunError(rejection);
}
