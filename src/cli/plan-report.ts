/** What a command that writes has done or, in a dry run, would do. */
import { print, tell } from '../host/terminal';
import { showControls, toJson } from '../text/strings';
import { diffOf, isChange, type FileChange } from '../workspace/changes';

export interface PlanFlags {
  dryRun?: boolean;
  format?: 'text' | 'json';
}

export interface PlanReport {
  changes: FileChange[];
  /** The arguments of each git command. */
  git?: string[][];
  version?: string;
  tag?: string;
  /** For a person: what happened, and what comes next. */
  summary: string;
}

export function commandLine(args: string[]): string {
  return ['git', ...args]
    .map((arg) => (/^[\w@%+=:,./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`))
    .join(' ');
}

export function reportPlan(
  { changes, git = [], version, tag, summary }: PlanReport,
  { dryRun = false, format }: PlanFlags,
): void {
  const changed = changes.filter(isChange);
  if (format === 'json') {
    const files = changed.map((change) => ({ path: change.path, created: !change.before, diff: diffOf(change) }));
    print(toJson({ dryRun, version: version ?? null, tag: tag ?? null, files, git }));
  } else if (dryRun) {
    print(changed.map(diffOf).join('') + git.map((args) => `${showControls(commandLine(args))}\n`).join(''));
  }
  tell(dryRun ? 'Dry run: nothing was changed.' : summary);
}
