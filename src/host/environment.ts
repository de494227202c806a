/**
 * The working directory and the environment of the command that is running. A program can run several commands at
 * once, so these cannot be the process's. That is why only host/ and git/ may resolve a path or start a program.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import { readFileSync } from 'node:fs';
import { RunError } from '../text/errors';

export interface CommandEnvironment {
  /** Absolute, with its links resolved. */
  cwd: string;
  env: NodeJS.ProcessEnv;
}

const current = new AsyncLocalStorage<CommandEnvironment>();

export function runInEnvironment<T>(surroundings: CommandEnvironment, work: () => T): T {
  return current.run(surroundings, work);
}

function readWorkingDirectoryOfProcess(): string {
  try {
    return process.cwd();
  } catch {
    throw new RunError(
      'the working directory does not exist any more. Change to it again with "cd", or to another folder.',
    );
  }
}

export function workingDirectory(): string {
  return current.getStore()?.cwd ?? readWorkingDirectoryOfProcess();
}

export function environmentVariables(): NodeJS.ProcessEnv {
  return current.getStore()?.env ?? process.env;
}

/** The arguments of the program that started this one, on a system that shows them. */
export function readCallerArguments(): string[] {
  try {
    return readFileSync(`/proc/${process.ppid}/cmdline`, 'utf8').split('\0');
  } catch {
    return [];
  }
}
