import { clearUnpushed } from '../git/checkout';
import { readTagTarget } from '../git/refs';
import { TAG_KINDS } from '../git/write';
import { Repository } from '../history/load/repository';
import { toRewrites } from '../host/changes';
import { displayPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { carryOut, gitSteps } from '../release/apply';
import { BUMPS } from '../release/choose-version';
import { pathsOf } from '../release/load/gate';
import { askedForm } from '../release/load/next-tag';
import { planOf, type RouteChoices } from '../release/load/plan';
import { remoteTag, takeSnapshot } from '../release/state';
import { requireChoice, RunError } from '../text/errors';
import { gitCommandLine } from '../text/strings';
import { findPackagesAround, loadEditable, requireAnyPackage, skipOtherRepositories } from '../workspace/editable';
import { requireApart, runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';

export interface ReleaseOptions extends PlanOptions, RouteChoices {
  /** Default: all packages of the repository. */
  path?: string;
  /** `false` commits and tags, but does not push. */
  push?: boolean;
}

/** A plain tag stands for the whole repository, so that is what is released, from any folder in it. */
function scopeOf(repository: Repository, options: ReleaseOptions): string {
  const form =
    askedForm(options) ?? repository.loadConfig({ folder: '.', manifest: undefined, changelog: undefined }).release.tag;
  const isPartial = form?.includes('{package}') || (options.tagPrefix && options.tagPrefix !== 'v');
  return options.path ?? (isPartial ? '.' : displayPath(repository.root));
}

async function runRelease(options: ReleaseOptions, reporter: Reporter): Promise<PlanResult> {
  const { dryRun = false, finish, tag: makesTag = true, push = true } = options;
  requireChoice('bump', options.bump, BUMPS);
  requireChoice('kind of tag', options.tagKind, TAG_KINDS);
  requireApart(options, 'bump', 'version');
  requireApart(options, 'tagPrefix', 'tagFormat');
  requireApart({ ...options, noTag: !makesTag }, 'finish', 'noTag', 'bump', 'version', 'date', 'generate');

  const repository = new Repository(options.path ?? '.');
  const { root } = repository;
  const packages = requireAnyPackage(
    skipOtherRepositories(findPackagesAround(scopeOf(repository, options)), root, reporter),
    root,
  ).map(loadEditable);
  const pushes = !push || !makesTag ? 'nothing' : finish ? 'tag' : 'branch';
  const snapshot = takeSnapshot(repository, packages, { pushes, makesTag, branch: options.branch });
  const plan = await planOf(snapshot, options, reporter);
  const { checkout, unpushed } = snapshot;
  const git = gitSteps(plan);
  if (!dryRun && git.length > 0) {
    const premises = {
      checkout,
      tagObject: plan.tag && readTagTarget(root, plan.tag),
      paths: plan.untag
        ? []
        : pathsOf(
            repository,
            packages.filter((own) => plan.commit ?? own.manifest.version === plan.version),
          ),
    };
    const steps = git.map((args) => `  ${gitCommandLine(args).replace(/^(.{100}).+/s, '$1…')}\n`).join('');
    if (!options.nonInteractive && options.confirm?.(`${plan.headline}:\n${steps}Go on?`, true) === false)
      throw new RunError('stopped at your request. Nothing was changed.');
    await carryOut(premises, plan, options.onOutput);
  } else if (!dryRun && unpushed && remoteTag(snapshot, unpushed.tag)) clearUnpushed(checkout);
  return { dryRun, version: plan.version, tag: plan.tag, files: toRewrites(plan.changes), git, summary: plan.summary };
}

export function release(cwd: string, options: ReleaseOptions = {}): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runRelease(options, reporter));
}
