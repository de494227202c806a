import { fstatSync, readSync } from 'node:fs';
import type Tty from 'node:tty';
import { showControls } from '../text/strings';
import { describeFileError, retryUntilReady } from './read';
import { writeToDescriptor } from './streams';

/** Only a failure of standard output is an error. The work can go on without its messages. */
export function writeTo(descriptor: 1 | 2, text: string): void {
  try {
    writeToDescriptor(descriptor, Buffer.from(text));
  } catch (error) {
    if (descriptor === 1) throw describeFileError('write', 'standard output', error);
  }
}

/** Prints a result, on standard output. */
export function print(text: string): void {
  writeTo(1, text);
}

/** Prints a message, on standard error. */
export function printMessage(message: string): void {
  writeTo(2, `${showControls(message)}\n`);
}

export function isTerminal(descriptor: 0 | 1 | 2): boolean {
  // The tty module is slow to load, and not needed for a pipe or a file.
  return fstatSync(descriptor).isCharacterDevice() && (require('node:tty') as typeof Tty).isatty(descriptor);
}

export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : TERM !== 'dumb' && isTerminal(1);
}

/** Asks a question on the terminal. If there is no terminal, it returns the default answer. */
export function confirm(question: string, byDefault: boolean): boolean {
  if (!isTerminal(0) || !isTerminal(2)) return byDefault;
  const buffer = Buffer.alloc(256);
  for (;;) {
    writeTo(2, `${showControls(question)} ${byDefault ? '[Y/n]' : '[y/N]'} `);
    const length = retryUntilReady(() => readSync(0, buffer));
    const answer = buffer.toString('utf8', 0, length).trim().toLowerCase();
    if (length === 0 || answer === 'n' || answer === 'no') return false;
    if (answer === '' || answer === 'y' || answer === 'yes') return answer !== '' || byDefault;
  }
}
