import { clearUnpushed } from '../git/checkout';
import { TAG_KINDS, type GitCommand } from '../git/write';
import { Repository } from '../history/load/repository';
import { toRewrites } from '../host/changes';
import { displayPath, realPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { applyRelease, listGitCommands } from '../release/apply';
import { planRelease } from '../release/load/plan-route';
import { requireOneRelease, skipIgnoredAtOtherVersion } from '../release/load/release-groups';
import { warnOfPushToFork } from '../release/load/remote-branch';
import { BUMPS, requestedTagForm, type ReleaseChoices } from '../release/options';
import { makesCommit, makesTag, type PlanWithWork } from '../release/plan';
import { findRemoteTag, readReleaseState, type ReleaseState } from '../release/state';
import { InputError, requireChoice, RunError } from '../text/errors';
import { gitCommandLine, plural } from '../text/strings';
import { findPackagesAround, loadEditable, requireAnyPackage, skipOtherRepositories } from '../workspace/editable';
import { requireApart, runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';

export interface ReleaseOptions extends PlanOptions, ReleaseChoices {
  /** Default: all packages of the repository. */
  path?: string;
}

function requireSensibleOptions(options: ReleaseOptions): void {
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

function readState(options: ReleaseOptions, reporter: Reporter): ReleaseState {
  const repository = new Repository(options.path ?? '.');
  const { root } = repository;
  const folder = findFolderToRelease(repository, options);
  const found = requireAnyPackage(skipOtherRepositories(findPackagesAround(folder), root, reporter), root);
  const packages = skipIgnoredAtOtherVersion(repository, found.map(loadEditable), reporter);
  if (options.version === undefined && options.commit === undefined)
    requireOneRelease(repository, packages, options.finish ? 'rep132 release --finish' : 'rep132 release');
  return readReleaseState(repository, { packages, isWholeRepository: realPath(folder) === root }, options, reporter);
}

/** Asks once. If a package has no entry, the default answer is no, so a script has to give -y. */
function requireConsent(plan: PlanWithWork, commands: GitCommand[], { nonInteractive, confirm }: ReleaseOptions): void {
  if (nonInteractive) return;
  const withoutEntry = makesCommit(plan) ? plan.packagesWithoutEntry : 0;
  const steps = commands.map((command) => `  ${gitCommandLine(command).replace(/^(.{100}).+/s, '$1…')}\n`).join('');
  const question = withoutEntry > 0 ? `${plural(withoutEntry, 'package')} will have no entry. Go on?` : 'Go on?';
  const goesOnByDefault = withoutEntry === 0;
  if (confirm?.(`${plan.headline}:\n${steps}${question}`, goesOnByDefault) ?? goesOnByDefault) return;
  if (goesOnByDefault) throw new RunError('stopped at your request. Nothing was changed.');
  throw new InputError(
    `nothing was released, since ${plural(withoutEntry, 'package')} would have no entry. If that is what you want, confirm with -y.`,
  );
}

async function runRelease(options: ReleaseOptions, reporter: Reporter): Promise<PlanResult> {
  const { dryRun = false } = options;
  requireSensibleOptions(options);
  const state = readState(options, reporter);
  const plan = await planRelease(state, options, reporter);
  if (makesTag(plan)) warnOfPushToFork(state, reporter);
  const git = plan.kind === 'nothing' ? [] : listGitCommands(plan);

  if (!dryRun && plan.kind !== 'nothing' && git.length > 0) {
    requireConsent(plan, git, options);
    await applyRelease(state, plan, reporter);
  } else if (!dryRun && state.unpushed && findRemoteTag(state, state.unpushed.tag)) {
    clearUnpushed(state.checkout);
  }
  const files = makesCommit(plan) ? toRewrites(plan.changes) : [];
  return { dryRun, version: plan.version, tag: plan.tag, files, git, summary: plan.summary };
}

export function release(cwd: string, options: ReleaseOptions = {}): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runRelease(options, reporter));
}
