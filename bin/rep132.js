#!/usr/bin/env node
'use strict';
require('./require-node.js');

let cli;
try {
  cli = require('../dist/cli.js');
} catch (error) {
  if (error.code !== 'MODULE_NOT_FOUND') throw error;
  console.error('rep132: error: the command is not built yet. Run "npm ci" in its folder.');
  process.exit(2);
}
cli.main(process.argv.slice(2));
