'use strict';
// Builds a checkout, and first installs the build tools if they are missing. npm runs this as "prepare", and leaves
// them out for a global install from git. An Action that is not at a version tag starts from a bare checkout too.
require('../require-node.js');
const { existsSync, mkdirSync, realpathSync, unlinkSync } = require('node:fs');
const { basename, join } = require('node:path');
const { orExit, root, runNode } = require('./programs.js');

function setUp(withTypes) {
  orExit(() => {
    require('./tools.js').installMissingTools(withTypes);
    runNode([join(__dirname, 'build.js'), ...(withTypes ? [] : ['--no-types'])]);
  });
}

/**
 * To prepare a global install from git, npm runs "npm install" in a temporary clone. That run inherits --global, and
 * links the clone into the global folder. npm would then unpack the package through the link, and delete the clone.
 */
function unlinkTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerRun } = process.env;
  if (!prefix || isInnerRun || !basename(root).startsWith('git-clone')) return;
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/rep132');
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(root)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

if (require.main === module) {
  setUp(true);
  unlinkTemporaryClone();
}

exports.buildIfMissing = () => {
  // The build writes this file last.
  if (!existsSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'))) setUp(false);
};
