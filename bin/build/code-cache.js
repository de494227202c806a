'use strict';
// Saves V8's bytecode for the bundles. V8 compiles a function when it is first called, so the bundle of check is run on
// the samples, and gets only what it needs. The other commands cannot be run here, so theirs is compiled whole.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { setFlagsFromString } = require('node:v8');
const { bundleLoader } = require('../load.js');
const { root } = require('./programs.js');

async function main() {
  process.chdir(root);
  const loader = bundleLoader((name) => readFileSync(join('dist', name)));
  await loader.run(['check', 'samples/rover', 'samples/faulty']);
  setFlagsFromString('--no-lazy');
  for (const name of ['cli.js', 'vendor/handlebars/runtime.js']) loader.load(name);
  // V8 takes a cache only if it was saved under the flags that it runs with.
  setFlagsFromString('--lazy');
  for (const [name, bytes] of loader.caches()) writeFileSync(join('dist', name), bytes);
  // One of the samples has faults on purpose.
  process.exitCode = 0;
}

main();
