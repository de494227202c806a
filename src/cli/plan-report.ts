import type { PlanResult } from '../commands/command';
import { print, printMessage, wantsColor } from '../host/terminal';
import { unifiedDiff } from '../text/diff';
import { gitCommandLine, showControls, toJson } from '../text/strings';
import { formatDiffs } from './diff-report';

export interface PlanFormat {
  format?: 'text' | 'json';
  color?: boolean;
}

/** Prints what a command that writes has done or, in a dry run, would do. */
export function reportPlan(
  { dryRun, files, git, version, tag, summary }: PlanResult,
  { format, color = true }: PlanFormat,
): void {
  if (format === 'json') {
    const diffs = files.map((file) => ({ path: file.path, created: file.before === null, diff: unifiedDiff(file) }));
    print(toJson({ dryRun, version: version ?? null, tag: tag ?? null, files: diffs, git }));
  } else if (dryRun) {
    print(
      formatDiffs(files, color && wantsColor()) + git.map((args) => `${showControls(gitCommandLine(args))}\n`).join(''),
    );
  }
  // A summary speaks of the work as done, so a dry run shows it only if there is no work.
  if (!dryRun || files.length + git.length === 0) printMessage(summary);
  if (dryRun) printMessage('Dry run: nothing was changed.');
}
