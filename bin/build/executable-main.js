'use strict';
// Where the single executable starts. The files of dist/ are its assets.
const { getRawAsset } = require('node:sea');
const { bundleLoader } = require('../load.js');

bundleLoader((name) => Buffer.from(getRawAsset(name))).run(process.argv.slice(2));
