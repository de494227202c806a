#!/usr/bin/env node
'use strict';
// Starts the Action ("launch.js --action") or the command from a bare checkout, which it builds on first use.
require('./require-node.js');

if (process.argv[2] === '--action') {
  require('./action.js');
} else {
  require('./build/setup.js').buildIfMissing();
  require('./rep132.js');
}
