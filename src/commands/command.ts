/** What every command takes and returns. */
import { runInEnvironment } from '../host/environment';
import { isFolder, realPath } from '../host/paths';
import { Reporter, type ExitCode, type Listeners } from '../host/reporter';
import type { Rewrite } from '../text/diff';
import { RunError, UserError, type Message } from '../text/errors';

export interface CommandOptions extends Listeners {
  /** For git, and for `SOURCE_DATE_EPOCH`. Default: that of the process. */
  env?: Record<string, string | undefined>;
  /** Asks the user. Without it each question gets its default answer, and git asks for no password. */
  confirm?: (question: string, byDefault: boolean) => boolean;
}

export interface CommandResult {
  /** 1 or 2 if the work went on past an error, as it does for one bad package among many. */
  exitCode: ExitCode;
  messages: Message[];
}

export interface PlanOptions extends CommandOptions {
  dryRun?: boolean;
}

/** What a command that prepares a release has done or, in a dry run, would do. */
export interface PlanResult {
  dryRun: boolean;
  version?: string;
  tag?: string;
  files: Rewrite[];
  /** The arguments of each git command. */
  git: string[][];
  /** For a person: what happened, and what comes next. */
  summary: string;
}

/** Runs a command's work in `cwd`. An error that stops it is thrown, and carries the messages before it. */
export async function runCommand<T extends object>(
  cwd: string,
  options: CommandOptions,
  work: (reporter: Reporter) => T | Promise<T>,
): Promise<T & CommandResult> {
  const reporter = new Reporter(options);
  const { env = process.env, confirm } = options;
  try {
    if (!isFolder(cwd))
      throw new RunError('the working directory does not exist, or is not a folder. Check the path.', { file: cwd });
    const surroundings = { cwd: realPath(cwd), env: confirm ? env : { ...env, GIT_TERMINAL_PROMPT: '0' } };
    const result = await runInEnvironment(surroundings, () => work(reporter));
    return { ...result, exitCode: reporter.exitCode, messages: reporter.messages };
  } catch (error) {
    if (error instanceof UserError) error.messages = reporter.messages;
    throw error;
  }
}

/** Throws if the option `one` is given together with any of `others`. */
export function requireApart<Options>(
  options: Options,
  one: keyof Options & string,
  ...others: (keyof Options & string)[]
): void {
  const isGiven = (name: keyof Options): boolean => options[name] !== undefined && options[name] !== false;
  const other = isGiven(one) ? others.find(isGiven) : undefined;
  if (other) throw new RunError(`the options ${one} and ${other} exclude each other. Leave one out.`);
}
