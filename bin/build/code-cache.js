'use strict';
// V8 compiles a function when it is first called. So this runs the command on the samples, then saves the bytecode.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { bundleLoader } = require('../load.js');
const { root } = require('./programs.js');

const RUNS = [
  ['check', 'samples/rover', 'samples/faulty'],
  ['debian', 'samples/rover/sonar_driver'],
];

async function main() {
  process.chdir(root);
  const loader = bundleLoader((name) => readFileSync(join('dist', name)));
  for (const args of RUNS) await loader.run(args);
  for (const [name, bytes] of loader.caches()) writeFileSync(join('dist', name), bytes);
  // One of the samples has faults on purpose.
  process.exitCode = 0;
}

main();
