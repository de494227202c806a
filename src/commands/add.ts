import { basename } from 'node:path';
import { makeConfigLoader } from '../config/load';
import { entryFromText } from '../draft/entry';
import { loadLinkers, makeLinkers } from '../draft/load/links';
import type { SpanParser } from '../draft/markup';
import { addToPending } from '../draft/pending';
import { chooseSettings } from '../draft/settings';
import { Repository } from '../history/load/repository';
import { applyChanges, requireOwnFile, toRewrites } from '../host/changes';
import { absolute, makeUpwardSearch } from '../host/paths';
import type { Reporter } from '../host/reporter';
import { inFile, throwIfError, RunError } from '../text/errors';
import { loadEditable, findPackagesAround, type EditablePackage } from '../workspace/editable';
import type { PackageFiles } from '../workspace/find-packages';
import { loadPackage } from '../workspace/package';
import { runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';

export interface AddOptions extends PlanOptions {
  text: string;
  path?: string;
  /** In place of the config's `generate.linkTemplates`. */
  linkTemplate?: string[];
}

function findOnePackage(path: string): PackageFiles {
  const found = findPackagesAround(path);
  const [files] = found;
  if (files && found.length === 1) return files;
  throw new RunError(
    `there are ${found.length} packages here. Name one after the text, as in: rep132 add "TEXT" ${files?.folder}`,
    {
      file: path,
    },
  );
}

/** `add` also works outside a repository. It runs git only if the text has a number to link. */
function loadLinker(
  files: PackageFiles,
  pkg: EditablePackage | undefined,
  { text, linkTemplate }: AddOptions,
  reporter: Reporter,
): SpanParser {
  const usesRepository = /[#!]\d/.test(text) && makeUpwardSearch('.git')(files.folder) !== undefined;
  const { linkTemplates } = chooseSettings({ linkTemplate }, makeConfigLoader()(files).generate);
  const linkers = usesRepository
    ? loadLinkers(new Repository(files.folder), reporter)
    : makeLinkers(pkg ? [pkg] : [], new Map(), reporter);
  return linkers(linkTemplates);
}

function runAdd(options: AddOptions, reporter: Reporter): PlanResult {
  const files = findOnePackage(options.path ?? '.');
  // A changelog with no package.xml beside it can be added to as well.
  const pkg = files.manifest === undefined ? undefined : loadEditable(files);
  const path = pkg?.changelogPath ?? files.changelog ?? '';
  requireOwnFile(path);
  const before = pkg ? pkg.changelogFile : throwIfError(loadPackage(files).readChangelog())?.decoded;

  const bullet = entryFromText(options.text, loadLinker(files, pkg, options, reporter));
  const name = pkg?.manifest.name ?? basename(absolute(files.folder));
  const after = inFile(path, () => addToPending(before?.text, name, { bullets: [bullet] }));
  const changes = [{ path, before, after }];
  if (!options.dryRun) applyChanges(changes);
  return { dryRun: !!options.dryRun, files: toRewrites(changes), git: [], summary: `Added the entry to ${path}.` };
}

export function add(cwd: string, options: AddOptions): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, (reporter) => runAdd(options, reporter));
}
