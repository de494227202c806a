/**
 * Node starts a program by copying its own process. For the large process of a test, that takes longer than git's work,
 * and the quick tests start git thousands of times. So they let one small shell start the real git, and the scripts that
 * prepare their repositories. The built command, test/slow and any test that replaces the PATH do without this.
 */
import childProcess from 'node:child_process';
import { fstatSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const { spawn, spawnSync } = childProcess;

const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Opens a file that the shell adds to. `readNew` returns what was added since its last call. */
function openLog(path) {
  const descriptor = openSync(path, 'a+');
  let position = 0;
  function readNew(encoding) {
    const bytes = Buffer.alloc(fstatSync(descriptor).size - position);
    position += readSync(descriptor, bytes, 0, bytes.length, position);
    return encoding ? bytes.toString(encoding) : bytes;
  }
  return { descriptor, readNew };
}

/** Starts the shell, which ends with this process. It returns a function with the arguments and result of `spawnSync`. */
function startShell() {
  const folder = mkdtempSync(join(tmpdir(), 'rep132-'));
  const [stdout, stderr] = ['stdout', 'stderr'].map((name) => openLog(join(folder, name)));
  // Node cannot wait for the pipes of a child without its event loop, but it can for named pipes.
  spawnSync('mkfifo', ['commands', 'exit-codes'], { cwd: folder });
  const stdio = ['ignore', stdout.descriptor, stderr.descriptor];
  spawn('/bin/sh', ['-c', 'exec /bin/sh <commands 3>exit-codes'], { cwd: folder, env: {}, stdio }).unref();
  const commands = openSync(join(folder, 'commands'), 'w');
  const exitCodes = openSync(join(folder, 'exit-codes'), 'r');
  rmSync(folder, { recursive: true });

  return (program, args, { cwd, env, input, encoding }) => {
    const variables = Object.entries(env).filter(([name, value]) => /^[a-z_]\w*$/i.test(name) && value !== undefined);
    const words = [...variables.map(([name, value]) => `${name}=${quote(value)}`), program, ...args.map(quote)];
    const command = input ? `printf %s ${quote(input)} | ${words.join(' ')}` : `${words.join(' ')} </dev/null`;
    writeFileSync(commands, `cd ${quote(cwd)} && ${command} 3>&-; echo $? >&3\n`);
    const answer = Buffer.alloc(8);
    const length = readSync(exitCodes, answer);
    if (length === 0) throw new Error(`the shell that starts git has ended:\n${stderr.readNew('utf8')}`);
    const status = Number(answer.toString('utf8', 0, length));
    return { status, stdout: stdout.readNew(encoding), stderr: stderr.readNew(encoding) };
  };
}

let runInShell;

function spawnThroughShell(program, args, options) {
  const isUsual = ['git', 'sh'].includes(program) && options?.cwd && options.env?.PATH?.endsWith(process.env.PATH);
  return isUsual ? (runInShell ??= startShell())(program, args, options) : spawnSync(program, args, options);
}

// This file runs again before each file of tests.
if (spawnSync.name !== spawnThroughShell.name) {
  childProcess.spawnSync = spawnThroughShell;
  syncBuiltinESMExports();
}
