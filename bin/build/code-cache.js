'use strict';
// V8 compiles a function when it is first called. So this checks the samples, then saves the bytecode.
// The other commands share the parser with check. Their own bytecode would only slow its start.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { bundleLoader } = require('../load.js');
const { root } = require('./programs.js');

async function main() {
  process.chdir(root);
  const loader = bundleLoader((name) => readFileSync(join('dist', name)));
  await loader.run(['check', 'samples/rover', 'samples/faulty']);
  for (const [name, bytes] of loader.caches()) writeFileSync(join('dist', name), bytes);
  // One of the samples has faults on purpose.
  process.exitCode = 0;
}

main();
