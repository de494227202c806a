'use strict';
// Builds a checkout, and first installs the build tools if they are missing. npm runs this as "prepare", and leaves
// them out for a global install from git. The Action and the pre-commit hooks start from a bare checkout too.
const { spawnSync } = require('node:child_process');
const { existsSync, mkdirSync, realpathSync, unlinkSync } = require('node:fs');
const { basename, join } = require('node:path');

const root = join(__dirname, '../..');

function run(program, args) {
  // The settings of an npm that runs this, such as --global, must not reach the npm that this runs.
  const inherited = /^npm_config_(?:global|prefix|location|local_prefix|dry_run|omit|production|json)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const shell = program === 'npm' && process.platform === 'win32';
  // Standard output is left to the caller: "npm pack" prints the name of its tarball there.
  const { status, error } = spawnSync(program, args, { cwd: root, env, shell, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`rep132: error: "${[program, ...args].join(' ')}" failed${error ? `: ${error.message}` : ''}.`);
  process.exit(2);
}

function setUp(buildArgs) {
  if (!['esbuild', 'typescript', 'restructured'].every((name) => existsSync(join(root, 'node_modules', name)))) {
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
  }
  run(process.execPath, [join(__dirname, 'build.js'), ...buildArgs]);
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
  setUp([]);
  unlinkTemporaryClone();
}

exports.buildIfMissing = () => {
  // The build writes this file last.
  if (!existsSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'))) setUp(['--no-types']);
};
