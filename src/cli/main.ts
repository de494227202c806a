import { CommanderError, type Command } from 'commander';
import { print, tell } from '../host/terminal';
import { messageLine, runToExit } from './exit';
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
import { newSession, type Session } from './session';
import { tagCommand } from './tag';
import { VERSION } from './version';

const COMMANDS: ((session: Session) => Command)[] = [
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
  const session = newSession();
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
  for (const create of COMMANDS) program.addCommand(create(session).copyInheritedSettings(program));

  await runToExit(
    (message) => tell(messageLine(message)),
    async () => {
      try {
        await program.parseAsync(args, { from: 'user' });
        return session.exitCode;
      } catch (error) {
        if (!(error instanceof CommanderError)) throw error;
        return error.exitCode === 0 ? 0 : 2;
      }
    },
  );
}
