/** Starts the git program, with argument arrays and no shell. Only this folder may import this file. */
import type ChildProcess from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { environmentVariables } from '../host/environment';
import { absolute } from '../host/paths';
import { errorCode } from '../host/read';
import { RunError } from '../text/errors';

interface GitResult {
  ok: boolean;
  output: Buffer;
  /** If it failed: what git and its hooks said, without the credentials of any URL. */
  errorText: string;
}

/** The module is slow to load, and a plain `check` starts no program, so it is loaded on first use. */
function loadChildProcess(): typeof ChildProcess {
  return require('node:child_process') as typeof ChildProcess;
}

export function withoutCredentials(text: string): string {
  return text.replace(/:\/\/[^/\s]+@/g, '://');
}

/** Runs git to its end. It throws only if git cannot be started. */
export function runGit(folder: string, args: string[], input = ''): GitResult {
  const { status, stdout, stderr, error } = loadChildProcess().spawnSync('git', args, {
    cwd: absolute(folder),
    input,
    env: environmentVariables(),
    maxBuffer: 500 * 2 ** 20,
  });
  if (errorCode(error) === 'ENOENT')
    throw new RunError('git is not installed, or not on the PATH. Install it, then run this again.');
  if (error && errorCode(error) !== 'EPIPE') throw new RunError(`git could not be run: ${error.message}.`);
  const errorText = status === 0 ? '' : stderr.toString().trim() || stdout.toString('utf8', 0, 4000).trim();
  return { ok: status === 0, output: stdout, errorText: withoutCredentials(errorText) };
}

/** Runs git and returns the bytes that it printed. It throws if git fails. */
export function runGitForBytes(folder: string, args: string[], input?: string): Buffer {
  const { ok, output, errorText } = runGit(folder, args, input);
  if (!ok) throw new RunError(`git ${args[0]} failed${errorText ? `:\n${errorText}` : '.'}`);
  return output;
}

/** Runs git and returns the text that it printed. It throws if git fails. */
export function git(folder: string, args: string[], input?: string): string {
  return runGitForBytes(folder, args, input).toString();
}

/** Runs git and returns the trimmed text that it printed, or `undefined` if it fails. */
export function tryGit(folder: string, args: string[]): string | undefined {
  const { ok, output } = runGit(folder, args);
  return ok ? output.toString().trim() : undefined;
}

/** Splits what a command printed with `-z`. */
export function splitAtNul(output: string): string[] {
  return output.split('\0').filter(Boolean);
}

/** Runs a git command that prints much, and hands its output to `onText` while git is still working. */
export function streamGit(root: string, args: string[], onText: (text: string) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = loadChildProcess().spawn('git', args, {
      cwd: root,
      stdio: ['ignore', 'pipe', 'pipe'],
      // Without GIT_FLUSH=0, git flushes a pipe after each commit, which is slow.
      env: { ...environmentVariables(), GIT_FLUSH: '0' },
    });
    let errorText = '';
    child.stdout.setEncoding('utf8').on('data', onText);
    child.stderr.on('data', (chunk: Buffer) => (errorText += chunk.toString()));
    child.on('error', (error) => (errorText += error.message));
    child.on('close', (status) => {
      if (status === 0) resolve();
      else reject(new RunError(`git ${args[0]} failed:\n${errorText.trim()}`));
    });
  });
}

export interface GitOutcome {
  ok: boolean;
  /** All that git and its hooks printed. */
  output: string;
}

/** Runs a git command that runs hooks or talks to a remote, and hands on what it prints as it comes. */
export function runGitLive(
  root: string,
  args: string[],
  onOutput: ((text: string) => void) | undefined,
): Promise<GitOutcome> {
  return new Promise((resolve) => {
    const child = loadChildProcess().spawn('git', args, {
      cwd: root,
      env: environmentVariables(),
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const streams = [child.stdout, child.stderr];
    let output = '';
    const addOutput = (chunk: string): void => {
      const text = withoutCredentials(stripVTControlCharacters(chunk)).replace(/ *\r\n?/g, '\n');
      output += text;
      onOutput?.(text);
    };
    for (const stream of streams) stream.setEncoding('utf8').on('data', addOutput);
    child.on('error', (error) => addOutput(`${error.message}\n`));

    // A program that a hook leaves running in the background keeps the pipes open, so they are closed after a second.
    let timer: NodeJS.Timeout | undefined;
    child.on('exit', () => {
      timer = setTimeout(() => streams.forEach((stream) => stream.destroy()), 1000);
    });
    child.on('close', (status) => {
      clearTimeout(timer);
      resolve({ ok: status === 0, output: output.trim() });
    });
  });
}
