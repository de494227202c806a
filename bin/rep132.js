#!/usr/bin/env node
'use strict';
require('./require-node.js');
const { existsSync, readFileSync } = require('node:fs');
const { bundleLoader } = require('./load.js');

const dist = `${__dirname}/../dist`;
if (!existsSync(`${dist}/cli.js`)) {
  console.error('rep132: error: the command is not built yet. Run "npm ci" in its folder.');
  process.exit(2);
}
bundleLoader((name) => readFileSync(`${dist}/${name}`)).run(process.argv.slice(2));
