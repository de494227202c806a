import { parseRegularExpression } from '../config/schema';
import { parseLinkTemplate } from '../draft/links';
import {
  draftPackages,
  draftRepository,
  isIgnoredWithoutChangelog,
  lacksChangelog,
  type PackageDraftOptions,
} from '../draft/load/packages';
import { loadLedgerRequest, readLedgers, type LedgerRequest } from '../history/load/ledgers';
import { Repository } from '../history/load/repository';
import { applyChanges, changesText, toRewrites } from '../host/changes';
import { displayPath, isInside } from '../host/paths';
import { Reporter } from '../host/reporter';
import type { Rewrite } from '../text/diff';
import type { FileChange } from '../text/edit';
import { tryOrUndefined } from '../text/errors';
import { plural } from '../text/strings';
import { loadEditable, skipOtherRepositories, requireAnyPackage, type EditablePackage } from '../workspace/editable';
import type { PackageFiles } from '../workspace/find-packages';
import { requireApart, runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';
import { findPackagesOrWorkspace, mapRepositories } from './each-repository';

export interface GenerateOptions extends PlanOptions, PackageDraftOptions {
  path?: string;
  /** Return one changelog for the whole repository as `text`, and write nothing. */
  printRoot?: boolean;
}

export interface GenerateResult extends PlanResult {
  text?: string;
}

/** The packages that have been released, and for which `--all` would write a changelog. */
async function findReleasedWithoutChangelog(
  repository: Repository,
  packages: EditablePackage[],
): Promise<LedgerRequest[]> {
  const candidates = packages.filter((pkg) => lacksChangelog(pkg) && !isIgnoredWithoutChangelog(repository, pkg));
  if (candidates.length === 0 || repository.readTags().length === 0) return [];
  // Drafting has reported any problem with these packages already.
  const requests = candidates.flatMap((pkg) => tryOrUndefined(() => loadLedgerRequest(repository, pkg)) ?? []);
  const { ledgers } = await readLedgers(repository, requests, {}, new Reporter());
  return requests.filter((_, index) => ledgers[index]?.releases.length);
}

/** `--all` leaves an existing changelog alone, so one that this run has written has to be deleted first. */
function suggestAll(names: string[], hasWritten: boolean, reporter: Reporter): void {
  if (names.length === 0) return;
  const [have, changelogs] = names.length === 1 ? ['has', 'its new changelog'] : ['have', 'their new changelogs'];
  const firstStep = hasWritten ? `delete ${changelogs} and ` : '';
  reporter.note(
    `${names.join(', ')} ${have} past releases that no changelog lists. To get a section for each, ${firstStep}run this command again with --all.`,
  );
}

function describeFile({ path, before }: Rewrite, entryCount: number): string {
  const entries = entryCount === 1 ? '1 new entry' : `${entryCount || 'no'} new entries`;
  return `  ${path}: ${before === null ? 'created, ' : ''}${entries}`;
}

/** `roots` are the repositories that have a changed file. */
function summarize(roots: string[], files: Rewrite[], entryCounts: Map<string, number>, hasFailed: boolean): string {
  if (files.length === 0) return hasFailed ? 'No file was changed.' : 'Nothing to add. No file was changed.';
  const countEntries = ({ path }: Rewrite): number => entryCounts.get(path) ?? 0;
  // The files that need editing come last, so that they stay on the screen.
  const sorted = [
    ...files.filter((file) => countEntries(file) === 0),
    ...files.filter((file) => countEntries(file) > 0),
  ];
  const rows = sorted.map((file) => describeFile(file, countEntries(file)));
  const [root = '.'] = roots;
  const inOne = isInside(root, '.') ? '' : ` in ${displayPath(root)}`;
  const where = roots.length > 1 ? ' in each repository' : inOne;
  const nextStep = `Edit and commit ${files.length === 1 ? 'it' : 'them'}, then run "rep132 release"${where}.`;
  return [`Changed ${plural(files.length, 'changelog')}:`, ...rows, nextStep].join('\n');
}

interface RepositoryDraft {
  root: string;
  changes: (FileChange & { added: number })[];
  /** The names of the packages for which `--all` would write more. */
  withPastReleases: string[];
}

async function draftInRepository(
  path: string,
  found: PackageFiles[],
  options: GenerateOptions,
  reporter: Reporter,
): Promise<RepositoryDraft> {
  const repository = new Repository(path);
  // With no changelog at all, the whole history is certain to be needed, so git can start on it now.
  if (options.all && found.every(({ changelog }) => !changelog))
    repository.readAhead((commits) => reporter.progress({ commits }));
  const inRepository = requireAnyPackage(skipOtherRepositories(found, repository.root, reporter), repository.root);
  const packages = inRepository.flatMap((files) => reporter.attempt(() => loadEditable(files)) ?? []);
  if (packages.length > 0 && packages.every((pkg) => isIgnoredWithoutChangelog(repository, pkg)))
    reporter.warn(path, {
      message:
        'no changelog is created for a package that the config lists under "ignore". To get one, remove it from that list.',
    });
  const { changes } = await draftPackages(repository, packages, options, reporter);
  const canUseAll = !options.all && options.since === undefined;
  const withPastReleases = canUseAll ? await findReleasedWithoutChangelog(repository, packages) : [];
  return { root: repository.root, changes, withPastReleases: withPastReleases.map(({ name }) => name) };
}

async function draftAll(path: string, options: GenerateOptions, reporter: Reporter): Promise<RepositoryDraft[]> {
  const { packages, workspace } = findPackagesOrWorkspace(path, reporter);
  reporter.progress({ packages: packages.length });
  if (!workspace) return [await draftInRepository(path, packages, options, reporter)];
  return mapRepositories(workspace, reporter, (repository, ownReporter) =>
    draftInRepository(repository.path, repository.packages, options, ownReporter),
  );
}

async function runGenerate(options: GenerateOptions, reporter: Reporter): Promise<GenerateResult> {
  const { path = '.', dryRun = false } = options;
  requireApart(options, 'all', 'since');
  for (const source of options.exclude ?? []) parseRegularExpression(source, '--exclude');
  for (const template of options.linkTemplate ?? []) parseLinkTemplate(template);
  if (options.printRoot) {
    const text = await draftRepository(new Repository(path), options, reporter);
    return { dryRun: true, files: [], git: [], summary: '', text };
  }
  const drafts = await draftAll(path, options, reporter);
  const changes = drafts.flatMap((draft) => draft.changes);
  if (!dryRun) applyChanges(changes);
  const files = toRewrites(changes);
  suggestAll(
    drafts.flatMap((draft) => draft.withPastReleases),
    !dryRun && files.length > 0,
    reporter,
  );
  const roots = drafts.filter((draft) => draft.changes.some(changesText)).map(({ root }) => root);
  const entryCounts = new Map(changes.map((change) => [change.path, change.added]));
  return { dryRun, files, git: [], summary: summarize(roots, files, entryCounts, reporter.exitCode > 0) };
}

export function generate(cwd: string, options: GenerateOptions = {}): Promise<CommandResult & GenerateResult> {
  return runCommand(cwd, options, (reporter) => runGenerate(options, reporter));
}
