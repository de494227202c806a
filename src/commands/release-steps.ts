/** Carries out a release that is fully planned: all of it, or none. */
import { setImmediate } from 'node:timers/promises';
import {
  askRemote,
  clearUnpushed,
  recordUnpushed,
  saveRefsAndIndex,
  type Checkout,
  type Upstream,
} from '../host/checkout';
import { git, runGit, tryGit } from '../host/git';
import type { Undo } from '../host/write';
import { orRefusal, readable, RunError, UserError } from '../text/errors';
import { applyChanges, type FileChange } from '../workspace/changes';

export interface ReleasePlan {
  version: string;
  tag: string;
  changes: FileChange[];
  /** The arguments of the git commands that change this repository. */
  local: string[][];
  push: { upstream: Upstream; withBranch: boolean; args: string[] } | undefined;
  summary: string;
}

/** A lightweight tag, as the catkin tools make, unless git is set to sign tags, for which it needs a message. */
export function tagStep(root: string, tag: string, commit?: string): string[] {
  const message = tryGit(root, ['config', '--type=bool', 'tag.gpgSign']) === 'true' ? ['-m', tag] : [];
  return commit === undefined ? ['tag', ...message, tag] : ['tag', '--force', ...message, tag, commit];
}

export function pushStep(upstream: Upstream, tag: string, withBranch: boolean): ReleasePlan['push'] {
  const refs = [...(withBranch ? [`HEAD:${upstream.ref}`] : []), `refs/tags/${tag}`];
  return {
    upstream,
    withBranch,
    args: ['push', ...(withBranch ? ['--atomic'] : []), '--no-follow-tags', '--', upstream.remote, ...refs],
  };
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function runSteps(
  checkout: Checkout,
  plan: ReleasePlan,
  undos: Undo[],
  interrupted: () => Promise<boolean>,
): Promise<string | undefined> {
  const { root } = checkout;
  const stop = new RunError('interrupted.');
  undos.push(saveRefsAndIndex(checkout, plan.tag));
  if (plan.push?.withBranch) undos.push(recordUnpushed(checkout, plan));
  undos.push(applyChanges(plan.changes));
  for (const args of plan.local) {
    if (await interrupted()) throw stop;
    const result = orRefusal(() => git(root, args));
    if (await interrupted()) throw stop;
    if (result instanceof UserError) throw result;
  }
  if (!plan.push) return undefined;

  const { upstream, args } = plan.push;
  const { ok, complaint } = runGit(root, args);
  if (!ok && (await interrupted())) {
    // The push may have arrived all the same. Only if it surely did not is the release taken back.
    const remote = readable(orRefusal(() => askRemote(root, upstream, plan.tag)));
    if (remote && remote.tag === undefined) throw stop;
  }
  if (ok) clearUnpushed(checkout);
  return ok ? undefined : complaint;
}

export async function carryOut(checkout: Checkout, plan: ReleasePlan): Promise<void> {
  let signalled = false;
  const onSignal = (): void => void (signalled = true);
  // A signal that came during a call of git is handled once the event loop has polled, which two turns make sure of.
  const interrupted = async (): Promise<boolean> => {
    await setImmediate();
    await setImmediate();
    return signalled;
  };
  const undos: Undo[] = [];
  let rejection: string | undefined;
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    rejection = await runSteps(checkout, plan, undos, interrupted);
  } catch (error) {
    for (const undo of undos.reverse()) undo();
    if (error instanceof UserError) error.message += '\nNothing was released: files, index and refs are as they were.';
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
  if (rejection === undefined) return;
  throw new RunError(
    `the push failed, so ${plan.version} is committed and tagged only here:\n${rejection}\nRemove the cause, then run the same command again to resume ${plan.version}.`,
  );
}
