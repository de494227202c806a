import { parseRegularExpression } from '../config/schema';
import {
  draftPackages,
  draftRepository,
  isIgnoredWithoutChangelog,
  type PackageDraftOptions,
} from '../draft/load/packages';
import { Repository } from '../history/load/repository';
import { applyChanges, toRewrites } from '../host/changes';
import type { Reporter } from '../host/reporter';
import { plural } from '../text/strings';
import { loadEditable, skipOtherRepositories, findPackagesAround, requireAnyPackage } from '../workspace/editable';
import { requireApart, runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';

export interface GenerateOptions extends PlanOptions, PackageDraftOptions {
  path?: string;
  /** Return one changelog for the whole repository as `text`, and write nothing. */
  printRoot?: boolean;
}

export interface GenerateResult extends PlanResult {
  text?: string;
}

async function runGenerate(options: GenerateOptions, reporter: Reporter): Promise<GenerateResult> {
  const { path = '.', dryRun = false } = options;
  requireApart(options, 'all', 'since');
  for (const source of options.exclude ?? []) parseRegularExpression(source, '--exclude');
  if (options.printRoot) {
    const text = await draftRepository(new Repository(path), options, reporter);
    return { dryRun: true, files: [], git: [], summary: '', text };
  }
  const found = findPackagesAround(path);
  reporter.progress({ packages: found.length });
  const repository = new Repository(path);
  // With no changelog at all, the whole history is certain to be needed, so git can start on it now.
  if (options.all && found.every(({ changelog }) => !changelog))
    repository.readAhead((commits) => reporter.progress({ commits }));
  const inRepository = requireAnyPackage(skipOtherRepositories(found, repository.root, reporter), repository.root);
  const packages = inRepository.flatMap((files) => reporter.attempt(() => loadEditable(files)) ?? []);
  if (packages.length > 0 && packages.every((pkg) => isIgnoredWithoutChangelog(repository, pkg)))
    reporter.warn(path, {
      message: 'a package under "ignore" in the config gets no new changelog. To draft one, take it out of "ignore".',
    });
  const { changes, added } = await draftPackages(repository, packages, options, reporter);
  if (!dryRun) applyChanges(changes);
  const files = toRewrites(changes);
  const summary =
    files.length === 0
      ? 'Nothing to add.'
      : `Added ${plural(added, 'change')} to ${plural(files.length, 'changelog')}. Edit and commit them, then run "rep132 release".`;
  return { dryRun, files, git: [], summary };
}

export function generate(cwd: string, options: GenerateOptions = {}): Promise<CommandResult & GenerateResult> {
  return runCommand(cwd, options, (reporter) => runGenerate(options, reporter));
}
