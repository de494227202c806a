/** Runs the user's editor. */
import type ChildProcess from 'node:child_process';
import { closeSync, rmSync } from 'node:fs';
import { environmentVariables } from './environment';
import { absolute } from './paths';
import { isTerminal, openTerminal } from './terminal';
import { writeFiles } from './write';

/** The terminal sends these to the editor and to this process. What they mean is up to the editor. */
const KEYBOARD_SIGNALS = ['SIGINT', 'SIGQUIT'] as const;

function ignoreSignal(): void {}

export function createEditFile(path: string, text: string): void {
  writeFiles([{ path, bytes: Buffer.from(text) }]);
}

export function removeEditFile(path: string): void {
  rmSync(absolute(path), { force: true });
}

/** Runs the shell command `editor` on a file, in `folder`, as git does. If the editor fails, it says how. */
export function runEditor(editor: string, folder: string, file: string): string | undefined {
  const { spawnSync } = require('node:child_process') as typeof ChildProcess;
  // The editor needs the terminal, also if the output of this command goes to a file or a pipe.
  const terminal = isTerminal(2) ? undefined : openTerminal();
  const output = terminal ?? 2;
  for (const name of KEYBOARD_SIGNALS) process.on(name, ignoreSignal);
  const { error, signal, status } = spawnSync('sh', ['-c', `${editor} "$@"`, editor, absolute(file)], {
    cwd: absolute(folder),
    env: environmentVariables(),
    stdio: [0, output, output],
  });
  for (const name of KEYBOARD_SIGNALS) process.off(name, ignoreSignal);
  if (terminal !== undefined) closeSync(terminal);

  if (error) return `the editor could not be started (${error.message})`;
  if (signal) return 'the editor was interrupted';
  return status === 0 ? undefined : `the editor "${editor}" ended with exit code ${status}`;
}
