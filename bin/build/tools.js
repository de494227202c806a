'use strict';
// Installs what a build needs, which is a small part of the development dependencies.
const fs = require('node:fs');
const { join } = require('node:path');
const { root, runNpm } = require('./programs.js');

const manifest = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));

/** The bundler, and each library that src/ imports. A test holds this list to the source. */
const FOR_BUNDLES = [
  '@octokit/request',
  '@octokit/request-error',
  '@rgrove/parse-xml',
  'commander',
  'commonmark',
  'dayjs',
  'diff',
  'esbuild',
  'get-east-asian-width',
  'handlebars',
  'lodash',
  'picocolors',
  'picomatch',
  'restructured',
  'toml-eslint-parser',
];

const FOR_TYPES = ['@types/commonmark', '@types/node', '@types/picomatch', 'typescript'];

/** restructured depends on its test tool, which brings over a hundred packages. No bundle holds any of them. */
function leanLockFile() {
  const lock = JSON.parse(fs.readFileSync(join(root, 'package-lock.json'), 'utf8'));
  delete lock.packages['node_modules/restructured'].dependencies['power-assert'];
  return JSON.stringify(lock);
}

/** Moves the packages that `target` lacks into it. What is there stays as it is. */
function addMissingPackages(source, target) {
  fs.mkdirSync(target, { recursive: true });
  for (const name of fs.readdirSync(source).filter((each) => !each.startsWith('.'))) {
    const [from, to] = [join(source, name), join(target, name)];
    if (name.startsWith('@')) addMissingPackages(from, to);
    else if (!fs.existsSync(to)) fs.renameSync(from, to);
  }
}

exports.FOR_BUNDLES = FOR_BUNDLES;

exports.installMissingTools = (withTypes) => {
  const names = withTypes ? [...FOR_BUNDLES, ...FOR_TYPES] : FOR_BUNDLES;
  if (names.every((name) => fs.existsSync(join(root, 'node_modules', name)))) return;
  // From a shorter package.json and the lock file, "npm ci" installs just that part, at the locked versions.
  const scratch = fs.mkdtempSync(join(root, '.tools-'));
  try {
    const devDependencies = Object.fromEntries(names.map((name) => [name, manifest.devDependencies[name]]));
    fs.writeFileSync(join(scratch, 'package.json'), JSON.stringify({ name: manifest.name, devDependencies }));
    fs.writeFileSync(join(scratch, 'package-lock.json'), leanLockFile());
    runNpm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
      cwd: scratch,
    });
    addMissingPackages(join(scratch, 'node_modules'), join(root, 'node_modules'));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
};
