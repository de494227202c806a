'use strict';
// How the build's scripts start other programs.
const { spawnSync } = require('node:child_process');
const { existsSync, mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');

const root = join(__dirname, '../..');

/** The settings of an npm that runs the build, such as --global, must not reach the npm that the build runs. */
const INHERITED = /^npm_config_(?:global|prefix|location|local_prefix|dry_run|omit|production|json)$/i;

/** Returns what it printed. None of that reaches standard output, where "npm pack" names its tarball. */
function run(program, args, options = {}) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd: root, env, encoding: 'utf8', ...options });
  if (status === 0) return stdout;
  const cause = error ? error.message : `${stdout}${stderr}`.trim();
  throw Object.assign(new Error(`"${[program, ...args].join(' ')}" failed:\n${cause}`), { code: error?.code });
}

function runNode(args, options) {
  return run(process.execPath, args, options);
}

/** In a container job no npm is on the PATH, but the runner's Node has its own beside it. */
function runNpm(args, options) {
  const beside = ['../lib', '.']
    .map((folder) => join(dirname(process.execPath), folder, 'node_modules/npm/bin/npm-cli.js'))
    .find(existsSync);
  try {
    if (beside) return runNode([beside, ...args], options);
    return run('npm', args, { ...options, shell: process.platform === 'win32' });
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    const advice = 'Install npm or, for the Action, use a version tag, which comes built.';
    throw new Error(`this copy is not built, and there is no npm to build it with. ${advice}`, { cause: error });
  }
}

/** Gives `work` an empty folder, and removes it afterwards. */
function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'rep132-'));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs the work of a script, and ends the process with a message if that fails. */
function orExit(work) {
  try {
    work();
  } catch (error) {
    console.error(`rep132: error: ${error.message}`);
    process.exit(2);
  }
}

module.exports = { inScratchFolder, orExit, root, run, runNode, runNpm };
