import { headingForm } from '../changelog/timestamp';
import { readDateOption } from '../emit/packaging/option-values';
import { today } from '../host/clock';
import { realPath, upwardSearch } from '../host/paths';
import { nextVersion, type VersionFlags } from '../release/next-version';
import { stamped } from '../release/stamping';
import { inFile, InputError } from '../text/errors';
import { plural } from '../text/strings';
import { applyChanges, isChange, type FileChange, rewritesOf } from '../workspace/changes';
import { runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';
import { ownPackages, packagesAround, loadEditable, requireSome, type Editable } from '../workspace/editable';
import type { Reporter } from '../host/messages';

export interface TagOptions extends PlanOptions, VersionFlags {
  path?: string;
  date?: string;
}

/** The changelogs with a section for `version`. It warns of each package that has none to stamp. */
export function stampAll(
  packages: Editable[],
  version: string,
  { date }: TagOptions,
  reporter: Reporter,
): FileChange[] {
  const day = date === undefined ? today() : headingForm(readDateOption(date));
  return packages.flatMap(({ layout, changelogPath: path, changelogFile: before, manifestPath }) => {
    const after = inFile(path, () => stamped(layout, version, day));
    if (after !== undefined) return [{ path, before, after }];
    const lack = before ? 'there is no pending section' : 'there is no CHANGELOG.rst';
    reporter.warn(before ? path : manifestPath, {
      message: `${lack}, so ${version} gets no entry. "rep132 generate" adds one.`,
    });
    return [];
  });
}

function runTag({ path = '.', ...flags }: TagOptions, reporter: Reporter): PlanResult {
  const packages = requireSome(
    ownPackages(packagesAround(path), upwardSearch('.git')(realPath(path)), reporter),
    path,
  ).map(loadEditable);
  const version = nextVersion(packages, flags);
  const changes = stampAll(packages, version, flags, reporter);
  if (changes.length === 0)
    throw new InputError('there is nothing to stamp. Run "rep132 generate" or "rep132 add" first.', { file: path });
  if (!flags.dryRun) applyChanges(changes);
  const count = changes.filter(isChange).length;
  const done = count > 0 ? `Stamped ${version} in ${plural(count, 'changelog')}.` : `${version} is stamped already.`;
  return {
    dryRun: !!flags.dryRun,
    version,
    files: rewritesOf(changes),
    git: [],
    summary: `${done} Commit, then run "rep132 release".`,
  };
}

export function tag(cwd: string, options: TagOptions = {}): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runTag(options, reporter));
}
