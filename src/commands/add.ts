import { basename } from 'node:path';
import { entryFromText } from '../draft/entry';
import { makeLinker } from '../draft/load/links';
import { addToPending } from '../draft/pending';
import { Repository } from '../history/load/repository';
import { applyChanges, requireOwnFile, toRewrites } from '../host/changes';
import { absolute, makeUpwardSearch } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { inFile, throwIfError, RunError } from '../text/errors';
import { loadEditable, findPackagesAround } from '../workspace/editable';
import { loadPackage } from '../workspace/package';
import { runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';

export interface AddOptions extends PlanOptions {
  text: string;
  path?: string;
  linkTemplate?: string[];
}

function runAdd({ text, path = '.', ...options }: AddOptions, reporter: Reporter): PlanResult {
  const found = findPackagesAround(path);
  const [files] = found;
  if (!files || found.length > 1) {
    throw new RunError(`there are ${found.length} packages here. Name one: rep132 add "text" ${files?.folder}`, {
      file: path,
    });
  }
  // A changelog needs no manifest to be added to.
  const own = files.manifest === undefined ? undefined : loadEditable(files);
  const file = own?.changelogPath ?? files.changelog ?? '';
  requireOwnFile(file);
  const before = own ? own.changelogFile : throwIfError(loadPackage(files).readChangelog())?.decoded;

  const repository =
    /[#!]\d/.test(text) && makeUpwardSearch('.git')(files.folder) ? new Repository(files.folder) : undefined;
  const packages = repository?.loadPackages() ?? (own ? [own] : []);
  const link = makeLinker(
    packages,
    repository?.readRemoteUrls() ?? new Map<string, string>(),
    options.linkTemplate,
    reporter,
  );
  const bullet = entryFromText(text, link);
  const after = inFile(file, () =>
    addToPending(before?.text, own?.manifest.name ?? basename(absolute(files.folder)), { bullets: [bullet] }),
  );
  const changes = [{ path: file, before, after }];
  if (!options.dryRun) applyChanges(changes);
  return { dryRun: !!options.dryRun, files: toRewrites(changes), git: [], summary: `Added to ${file}.` };
}

export function add(cwd: string, options: AddOptions): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runAdd(options, reporter));
}
