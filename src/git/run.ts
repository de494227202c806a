/** Starts the git program, with argument arrays and no shell. Only this folder may import this file. */
import type ChildProcess from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { environmentVariables } from '../host/environment';
import { absolute } from '../host/paths';
import { errorCode } from '../host/read';
import { isTerminal } from '../host/terminal';
import { GitError, RunError } from '../text/errors';
import { withoutCredentials } from './remote-name';
import { gitVariables } from './user-settings';

export interface GitResult {
  ok: boolean;
  /** It is `null` if a signal ended git. */
  exitCode: number | null;
  output: Buffer;
  /** What git and its hooks complained of, without the credentials of any URL. git can warn and still succeed. */
  errorText: string;
}

/** The module is slow to load, and a plain `check` starts no program, so it is loaded on first use. */
function loadChildProcess(): typeof ChildProcess {
  return require('node:child_process') as typeof ChildProcess;
}

function startGit(folder: string, args: string[], input = ''): GitResult {
  const { status, stdout, stderr, error } = loadChildProcess().spawnSync('git', args, {
    cwd: absolute(folder),
    input,
    env: gitVariables(folder),
    maxBuffer: 500 * 2 ** 20,
  });
  if (errorCode(error) === 'ENOENT')
    throw new RunError('git is not installed, or not on the PATH. Install it, then run this again.');
  if (error && errorCode(error) !== 'EPIPE') throw new GitError(`git could not be run: ${error.message}.`);
  const errorText = stderr.toString().trim() || (status === 0 ? '' : stdout.toString('utf8', 0, 4000).trim());
  return { ok: status === 0, exitCode: status, output: stdout, errorText: withoutCredentials(errorText) };
}

/** The git of Ubuntu 20.04. A test holds the options in this folder to those that it has. */
const OLDEST_GIT = { major: 2, minor: 25 };

/** The values of PATH whose git is known to be new enough. */
const checkedPaths = new Set<string | undefined>();

function requireRecentGit(folder: string): void {
  const { PATH } = environmentVariables();
  if (checkedPaths.has(PATH)) return;
  const [version, major, minor] = /(\d+)\.(\d+)\S*/.exec(startGit(folder, ['version']).output.toString()) ?? [];
  if ((Number(major) - OLDEST_GIT.major || Number(minor) - OLDEST_GIT.minor) < 0)
    throw new RunError(
      `rep132 needs git ${OLDEST_GIT.major}.${OLDEST_GIT.minor} or later, and this is git ${version}. Install a newer one, then run this again.`,
    );
  checkedPaths.add(PATH);
}

/** Runs git to its end. It throws only if git cannot be started, or is too old. */
export function runGit(folder: string, args: string[], input?: string): GitResult {
  requireRecentGit(folder);
  return startGit(folder, args, input);
}

export function gitFailure(args: string[], errorText: string): GitError {
  // Settings and other options of git itself stand before the command.
  const command = args.find((arg) => /^[a-z][a-z-]*$/.test(arg));
  return new GitError(`git ${command} failed${errorText ? `:\n${errorText}` : '.'}`);
}

/** Runs git and returns the bytes that it printed. It throws if git fails. */
export function runGitForBytes(folder: string, args: string[], input?: string): Buffer {
  const { ok, output, errorText } = runGit(folder, args, input);
  if (!ok) throw gitFailure(args, errorText);
  return output;
}

/** Runs git and returns the text that it printed. It throws if git fails. */
export function git(folder: string, args: string[], input?: string): string {
  return runGitForBytes(folder, args, input).toString();
}

/** For a command that exits with 1 to say "there is none". That gives `undefined`, and any other failure throws. */
export function askGit(folder: string, args: string[]): string | undefined {
  const { ok, exitCode, output, errorText } = runGit(folder, args);
  if (ok) return output.toString().trim();
  if (exitCode === 1) return undefined;
  throw gitFailure(args, errorText);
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
      env: { ...gitVariables(root), GIT_FLUSH: '0' },
    });
    let errorText = '';
    child.stdout.setEncoding('utf8').on('data', onText);
    child.stderr.on('data', (chunk: Buffer) => (errorText += chunk.toString()));
    child.on('error', (error) => (errorText += error.message));
    child.on('close', (status) => {
      if (status === 0) resolve();
      else reject(gitFailure(args, withoutCredentials(errorText.trim())));
    });
  });
}

export interface GitOutcome {
  ok: boolean;
  /** All that git and its hooks printed. */
  output: string;
}

/** ssh-keygen asks for the passphrase of a signing key only if its standard input is a terminal. */
function mayAskUser(): boolean {
  return isTerminal(0) && environmentVariables().GIT_TERMINAL_PROMPT !== '0';
}

/** Runs a git command that runs hooks or talks to a remote, and hands on what it prints as it comes. `stop` ends it. */
export function runGitLive(
  root: string,
  args: string[],
  onOutput: ((text: string) => void) | undefined,
  env: NodeJS.ProcessEnv,
  stop: AbortSignal,
): Promise<GitOutcome> {
  return new Promise((resolve) => {
    const child = loadChildProcess().spawn('git', args, {
      cwd: root,
      env,
      signal: stop,
      stdio: [mayAskUser() ? 'inherit' : 'ignore', 'pipe', 'pipe'],
    });
    const streams = [child.stdout, child.stderr];
    let output = '';
    const addOutput = (chunk: string): void => {
      const text = withoutCredentials(stripVTControlCharacters(chunk)).replace(/ *\r\n?/g, '\n');
      output += text;
      onOutput?.(text);
    };
    for (const stream of streams) stream.setEncoding('utf8').on('data', addOutput);
    child.on('error', (error) => stop.aborted || addOutput(`${error.message}\n`));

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
