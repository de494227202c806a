import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import type Tty from 'node:tty';
import { showControls } from '../text/strings';
import { describeFileError, retryUntilReady } from './read';
import { writeToDescriptor } from './streams';

/** Only a failure of standard output is an error. The work can go on without its messages. */
export function writeTo(descriptor: number, text: string): void {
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

/** Opens the user's terminal for writing, wherever the output is redirected to. The caller closes it. */
export function openTerminal(): number | undefined {
  if (!isTerminal(0)) return undefined;
  // A process that was started in a session of its own has no /dev/tty, and still reads from a terminal.
  for (const path of ['/dev/tty', '/dev/stdin']) {
    try {
      return openSync(path, constants.O_WRONLY | constants.O_NOCTTY);
    } catch {
      continue;
    }
  }
  return undefined;
}

/** Writes where the user sees it, also if standard error goes to a file or a pipe. */
function writeToUser(text: string): void {
  const terminal = isTerminal(2) ? undefined : openTerminal();
  if (terminal === undefined) return writeTo(2, text);
  // A program such as tee needs a moment to show the earlier messages, which belong above this text.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  writeTo(terminal, text);
  closeSync(terminal);
}

/**
 * Asks until the user types one of `answers` or its first letter. An empty line gives `byDefault`. The end of the input
 * gives `undefined`.
 */
export function askToChoose<Answer extends string>(
  question: string,
  answers: Answer[],
  byDefault: Answer,
): Answer | undefined {
  const letters = answers.map((answer) => (answer === byDefault ? answer.toUpperCase() : answer).charAt(0));
  const buffer = Buffer.alloc(256);
  for (let prompt = question; ; prompt = `Type one of these: ${answers.join(', ')}.`) {
    writeToUser(`${showControls(prompt)} [${letters.join('/')}] `);
    const length = retryUntilReady(() => readSync(0, buffer));
    if (length === 0) {
      writeToUser('\n');
      return undefined;
    }
    const typed = buffer.toString('utf8', 0, length).trim().toLowerCase();
    const answer = typed === '' ? byDefault : answers.find((each) => typed === each || typed === each.charAt(0));
    if (answer !== undefined) return answer;
  }
}

/** Asks a question on the terminal. If standard input is no terminal, it returns the default answer. */
export function confirm(question: string, byDefault: boolean): boolean {
  if (!isTerminal(0)) return byDefault;
  return askToChoose(question, ['yes', 'no'], byDefault ? 'yes' : 'no') === 'yes';
}
