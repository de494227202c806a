import { resolveCommit } from '../git/commits';
import { unlistedCommits } from '../history/ledger';
import { loadLedgerRequest, readLedgers } from '../history/load/ledgers';
import { Repository } from '../history/load/repository';
import { applyChanges, toRewrites } from '../host/changes';
import { makeUpwardSearch, realPath } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { BUMPS, nextVersion, type VersionFlags } from '../release/choose-version';
import { nameUnlisted, usesGenerate } from '../release/load/gate';
import { versionFor } from '../release/load/next-release';
import { stampAll } from '../release/load/stamps';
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

/** Stamping removes the markers, so this is the last moment at which they can tell which commits are new. */
async function versionToStamp(
  packages: EditablePackage[],
  inGit: boolean,
  options: TagOptions,
  reporter: Reporter,
): Promise<string> {
  const open = (): Repository => new Repository(options.path ?? '.');
  const auto = options.bump === 'auto';
  const repository = auto ? open() : inGit ? tryOrUndefined(open) : undefined;
  if (!repository || !(auto || resolveCommit(repository.root, 'HEAD'))) return nextVersion(packages, options);
  const drafts = usesGenerate(repository, packages);
  const accounts = drafts || auto ? packages.map((own) => loadLedgerRequest(repository, own)) : [];
  const read = accounts.length > 0 ? await readLedgers(repository, accounts, {}, reporter) : undefined;
  const version = versionFor(repository, packages, repository.readTags(), options, read, reporter);
  if (read && drafts)
    nameUnlisted(unlistedCommits(read.graph, read.ledgers), read, { version, stops: false, advice: '' }, reporter);
  return version;
}

async function runTag(options: TagOptions, reporter: Reporter): Promise<PlanResult> {
  const { path = '.', dryRun = false } = options;
  requireChoice('bump', options.bump, BUMPS);
  requireApart(options, 'bump', 'version');
  const root = makeUpwardSearch('.git')(realPath(path));
  const packages = requireAnyPackage(skipOtherRepositories(findPackagesAround(path), root, reporter), path).map(
    loadEditable,
  );
  const version = await versionToStamp(packages, root !== undefined, options, reporter);
  const { stamps } = stampAll(packages, version, options.date, reporter);
  if (stamps.length === 0)
    throw new InputError('there is nothing to stamp. Run "rep132 generate" or "rep132 add" first.', { file: path });
  if (!dryRun) applyChanges(stamps);
  const files = toRewrites(stamps);
  const done =
    files.length > 0 ? `Stamped ${version} in ${plural(files.length, 'changelog')}.` : `${version} is stamped already.`;
  return { dryRun, version, files, git: [], summary: `${done} Commit, then run "rep132 release".` };
}

export function tag(cwd: string, options: TagOptions = {}): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runTag(options, reporter));
}
