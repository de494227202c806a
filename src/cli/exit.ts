import { normalize } from 'node:path';
import { InputError, errorMessage, RunError, UserError, type Message } from '../text/errors';

/** The working directory is not named, because nobody reads "." as a place. */
function describePlace(file: string | undefined, line: number | undefined): string {
  if (file === undefined || ['.', './'].includes(normalize(file))) return 'rep132';
  return line === undefined ? file : `${file}:${line}`;
}

/** A message as a compiler would write it. A guard's id ends the first line, since a list or git's own words can follow. */
export function messageLine({ severity, message, file, line, guard }: Message): string {
  if (severity === 'note') return message;
  return `${describePlace(file, line)}: ${severity}: ${guard ? message.replace(/$/m, ` [${guard}]`) : message}`;
}

/** The one place where an error becomes a message and an exit code. `work` returns the code of a run that went through. */
export async function runToExit(report: (message: Message) => void, work: () => Promise<number>): Promise<void> {
  try {
    process.exitCode = await work();
  } catch (thrown) {
    if (process.env.REP132_DEBUG) console.error(thrown);
    const bug = `${errorMessage(thrown)}. This is a bug in rep132. Please report it, with the output that REP132_DEBUG=1 gives.`;
    const error = thrown instanceof UserError ? thrown : new RunError(bug);
    report({ severity: 'error', message: error.message, file: error.file, line: error.line, guard: error.guard });
    process.exitCode = error instanceof InputError ? 1 : 2;
  }
}
