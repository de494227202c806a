import { InputError, UserError, type Message, type Warning } from '../text/errors';

export type ExitCode = 0 | 1 | 2;

/** How far a command has come: how many packages it found, or commits it has read. */
export interface Progress {
  packages?: number;
  commits?: number;
}

export interface Listeners {
  /** Gets each message as it comes up. */
  onMessage?: (message: Message) => void;
  onProgress?: (progress: Progress) => void;
  /** Gets what git and its hooks print during a release, as it comes. Without it, that is part of the error. */
  onOutput?: (text: string) => void;
}

/** Collects the errors and warnings of one command, so that its work can go on, and keeps the exit code. */
export class Reporter {
  exitCode: ExitCode = 0;
  readonly messages: Message[] = [];

  constructor(readonly listeners: Listeners = {}) {}

  /** Hands on a message as it is. It does not change the exit code. */
  readonly report = (message: Message): void => {
    this.messages.push(message);
    this.listeners.onMessage?.(message);
  };

  readonly error = (error: UserError): void => {
    this.report({ severity: 'error', message: error.message, file: error.file, line: error.line });
    this.fail(error instanceof InputError ? 1 : 2);
  };

  warn(file: string | undefined, { message, line }: Warning): void {
    this.report({ severity: 'warning', message, file, line });
  }

  /** Says what happened or what comes next. Unlike a warning, it is written in whole sentences. */
  note(message: string): void {
    this.report({ severity: 'note', message });
  }

  progress(progress: Progress): void {
    this.listeners.onProgress?.(progress);
  }

  fail(code: ExitCode): void {
    if (code > this.exitCode) this.exitCode = code;
  }

  /** Runs the work for one package. An error in it is reported and not thrown, so that the other packages are still done. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.error(error);
      return undefined;
    }
  }

  /** The same for work that has to be waited for. */
  async attemptAsync(work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.error(error);
    }
  }
}
