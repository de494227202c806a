import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import memoize from 'lodash/memoize';
import { test } from 'vitest';
import { ROOT } from './files';

export const BIN = join(ROOT, 'bin/rep132.js');

/** Debian's own Python, which has its python3-* packages. */
export const PYTHON = '/usr/bin/python3';

/** An environment that the settings of this machine and user do not reach. */
export const ENV = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  LANG: 'C.UTF-8',
  // Without it, a bash whose input is a socket takes itself for a remote shell, and runs the user's .bashrc.
  SHLVL: '1',
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  // git would start one more process after each commit and push, and wait for the disk.
  GIT_CONFIG_PARAMETERS: "'maintenance.auto=false' 'receive.autogc=false' 'core.fsync=none'",
  GIT_AUTHOR_NAME: 'Dev One',
  GIT_AUTHOR_EMAIL: 'one@example.org',
  GIT_COMMITTER_NAME: 'Dev One',
  GIT_COMMITTER_EMAIL: 'one@example.org',
};

export function run(program, args, { env = {}, ...options } = {}) {
  const result = spawnSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    ...options,
    env: { ...ENV, ...env },
  });
  return { status: result.status, stdout: result.stdout, stderr: result.stderr };
}

/** Runs a program that has to succeed, and returns its output. */
export function must(program, args, options) {
  const { status, stdout, stderr } = run(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** Runs the built command. `args` is split at its spaces, unless it is a list. */
export function rep132(cwd, args, options = {}) {
  return run(process.execPath, [BIN, ...(Array.isArray(args) ? args : args.split(' '))], { cwd, ...options });
}

export function findingsOf(cwd, args = '') {
  return JSON.parse(rep132(cwd, `check --format json ${args}`.trim()).stdout).findings;
}

/** Each finding as `file:line rule`. */
export function places(cwd, args) {
  return findingsOf(cwd, args).map(({ file, line, rule }) => `${file}:${line} ${rule}`);
}

const isInstalled = memoize((tool) => {
  const module = /^python3-(.*)/.exec(tool)?.[1].replace('-', '_');
  return (module ? run(PYTHON, ['-c', `import ${module}`]) : run('sh', ['-c', `command -v ${tool}`])).status === 0;
});

/** Like `test`, but skipped with its reason where a tool is missing. Under CI it fails there. */
export function testWith(...tools) {
  const missing = tools.filter((tool) => !isInstalled(tool)).join(', ');
  if (missing && !process.env.CI) console.warn(`Skipping the tests that need ${missing}. Install it, as .ci/run does.`);
  return (name, ...optionsAndBody) => {
    const body = optionsAndBody.pop();
    test(name, optionsAndBody[0] ?? {}, (context) => {
      if (missing && process.env.CI) throw new Error(`${missing} is not installed`);
      if (missing) context.skip(`${missing} is not installed`);
      return body();
    });
  };
}
