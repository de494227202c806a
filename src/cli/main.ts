import { CommanderError, type Command } from 'commander';
import { print, tell } from '../host/terminal';
import { runToExit } from './exit';
import { Reporter } from '../host/messages';
import { addCommand } from './add';
import { checkCommand } from './check';
import { command } from './command';
import { generateCommand } from './generate';
import { importCommand } from './import';
import { debianCommand, rpmCommand } from './packaging';
import { parseCommand } from './parse';
import { releaseCommand } from './release';
import { renderCommand } from './render';
import { rulesCommand } from './rules';
import { tagCommand } from './tag';
import { VERSION } from './version';

const COMMANDS: ((reporter: Reporter) => Command)[] = [
  checkCommand,
  rulesCommand,
  parseCommand,
  debianCommand,
  rpmCommand,
  renderCommand,
  generateCommand,
  addCommand,
  tagCommand,
  releaseCommand,
  importCommand,
];

export async function main(args: string[]): Promise<void> {
  const reporter = new Reporter();
  const program = command(
    'rep132',
    'Check, convert and release the CHANGELOG.rst files of ROS packages (REP 132).',
    'rep132 check',
    'rep132 debian my_package',
    'rep132 help release',
  )
    .version(VERSION)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help for the options.')
    .configureOutput({
      getOutHasColors: () => false,
      getErrHasColors: () => false,
      writeOut: print,
      writeErr: (text) => tell(text.trimEnd()),
    })
    .exitOverride();
  for (const create of COMMANDS) program.addCommand(create(reporter).copyInheritedSettings(program));

  await runToExit(reporter, async () => {
    try {
      await program.parseAsync(args, { from: 'user' });
    } catch (error) {
      if (!(error instanceof CommanderError)) throw error;
      if (error.exitCode !== 0) reporter.fail(2);
    }
  });
}
