import type { Command } from 'commander';
import type { CheckCommandOptions } from '../commands/check';
import type { ReportFlags } from './check-report';
import { command, findingsFormatOption, PATH_HELP } from './command';
import type { Session } from './session';
import { VERSION } from './version';

export function checkCommand(session: Session): Command {
  return command(
    'check',
    'find problems in changelogs, and fix them',
    'rep132 check src/',
    'rep132 check --fix --dry-run',
    'rep132 check --since origin/main --strict',
  )
    .argument('[paths...]', PATH_HELP, ['.'])
    .addOption(findingsFormatOption())
    .option('--strict', 'fail on warnings too')
    .option('-q, --quiet', 'print only errors')
    .option('--fix', 'fix the problems that can be fixed safely')
    .option('-n, --dry-run', 'with --fix: show the diff, and change nothing')
    .option('--since <ref>', 'report only what is new since this git revision')
    .option('--require-entry', 'with --since: fail if a package changed and its pending section did not')
    .option('--config <file>', 'the config file (default: the nearest .rep132.json)')
    .option('--pre-commit', 'for the pre-commit hook: report only what the commit adds')
    .option('-o, --output <file>', 'write the findings to this file')
    .option('--no-fold', 'show every repeat of a finding')
    .option('--no-color', 'use no colour')
    .action(async (paths: string[], flags: CheckCommandOptions & ReportFlags & { preCommit?: boolean }) => {
      const [{ check }, { reportCheck }] = await Promise.all([import('../commands/check'), import('./check-report')]);
      const runCheck = flags.preCommit ? (await import('../commands/check-change')).checkForHook : check;
      const result = await session.run(runCheck, { ...flags, paths });
      const checkedAnything = result.changelogs > 0 || result.findings.length > 0;
      if (result.exitCode < 2 || checkedAnything) reportCheck(result, flags, VERSION);
    });
}
