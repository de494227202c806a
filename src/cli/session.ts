/** Runs a command for a user at a terminal or in a script. */
import type { CommandOptions, CommandResult } from '../commands/command';
import type { Progress } from '../host/reporter';
import { confirm, isTerminal, printMessage, writeTo } from '../host/terminal';
import type { Message } from '../text/errors';
import { plural, showControls } from '../text/strings';
import { messageLine } from './exit';
import { MANY_COMMITS, MANY_PACKAGES, tuneForShortRun } from './v8-flags';

export interface Session {
  exitCode: number;
  /** All that the user has been told so far. */
  messages: Message[];
  /** Removes the progress line, for a command that writes to the terminal itself. */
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

export function newSession(): Session {
  const line = makeProgressLine();
  const messages: Message[] = [];
  const ask = (question: string, byDefault: boolean): boolean => {
    line.wipe();
    return confirm(question, byDefault);
  };
  const listeners: CommandOptions = {
    onMessage(message) {
      line.wipe();
      messages.push(message);
      printMessage(messageLine(message));
    },
    onOutput(text) {
      line.wipe();
      writeTo(2, showControls(text));
    },
    onProgress({ packages, commits }: Progress) {
      if (commits !== undefined ? commits >= MANY_COMMITS : (packages ?? 0) >= MANY_PACKAGES) tuneForShortRun();
      if (commits !== undefined) line.update(commits);
    },
    confirm: isTerminal(0) ? ask : undefined,
  };
  return {
    exitCode: 0,
    messages,
    wipeProgress: line.wipe,
    async run(command, options) {
      const result = await command('.', { ...options, ...listeners }).finally(line.wipe);
      this.exitCode = result.exitCode;
      return result;
    },
  };
}
