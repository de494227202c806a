import { readPushUrlsToShow } from '../git/remote';
import { readUnpushed, writeUnpushed } from '../git/unpushed';
import { TAG_KINDS } from '../git/write';
import { Repository } from '../history/load/repository';
import { toRewrites } from '../host/changes';
import { displayPath, realPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { applyRelease, listGitCommands } from '../release/apply';
import { planRelease } from '../release/read/plan-route';
import { requireOneRelease, skipIgnoredAtOtherVersion } from '../release/read/release-groups';
import { warnOfPushToFork } from '../release/read/remote-branch';
import { requireRemoteUnchanged } from '../release/read/remote-changes';
import { BUMPS, requestedTagForm, type ReleaseChoices } from '../release/request';
import { makesCommit, makesTag, type PlanWithWork, type ReleasePlan } from '../release/plan';
import { countPackagesWithoutEntry, formatQuestion, type QuestionFacts } from '../release/question';
import { findRemoteTag, readReleaseState, type ReleaseState } from '../release/state';
import { InputError, requireChoice, RunError } from '../text/errors';
import { plural } from '../text/strings';
import { findPackagesAround, loadEditable, requireAnyPackage, skipOtherRepositories } from '../workspace/editable';
import { requireApart, runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';

export interface ReleaseOptions extends PlanOptions, ReleaseChoices {
  /** Default: all packages of the repository. */
  path?: string;
}

export const STOPPED = 'stopped at your request. Nothing was released.';

export function requireSensibleOptions(options: ReleaseOptions): void {
  requireChoice('bump', options.bump, BUMPS);
  requireChoice('kind of tag', options.tagKind, TAG_KINDS);
  requireApart(options, 'bump', 'version');
  requireApart(options, 'tagPrefix', 'tagFormat');
  const withNoTag = { ...options, noTag: options.tag === false };
  requireApart(withNoTag, 'finish', 'noTag', 'bump', 'version', 'date', 'generate');
  requireApart(withNoTag, 'commit', 'noTag');
}

/** A plain tag stands for the whole repository, so that is what is released, from any folder in it. */
function findFolderToRelease(repository: Repository, options: ReleaseOptions): string {
  const configHere = repository.loadConfig({ folder: '.', manifest: undefined, changelog: undefined });
  const form = requestedTagForm(options) ?? configHere.release.tag;
  const tagIsForPart = form?.includes('{package}') || (options.tagPrefix && options.tagPrefix !== 'v');
  return options.path ?? (tagIsForPart ? '.' : displayPath(repository.root));
}

export function readState(options: ReleaseOptions, reporter: Reporter): ReleaseState {
  const repository = new Repository(options.path ?? '.');
  const { root } = repository;
  const folder = findFolderToRelease(repository, options);
  const found = requireAnyPackage(skipOtherRepositories(findPackagesAround(folder), root, reporter), root);
  const packages = skipIgnoredAtOtherVersion(repository, found.map(loadEditable), reporter);
  if (options.version === undefined && options.commit === undefined)
    requireOneRelease(repository, packages, options.finish ? 'rep132 release --finish' : 'rep132 release');
  return readReleaseState(repository, { packages, isWholeRepository: realPath(folder) === root }, options, reporter);
}

export async function planFromState(
  state: ReleaseState,
  options: ReleaseOptions,
  reporter: Reporter,
): Promise<ReleasePlan> {
  const plan = await planRelease(state, options, reporter);
  if (makesTag(plan)) warnOfPushToFork(state, plan.tag, reporter);
  return plan;
}

function willChangeRepository(plan: ReleasePlan, { dryRun }: ReleaseOptions): plan is PlanWithWork {
  return !dryRun && plan.kind !== 'nothing' && listGitCommands(plan).length > 0;
}

export function needsConsent(plan: ReleasePlan, options: ReleaseOptions): plan is PlanWithWork {
  return willChangeRepository(plan, options) && !options.nonInteractive;
}

export function loadQuestion(
  { checkout, destination }: ReleaseState,
  plan: PlanWithWork,
  facts: Omit<QuestionFacts, 'pushUrls'>,
): string {
  const pushUrls = destination ? readPushUrlsToShow(checkout.root, destination.remote) : [];
  return formatQuestion(plan, { ...facts, pushUrls });
}

/** Asks once. If a package has no entry, the default answer is no, so a script has to give -y. */
export function requireConsent(plan: PlanWithWork, makeQuestion: () => string, { confirm }: ReleaseOptions): void {
  const withoutEntry = countPackagesWithoutEntry(plan);
  const goesOnByDefault = withoutEntry === 0;
  if (confirm?.(makeQuestion(), goesOnByDefault) ?? goesOnByDefault) return;
  if (goesOnByDefault) throw new RunError(STOPPED);
  throw new InputError(
    `nothing was released, since ${plural(withoutEntry, 'package')} would have no entry. If that is what you want, confirm with -y.`,
  );
}

/** A recorded release can have been pushed with git, or by someone else. */
function forgetPushedReleases(state: ReleaseState): void {
  const recorded = readUnpushed(state.checkout);
  const stillUnpushed = recorded.filter(({ tag }) => !findRemoteTag(state, tag));
  if (stillUnpushed.length < recorded.length) writeUnpushed(state.checkout, stillUnpushed);
}

export async function carryOutPlan(
  state: ReleaseState,
  plan: ReleasePlan,
  options: ReleaseOptions,
  reporter: Reporter,
): Promise<PlanResult> {
  const { dryRun = false } = options;
  const git = plan.kind === 'nothing' ? [] : listGitCommands(plan);
  const files = makesCommit(plan) ? toRewrites(plan.changes) : [];
  const result = { dryRun, version: plan.version, tag: plan.tag, files, git, summary: plan.summary };
  if (willChangeRepository(plan, options)) await applyRelease(state, plan, reporter);
  else if (!dryRun) forgetPushedReleases(state);
  return result;
}

async function runRelease(options: ReleaseOptions, reporter: Reporter): Promise<PlanResult> {
  requireSensibleOptions(options);
  const state = readState(options, reporter);
  const plan = await planFromState(state, options, reporter);
  if (needsConsent(plan, options)) {
    const facts = { messages: reporter.messages, offersEdit: false, remarks: [] };
    requireConsent(plan, () => loadQuestion(state, plan, facts), options);
    if (options.confirm) requireRemoteUnchanged(state, plan);
  }
  return carryOutPlan(state, plan, options, reporter);
}

export function release(cwd: string, options: ReleaseOptions = {}): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runRelease(options, reporter));
}
