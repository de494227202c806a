import { CommanderError, type Command } from 'commander';
import { print, printMessage } from '../host/terminal';
import type { Message } from '../text/errors';
import { addCommand } from './add';
import { bloomOverlayCommand } from './bloom-overlay';
import { checkCommand } from './check';
import { command } from './command';
import { completionCommand } from './completion';
import { messageLine, runToExit } from './exit';
import { generateCommand } from './generate';
import { HELP_LAYOUT } from './help';
import { importCommand } from './import';
import { versionCommand } from './package-version';
import { debianCommand, rpmCommand } from './packaging';
import { parseCommand } from './parse';
import { asksForJson, printRefusal } from './refusal';
import { releaseCommand } from './release';
import { renderCommand } from './render';
import { rulesCommand } from './rules';
import { newSession, type Session } from './session';
import { statusCommand } from './status';
import { tagCommand } from './tag';
import { verifyCommand } from './verify';
import { VERSION } from './version';

function makeProgram(session: Session, notices?: () => string): Command {
  const program = command(
    'rep132',
    'Check, convert and release the CHANGELOG.rst files of ROS packages (REP 132).',
    'rep132 check',
    'rep132 debian my_package',
    'rep132 help release',
  )
    .version(VERSION, '-V, --version', 'print the version of rep132')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', 'show the help of a command')
    .configureHelp(HELP_LAYOUT)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the options.')
    .configureOutput({
      getOutHasColors: () => false,
      getErrHasColors: () => false,
      writeOut: print,
      writeErr: (text) => printMessage(text.trimEnd()),
    })
    .exitOverride();
  if (notices) {
    program.option('--notices', 'print the licences of the bundled software').on('option:notices', () => {
      print(notices());
      throw new CommanderError(0, 'rep132.notices', '');
    });
  }
  for (const create of COMMANDS) program.addCommand(create(session).copyInheritedSettings(program));
  return program;
}

async function runProgram(program: Command, args: string[], session: Session): Promise<number> {
  try {
    await program.parseAsync(args, { from: 'user' });
    return session.exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return 0;
    // Commander has printed this already.
    session.messages.push({ severity: 'error', message: error.message.replace(/^error: /, '') });
    return 2;
  }
}

/** Runs the command that `args` name, and returns its exit code. An error that stops it is thrown. */
export function runCommandLine(args: string[], session: Session): Promise<number> {
  return runProgram(makeProgram(session), args, session);
}

/** `notices` reads the licences from wherever the launcher keeps them. */
export async function main(args: string[], notices?: () => string): Promise<void> {
  const session = newSession();
  const program = makeProgram(session, notices);
  const report = (message: Message): void => {
    session.messages.push(message);
    printMessage(messageLine(message));
  };
  await runToExit(report, () => runProgram(program, args, session));
  if (process.exitCode !== 0 && asksForJson(program, args)) printRefusal(session.messages);
}

/** In the order of the help. */
const COMMANDS: ((session: Session) => Command)[] = [
  checkCommand,
  rulesCommand,
  parseCommand,
  debianCommand,
  rpmCommand,
  bloomOverlayCommand,
  renderCommand,
  statusCommand,
  generateCommand,
  addCommand,
  versionCommand,
  tagCommand,
  releaseCommand,
  verifyCommand,
  importCommand,
  completionCommand,
];
