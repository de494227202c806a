#!/usr/bin/env node
'use strict';
// Starts the Action ("launch.js --action") or the command from a bare checkout, which it builds on first use.
const { existsSync } = require('node:fs');
const { join } = require('node:path');

// The build writes this file last.
if (!existsSync(join(__dirname, '../dist/THIRD-PARTY-NOTICES.txt'))) require('./build/setup.js').setUp(['--no-types']);
if (process.argv[2] === '--action') require('../dist/action.js').main();
else require('./rep132.js');
