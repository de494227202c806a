'use strict';
// The runner starts the Action here. A version tag comes built, and any other ref is built first.
require('./build/setup.js').buildIfMissing();
require('../dist/action.js').main();
