import { basename, resolve } from 'node:path';
import { contentFromText } from '../changelog/from-text';
import { paragraphOf } from '../changelog/spans';
import { readFile } from '../host/read';
import { addToPending } from '../release/pending';
import { linker, readLinkTemplate } from '../release/trackers';
import { inFile, RunError } from '../text/errors';
import { blankControls, splitLines } from '../text/strings';
import { applyChanges, requireOwnFile } from '../workspace/changes';
import { findForge } from '../workspace/forge';
import { reportPlan, type PlanFlags } from '../cli/plan-report';
import { packagesAround, readPackage } from '../workspace/editable';

export interface AddFlags extends PlanFlags {
  linkTemplate?: string[];
}

export function runAdd(text: string, path: string, flags: AddFlags): void {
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
  const own = files.manifest === undefined ? undefined : readPackage(files);
  const file = own?.changelogPath ?? files.changelog ?? '';
  requireOwnFile(file);
  const before = own ? own.changelogFile : readFile(file);

  const link = linker(
    /[#!]\d/.test(text) ? findForge(files.folder, own ? [own.manifest] : []) : undefined,
    (flags.linkTemplate ?? []).map(readLinkTemplate),
  );
  const bullet = [paragraphOf(link(first)), ...contentFromText(more.join('\n\n').split('\n'), link)];
  const after = inFile(file, () =>
    addToPending(before?.text, own?.manifest.name ?? basename(resolve(files.folder)), { bullets: [bullet] }),
  );
  const changes = [{ path: file, before, after }];
  if (!flags.dryRun) applyChanges(changes);
  reportPlan({ changes, summary: `Added to ${file}.` }, flags);
}
