/** Runs a command for a user at a terminal or in a script. */
import type { CommandOptions, CommandResult } from '../commands/command';
import type { Progress } from '../host/reporter';
import { confirm, isTerminal, printMessage, writeTo } from '../host/terminal';
import type { Message } from '../text/errors';
import { describeRepeats, plural, showControls } from '../text/strings';
import { messageLine } from './exit';
import { tuneForShortRun } from './v8-flags';

export interface Session {
  exitCode: number;
  /** All that the user has been told so far. */
  messages: Message[];
  /** Removes the progress line and ends the last message, for a command that writes to the terminal itself. */
  wipeProgress(): void;
  /** Runs it in the working directory, prints its messages as they come, and keeps its exit code. */
  run<Options, Result extends CommandResult>(
    command: (cwd: string, options: Options & CommandOptions) => Promise<Result>,
    options: Options,
  ): Promise<Result>;
}

/** On a terminal, keeps a line up to date once the history has taken half a second to read. */
function makeProgressLine(): { update(commits: number): void; wipe(): void } {
  let [count, shown] = [0, ''];
  let timer: NodeJS.Timeout | undefined;
  const show = (): void => {
    shown = count === 0 ? 'Reading the history' : `Reading the history: ${plural(count, 'commit')}`;
    writeTo(2, `\r${shown}`);
  };
  return {
    update(commits) {
      count = commits;
      if (!timer && isTerminal(2)) timer = setInterval(show, 500);
    },
    wipe() {
      clearInterval(timer);
      if (shown) writeTo(2, `\r${' '.repeat(shown.length)}\r`);
      [timer, shown] = [undefined, ''];
    },
  };
}

/** Prints messages. Where one warning comes for file after file, it is printed once, with the other files below it. */
function makeMessagePrinter(): { print(message: Message): void; flush(): void } {
  let last: Message | undefined;
  let repeats: Message[] = [];
  const flush = (): void => {
    if (repeats.length > 0) printMessage(describeRepeats(repeats));
    [last, repeats] = [undefined, []];
  };
  return {
    flush,
    print(message) {
      const isRepeat = message.message === last?.message && message.file !== undefined && message.file !== last.file;
      if (isRepeat && message.severity === 'warning') return void repeats.push(message);
      flush();
      printMessage(messageLine(message));
      last = message;
    },
  };
}

export function newSession(): Session {
  const line = makeProgressLine();
  const printer = makeMessagePrinter();
  const messages: Message[] = [];
  const makeRoom = (): void => {
    line.wipe();
    printer.flush();
  };
  const ask = (question: string, byDefault: boolean): boolean => {
    makeRoom();
    return confirm(question, byDefault);
  };
  const listeners: CommandOptions = {
    onMessage(message) {
      line.wipe();
      messages.push(message);
      printer.print(message);
    },
    onOutput(text) {
      makeRoom();
      writeTo(2, showControls(text));
    },
    onProgress(progress: Progress) {
      tuneForShortRun(progress);
      if (progress.commits !== undefined) line.update(progress.commits);
    },
    confirm: isTerminal(0) ? ask : undefined,
  };
  return {
    exitCode: 0,
    messages,
    wipeProgress: makeRoom,
    async run(command, options) {
      const result = await command('.', { ...options, ...listeners }).finally(makeRoom);
      this.exitCode = result.exitCode;
      return result;
    },
  };
}
