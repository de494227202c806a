import { quote } from './strings';

/** A failure that the user can act on. Its message gives the cause and the next step. */
export abstract class UserError extends Error {
  /** The file that has the problem, if there is one. */
  file: string | undefined;
  readonly line: number | undefined;
  /** The id of the guard that has stopped a release. */
  declare guard?: string;
  /** The messages that a command had reported before it failed. */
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

/** git has failed. That tells nothing about the input, so it is never taken for a "no". */
export class GitError extends RunError {}

/** Runs `work`. If it throws a `UserError` that names no file, sets the error's file to `file`. */
export function inFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) error.file ??= file;
    throw error;
  }
}

/** Returns the result of `read`, or the `UserError` that it throws. */
export function tryOrError<T>(read: () => T): T | UserError {
  try {
    return read();
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

/** Takes a result of `tryOrError`, and turns an error into `undefined`. A `GitError` is thrown. */
export function unlessError<T>(value: T | UserError | undefined): T | undefined {
  if (value instanceof GitError) throw value;
  return value instanceof UserError ? undefined : value;
}

/** A remark that does not stop the work. */
export interface Warning {
  message: string;
  line?: number;
}

/** A message that a command reports in addition to its result. */
export interface Message extends Warning {
  severity: 'error' | 'warning' | 'note';
  file?: string;
  /** The id of the guard that has stopped a release. */
  guard?: string;
}

/** Takes a result of `tryOrError`, and throws it if it is an error. */
export function throwIfError<T>(value: T | UserError): T {
  if (value instanceof UserError) throw value;
  return value;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Throws if `value` is not one of `choices`. The command line checks its options itself, but callers of the library
 * need this check.
 */
export function requireChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value))
    throw new RunError(`${quote(String(value))} is not a valid ${name}. Use ${choices.join(', ')}.`);
}

/** The result of `work`, or `undefined` if it throws a `UserError` other than a `GitError`. */
export function tryOrUndefined<T>(work: () => T): T | undefined {
  return unlessError(tryOrError(work));
}
