'use strict';
// What the stand-in for GitHub knows of a bare repository, beside its git data. It is a JSON file in that repository.
const { execFileSync } = require('node:child_process');
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const REPOSITORY = 'team/rover';
const TOKEN = 'ghs_token-of-the-stand-in';

/** git gets no identity or setting from this machine, as on a runner. */
const GIT_ENV = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };

function git(cwd, ...args) {
  return execFileSync('git', args, { cwd, env: GIT_ENV, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** The commit or tag that a ref points to, or an empty text. */
function findRef(remote, ref) {
  const lines = git(remote, 'for-each-ref', '--format=%(refname) %(objectname)', ref).split('\n');
  return lines.find((line) => line.startsWith(`${ref} `))?.split(' ')[1] ?? '';
}

/** `runs` has the commit of each branch at its last run, which is the "before" of the next push. */
function readState(remote) {
  const file = join(remote, 'stand-in.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { pulls: [], releases: [], runs: {} };
}

function changeState(remote, change) {
  const state = readState(remote);
  const result = change(state);
  writeFileSync(join(remote, 'stand-in.json'), JSON.stringify(state, null, 2));
  return result;
}

module.exports = { changeState, findRef, git, GIT_ENV, readState, REPOSITORY, TOKEN };
