/** Runs the git program, with argument arrays and no shell. */
import type ChildProcess from 'node:child_process';
import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { environmentVariables } from '../host/environment';
import { absolute } from '../host/paths';
import { errorCode } from '../host/read';
import { RunError } from '../text/errors';

export interface GitResult {
  ok: boolean;
  output: Buffer;
  /** What git and its hooks said, without the credentials of any URL. */
  complaint: string;
}

export function withoutCredentials(text: string): string {
  return text.replace(/:\/\/[^/\s]+@/g, '://');
}

export function runGit(folder: string, args: string[], input = ''): GitResult {
  // Loaded on first use: a plain check runs no program.
  const { spawnSync } = require('node:child_process') as typeof ChildProcess;
  const { status, stdout, stderr, error } = spawnSync('git', args, {
    cwd: absolute(folder),
    input,
    env: environmentVariables(),
    maxBuffer: 500 * 2 ** 20,
  });
  if (errorCode(error) === 'ENOENT')
    throw new RunError('git is not installed, or not on the PATH. Install it, then run this again.');
  if (error && errorCode(error) !== 'EPIPE') throw new RunError(`git could not be run: ${error.message}.`);
  const complaint = status === 0 ? '' : stderr.toString().trim() || stdout.toString('utf8', 0, 4000).trim();
  return { ok: status === 0, output: stdout, complaint: withoutCredentials(complaint) };
}

export function outputOf(folder: string, args: string[], input?: string): Buffer {
  const { ok, output, complaint } = runGit(folder, args, input);
  if (!ok) throw new RunError(`git ${args[0]} failed${complaint ? `:\n${complaint}` : '.'}`);
  return output;
}

export function git(folder: string, args: string[], input?: string): string {
  return outputOf(folder, args, input).toString();
}

/** The trimmed output, or nothing if git fails. */
export function tryGit(folder: string, args: string[]): string | undefined {
  const { ok, output } = runGit(folder, args);
  return ok ? output.toString().trim() : undefined;
}

/** Runs a git command that runs hooks or talks to a remote, and hands on what it prints as it comes. */

export function runGitLive(
  root: string,
  args: string[],
  onOutput: ((text: string) => void) | undefined,
): Promise<{ ok: boolean; said: string }> {
  return new Promise((resolve) => {
    const child = spawn('git', args, { cwd: root, env: environmentVariables(), stdio: ['ignore', 'pipe', 'pipe'] });
    let said = '';
    const hear = (chunk: string): void => {
      const text = withoutCredentials(stripVTControlCharacters(chunk)).replace(/ *\r\n?/g, '\n');
      said += text;
      onOutput?.(text);
    };
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', hear);
    child.on('error', (error) => hear(`${error.message}\n`));
    let timer: NodeJS.Timeout | undefined;
    // What a hook leaves running in the background keeps the pipes open.
    child.on(
      'exit',
      () => (timer = setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), 1000)),
    );
    child.on('close', (status) => {
      clearTimeout(timer);
      resolve({ ok: status === 0, said: said.trim() });
    });
  });
}
