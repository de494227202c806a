import { basename } from 'node:path';
import { contentFromText } from '../changelog/from-text';
import { paragraphOf } from '../changelog/spans';
import { absolute } from '../host/paths';
import { addToPending } from '../release/pending';
import { linker, readLinkTemplate } from '../release/trackers';
import { inFile, required, RunError } from '../text/errors';
import { blankControls, splitLines } from '../text/strings';
import { applyChanges, requireOwnFile, rewritesOf } from '../workspace/changes';
import { findForge } from '../workspace/forge';
import { runCommand, type CommandResult, type PlanOptions, type PlanResult } from './command';
import { packagesAround, loadEditable } from '../workspace/editable';
import { loadPackage } from '../workspace/package';

export interface AddOptions extends PlanOptions {
  text: string;
  path?: string;
  linkTemplate?: string[];
}

function runAdd({ text, path = '.', ...flags }: AddOptions): PlanResult {
  const [first = '', ...more] = splitLines(text).map(blankControls).join('\n').trim().split('\n\n');
  if (first === '') throw new RunError('the text is empty. Say what changed: rep132 add "Fix the drift".');
  const packages = packagesAround(path);
  const [files] = packages;
  if (!files || packages.length > 1) {
    throw new RunError(`there are ${packages.length} packages here. Name one: rep132 add "text" ${files?.folder}`, {
      file: path,
    });
  }
  // A changelog needs no manifest to be added to.
  const own = files.manifest === undefined ? undefined : loadEditable(files);
  const file = own?.changelogPath ?? files.changelog ?? '';
  requireOwnFile(file);
  const before = own ? own.changelogFile : required(loadPackage(files).readChangelog())?.decoded;

  const link = linker(
    /[#!]\d/.test(text) ? findForge(files.folder, own ? [own.manifest] : []) : undefined,
    (flags.linkTemplate ?? []).map(readLinkTemplate),
  );
  const bullet = [paragraphOf(link(first)), ...contentFromText(more.join('\n\n').split('\n'), link)];
  const after = inFile(file, () =>
    addToPending(before?.text, own?.manifest.name ?? basename(absolute(files.folder)), { bullets: [bullet] }),
  );
  const changes = [{ path: file, before, after }];
  if (!flags.dryRun) applyChanges(changes);
  return { dryRun: !!flags.dryRun, files: rewritesOf(changes), git: [], summary: `Added to ${file}.` };
}

export function add(cwd: string, options: AddOptions): Promise<CommandResult & PlanResult> {
  return runCommand(cwd, options, () => runAdd(options));
}
