import { quote } from './strings';

/** A failure that the user can act on. Its message gives the cause and the next step. */
export abstract class UserError extends Error {
  /** The file at fault, where there is one. */
  file: string | undefined;
  readonly line: number | undefined;
  /** From a command: what it had reported before it stopped. */
  declare messages?: Message[];

  constructor(message: string, where: { file?: string; line?: number } = {}) {
    super(message);
    this.file = where.file;
    this.line = where.line;
  }
}

/** The input has an error. The command exits with 1. */
export class InputError extends UserError {
  override readonly name = 'InputError';
}

/** The work could not be done: a wrong option, a missing file, a full disk. The command exits with 2. */
export class RunError extends UserError {
  override readonly name = 'RunError';
}

/** Runs `work`, and blames `file` for any error that names no file yet. */
export function inFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) error.file ??= file;
    throw error;
  }
}

/** The result of `read`, or the error with which it refused. */
export function tryOrError<T>(read: () => T): T | UserError {
  try {
    return read();
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

/** The result, unless it is a refusal. */
export function unlessError<T>(value: T | UserError | undefined): T | undefined {
  return value instanceof UserError ? undefined : value;
}

/** A remark that does not stop the work. */
export interface Warning {
  message: string;
  line?: number;
}

/** What a command has to say beside its result. */
export interface Message extends Warning {
  severity: 'error' | 'warning' | 'note';
  file?: string;
}

/** The result, or else its refusal is thrown. */
export function throwIfError<T>(value: T | UserError): T {
  if (value instanceof UserError) throw value;
  return value;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A program has no commander in front of it, so a value out of place is refused here too. */
export function requireChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value))
    throw new RunError(`${quote(String(value))} is no valid ${name}. Use ${choices.join(', ')}.`);
}

/** The result of `work`, or `undefined` if it throws a `UserError`. */
export function tryOrUndefined<T>(work: () => T): T | undefined {
  return unlessError(tryOrError(work));
}
