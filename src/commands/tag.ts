import { resolveCommit } from '../git/commits';
import { loadLedgerRequest, readLedgers } from '../history/load/ledgers';
import { Repository } from '../history/load/repository';
import { applyChanges, toRewrites } from '../host/changes';
import { makeUpwardSearch, realPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { chooseVersion } from '../release/choose-version';
import { findNextRelease } from '../release/load/next-release';
import { skipIgnoredAtOtherVersion, widenToRelease } from '../release/load/release-groups';
import { hasSectionToRelease, planStamps, readReleaseDate } from '../release/load/stamps';
import { findSignOfGenerate, stopOrWarnForUnlistedCommits } from '../release/load/unlisted';
import { BUMPS, type VersionFlags } from '../release/options';
import { readLocalState } from '../release/state';
import { InputError, requireChoice, tryOrUndefined } from '../text/errors';
import { plural } from '../text/strings';
import {
  findPackagesAround,
  loadEditable,
  requireAnyPackage,
  skipOtherRepositories,
  type EditablePackage,
} from '../workspace/editable';
import { requireApart, runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';

export interface TagOptions extends PlanOptions, VersionFlags {
  path?: string;
  date?: string;
}

/** Stamping works outside git too. Only `--bump auto` cannot do without a history. */
function openRepository(path: string, isInGit: boolean, { bump }: TagOptions): Repository | undefined {
  if (bump === 'auto') return new Repository(path);
  const repository = isInGit ? tryOrUndefined(() => new Repository(path)) : undefined;
  return repository && resolveCommit(repository.root, 'HEAD') ? repository : undefined;
}

/** Stamping removes the markers of `generate`, so this also names the commits that they show to be new. */
async function findVersionToStamp(
  repository: Repository,
  packages: EditablePackage[],
  options: TagOptions,
  reporter: Reporter,
): Promise<string> {
  // The version is the one that `release` would give, and that looks at all packages which share the tag.
  const together = options.version === undefined ? widenToRelease(repository, packages) : packages;
  const usesGenerate = findSignOfGenerate(repository, packages);
  const needsLedgers = usesGenerate || options.bump === 'auto';
  const requests = needsLedgers ? together.map((pkg) => loadLedgerRequest(repository, pkg)) : [];
  const all = needsLedgers ? await readLedgers(repository, requests, {}, reporter) : undefined;
  const { version } = findNextRelease(readLocalState(repository, together), { ...options, ledgers: all }, reporter);
  if (all && usesGenerate) {
    const ledgers = { ...all, ledgers: packages.flatMap((pkg) => all.ledgers[together.indexOf(pkg)] ?? []) };
    stopOrWarnForUnlistedCommits(
      repository,
      { version, packages, ledgers, usesGenerate, allowsMissingEntries: true, advice: '' },
      reporter,
    );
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
  const root = makeUpwardSearch('.git')(realPath(path));
  const found = requireAnyPackage(skipOtherRepositories(findPackagesAround(path), root, reporter), path).map(
    loadEditable,
  );
  const repository = openRepository(path, root !== undefined, options);
  const packages = repository ? skipIgnoredAtOtherVersion(repository, found, reporter) : found;
  const version = repository
    ? await findVersionToStamp(repository, packages, options, reporter)
    : chooseVersion(packages, options);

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
