import { applyChanges, toRewrites } from '../host/changes';
import type { Reporter } from '../host/reporter';
import { commitsWithoutEntry } from '../release/guards/commits-without-entry';
import { planStamps } from '../release/read/stamps';
import { makeRequest, type VersionFlags } from '../release/request';
import { findSectionToRelease } from '../release/stamp';
import { InputError } from '../text/errors';
import { plural } from '../text/strings';
import type { EditablePackage } from '../workspace/editable';
import { runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';
import { requireAsDeclared } from './declared-options';
import { findNextVersion, loadLocalPackages } from './next-version';
import { STAMP_OPTIONS } from './release-options';

export interface TagOptions extends PlanOptions, VersionFlags {
  path?: string;
  date?: string;
}

function warnOfMissingSections(packages: EditablePackage[], version: string, reporter: Reporter): void {
  for (const { layout, changelogPath, manifestPath } of packages) {
    if (findSectionToRelease(layout, version)) continue;
    const cause = layout ? 'there is no pending section' : 'there is no CHANGELOG.rst';
    reporter.warn(layout ? changelogPath : manifestPath, { message: `${cause}, so ${version} gets no entry here.` });
  }
}

async function runTag(options: TagOptions, reporter: Reporter): Promise<PlanResult> {
  const { path = '.', dryRun = false } = options;
  requireAsDeclared(STAMP_OPTIONS, options);
  // Stamping removes the markers of `generate`, so the commits that they show to be new are named. They stop nothing.
  const request = makeRequest({
    bump: options.bump,
    version: options.version,
    date: options.date,
    nonInteractive: true,
  });
  const local = loadLocalPackages(path, request, reporter);
  const { repository, packages } = local;
  const version = await findNextVersion(local, request, commitsWithoutEntry, reporter);

  const stamps = planStamps(packages, version, request.date);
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
