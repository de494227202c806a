import type { Command } from 'commander';
import type { VerifyOptions } from '../commands/verify';
import type { ReportFlags } from './check-report';
import { command, findingsFormatOption } from './command';
import type { Session } from './session';
import { VERSION } from './version';

export function verifyCommand(session: Session): Command {
  return command(
    'verify',
    'check that bloom would accept a tag or a commit as a release',
    'rep132 verify 1.2.0',
    'rep132 verify --strict',
  )
    .argument('[ref]', 'a tag or a commit', 'HEAD')
    .addOption(findingsFormatOption())
    .option('--strict', 'fail on warnings too')
    .option('--config <file>', 'the config file (default: the .rep132.json in that commit, or else in the work tree)')
    .option('-o, --output <file>', 'write the findings to this file')
    .option('--no-fold', 'show every repeat of a finding')
    .option('--no-color', 'use no colour')
    .action(async (ref: string, flags: VerifyOptions & ReportFlags) => {
      const [{ verify }, { reportVerify }] = await Promise.all([
        import('../commands/verify'),
        import('./check-report'),
      ]);
      reportVerify(await session.run(verify, { ...flags, ref }), flags, VERSION);
    });
}
