/** Runs a command for a user at a terminal or in a script. */
import type { CommandOptions, CommandResult } from '../commands/command';
import type { Progress } from '../host/reporter';
import { confirm, isTerminal, tell, writeTo } from '../host/terminal';
import { showControls } from '../text/strings';
import { MANY_COMMITS, MANY_PACKAGES, tuneForShortRun } from './engine';
import { messageLine } from './exit';

export interface Session {
  exitCode: number;
  /** Runs it in the working directory, tells its messages as they come, and keeps its exit code. */
  run<Options, Result extends CommandResult>(
    command: (cwd: string, options: Options & CommandOptions) => Promise<Result>,
    options: Options,
  ): Promise<Result>;
}

/** On a terminal, keeps a line up to date once the history has taken half a second to read. */
function progressLine(): { update(commits: number): void; wipe(): void } {
  let [count, shown] = [0, ''];
  let timer: NodeJS.Timeout | undefined;
  return {
    update(commits) {
      count = commits;
      if (!timer && isTerminal(2))
        timer = setInterval(() => writeTo(2, `\r${(shown = `Reading the history: ${count} commits`)}`), 500);
    },
    wipe() {
      clearInterval(timer);
      if (shown) writeTo(2, `\r${' '.repeat(shown.length)}\r`);
      [timer, shown] = [undefined, ''];
    },
  };
}

export function newSession(): Session {
  const line = progressLine();
  const listeners: CommandOptions = {
    onMessage: (message) => (line.wipe(), tell(messageLine(message))),
    onOutput: (text) => (line.wipe(), writeTo(2, showControls(text))),
    onProgress({ packages, commits }: Progress) {
      if (commits !== undefined ? commits >= MANY_COMMITS : (packages ?? 0) >= MANY_PACKAGES) tuneForShortRun();
      if (commits !== undefined) line.update(commits);
    },
    confirm: isTerminal(0) ? (question, byDefault) => (line.wipe(), confirm(question, byDefault)) : undefined,
  };
  return {
    exitCode: 0,
    async run(command, options) {
      const result = await command('.', { ...options, ...listeners }).finally(line.wipe);
      this.exitCode = result.exitCode;
      return result;
    },
  };
}
