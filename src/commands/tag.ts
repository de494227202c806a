import { applyChanges, toRewrites } from '../host/changes';
import type { Reporter } from '../host/reporter';
import { findNextVersion, loadLocalPackages, type LocalPackages } from '../release/read/local-packages';
import { hasSectionToRelease, planStamps, readReleaseDate } from '../release/read/stamps';
import { findSignOfGenerate, stopOrWarnForUnlistedCommits } from '../release/read/unlisted';
import { BUMPS, type VersionFlags } from '../release/request';
import { InputError, requireChoice } from '../text/errors';
import { plural } from '../text/strings';
import type { EditablePackage } from '../workspace/editable';
import { requireApart, runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';

export interface TagOptions extends PlanOptions, VersionFlags {
  path?: string;
  date?: string;
}

/** Stamping removes the markers of `generate`, so this also names the commits that they show to be new. */
async function findVersionToStamp(local: LocalPackages, options: TagOptions, reporter: Reporter): Promise<string> {
  const { repository, packages } = local;
  const usesGenerate = !!repository && findSignOfGenerate(repository, packages);
  const { version, ledgers } = await findNextVersion(local, { ...options, needsLedgers: usesGenerate }, reporter);
  if (usesGenerate && ledgers) {
    const request = { version, packages, ledgers, usesGenerate, allowsMissingEntries: true, advice: '' };
    stopOrWarnForUnlistedCommits(repository, request, reporter);
  }
  return version;
}

function warnOfMissingSections(packages: EditablePackage[], version: string, reporter: Reporter): void {
  for (const { layout, changelogPath, manifestPath } of packages.filter((pkg) => !hasSectionToRelease(pkg, version))) {
    const cause = layout ? 'there is no pending section' : 'there is no CHANGELOG.rst';
    reporter.warn(layout ? changelogPath : manifestPath, { message: `${cause}, so ${version} gets no entry here.` });
  }
}

async function runTag(options: TagOptions, reporter: Reporter): Promise<PlanResult> {
  const { path = '.', dryRun = false } = options;
  requireChoice('bump', options.bump, BUMPS);
  requireApart(options, 'bump', 'version');
  const local = loadLocalPackages(path, options, reporter);
  const { repository, packages } = local;
  const version = await findVersionToStamp(local, options, reporter);

  const stamps = planStamps(packages, version, readReleaseDate(options.date));
  if (stamps.length === 0)
    throw new InputError(
      'there is nothing to stamp. Run "rep132 generate" or "rep132 add" first. For a release with nothing new, run "rep132 release".',
      { file: path },
    );
  warnOfMissingSections(
    packages.filter(({ files }) => !repository?.loadConfig(files).ignored),
    version,
    reporter,
  );
  if (!dryRun) applyChanges(stamps);
  const files = toRewrites(stamps);
  const done =
    files.length > 0 ? `Stamped ${version} in ${plural(files.length, 'changelog')}.` : `${version} is stamped already.`;
  return { dryRun, version, files, git: [], summary: `${done} Commit, then run "rep132 release".` };
}

export function tag(cwd: string, options: TagOptions = {}): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runTag(options, reporter));
}
