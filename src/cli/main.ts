import { CommanderError, type Command } from 'commander';
import { print, printMessage } from '../host/terminal';
import { addCommand } from './add';
import { checkCommand } from './check';
import { command } from './command';
import { messageLine, runToExit } from './exit';
import { generateCommand } from './generate';
import { importCommand } from './import';
import { debianCommand, rpmCommand } from './packaging';
import { parseCommand } from './parse';
import { releaseCommand } from './release';
import { renderCommand } from './render';
import { rulesCommand } from './rules';
import { newSession, type Session } from './session';
import { statusCommand } from './status';
import { tagCommand } from './tag';
import { verifyCommand } from './verify';
import { VERSION } from './version';

/** Runs the command that `args` name, and returns its exit code. An error that stops it is thrown. */
export async function runCommandLine(args: string[], session: Session, notices?: () => string): Promise<number> {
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
      writeErr: (text) => printMessage(text.trimEnd()),
    })
    .exitOverride();
  if (notices) {
    program.option('--notices', 'print the licences of the software that is bundled').on('option:notices', () => {
      print(notices());
      throw new CommanderError(0, 'rep132.notices', '');
    });
  }
  for (const create of COMMANDS) program.addCommand(create(session).copyInheritedSettings(program));

  try {
    await program.parseAsync(args, { from: 'user' });
    return session.exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
}

/** `notices` reads the licences from wherever the launcher keeps them. */
export async function main(args: string[], notices?: () => string): Promise<void> {
  await runToExit(
    (message) => printMessage(messageLine(message)),
    () => runCommandLine(args, newSession(), notices),
  );
}

/** In the order of the help. */
const COMMANDS: ((session: Session) => Command)[] = [
  checkCommand,
  rulesCommand,
  parseCommand,
  debianCommand,
  rpmCommand,
  renderCommand,
  statusCommand,
  generateCommand,
  addCommand,
  tagCommand,
  releaseCommand,
  verifyCommand,
  importCommand,
];
