'use strict';
// "npm run dist": makes all that a version ships, in out/.
const { spawnSync } = require('node:child_process');
const { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { writeDebianPackage } = require('./debian.js');
const { writeExecutable } = require('./executable.js');
const { orExit, root, run, runNpm } = require('./programs.js');

const out = join(root, 'out');

/** Its name has no version, so that one link always leads to the latest. */
function writeTarball() {
  // npm builds dist/ afresh before it packs.
  runNpm(['pack', '--ignore-scripts=false', '--pack-destination', out]);
  renameSync(join(out, readdirSync(out)[0]), join(out, 'rep132.tgz'));
}

/**
 * The source with its bundles. The bytecode stays out, since only the Node that made it can use it. So do the
 * workflows, since GitHub can refuse the job's token a tag that holds them.
 */
function writeActionTree() {
  const tracked = run('git', ['ls-files', '-z', '--', '.', ':!.github/workflows']).split('\0');
  for (const path of [...tracked.filter((file) => file && existsSync(join(root, file))), 'dist'])
    cpSync(join(root, path), join(out, 'action', path), {
      recursive: true,
      filter: (file) => !file.endsWith('.cache'),
    });
}

function writeLinuxFiles() {
  const executables = ['x64', 'arm64'].map((arch) => [arch, writeExecutable(out, arch)]);
  if (['dpkg-deb', 'readelf'].some((program) => spawnSync(program, ['--version']).error))
    throw new Error('the .deb files need dpkg-deb and readelf. Install the packages dpkg and binutils.');
  for (const [arch, executable] of executables) writeDebianPackage(out, executable, arch);
}

orExit(() => {
  if (!require('node:module').isBuiltin('node:sea')) throw new Error('the executable needs Node.js 20.12 or later.');
  rmSync(out, { recursive: true, force: true });
  mkdirSync(out);
  writeTarball();
  writeActionTree();
  if (process.platform === 'linux') writeLinuxFiles();
  else writeExecutable(out, process.arch);
  for (const name of readdirSync(out)) console.log(`out/${name}`);
});
