import { tell } from './terminal';
import { InputError, UserError, type Warning } from '../text/errors';

export type ExitCode = 0 | 1 | 2;

function placeOf(file: string | undefined, line: number | undefined): string {
  return file === undefined ? 'rep132' : line === undefined ? file : `${file}:${line}`;
}

/** Tells the user of errors and warnings as they come up, so that the work can go on, and keeps the exit code. */
export class Reporter {
  exitCode: ExitCode = 0;

  constructor(private readonly say: (message: string) => void = tell) {}

  readonly error = (error: UserError): void => {
    this.say(`${placeOf(error.file, error.line)}: error: ${error.message}`);
    this.fail(error instanceof InputError ? 1 : 2);
  };

  warn(file: string | undefined, { message, line }: Warning): void {
    this.say(`${placeOf(file, line)}: warning: ${message}`);
  }

  fail(code: ExitCode): void {
    if (code > this.exitCode) this.exitCode = code;
  }

  /** Runs the work for one package. If that fails, the others still get their turn. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.error(error);
      return undefined;
    }
  }
}
