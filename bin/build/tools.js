'use strict';
// Installs what a build needs, which is a small part of the development dependencies.
const fs = require('node:fs');
const { join } = require('node:path');
const { root, runNpm } = require('./programs.js');

const manifest = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));

/** The bundler and what the source imports and, for the declarations, the compiler and the types. */
function neededPackages(withTypes) {
  const source = fs
    .readdirSync(join(root, 'src'), { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => fs.readFileSync(join(root, 'src', path), 'utf8'))
    .join('\n');
  const imports = source.matchAll(/(?:from |import |(?:import|require)\()'((?:@[\w.-]+\/)?[\w.-]+)/g);
  const named = new Set(['esbuild', ...[...imports].map(([, name]) => name)]);
  const isForTypes = (name) => name === 'typescript' || name.startsWith('@types/');
  return Object.keys(manifest.devDependencies).filter((name) => named.has(name) || (withTypes && isForTypes(name)));
}

/** restructured depends on its test tool, which brings over a hundred packages. No bundle holds any of them. */
function leanLockFile() {
  const lock = JSON.parse(fs.readFileSync(join(root, 'package-lock.json'), 'utf8'));
  delete lock.packages['node_modules/restructured'].dependencies['power-assert'];
  return JSON.stringify(lock);
}

exports.installMissingTools = (withTypes) => {
  const names = neededPackages(withTypes);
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
    fs.rmSync(join(root, 'node_modules'), { recursive: true, force: true });
    fs.renameSync(join(scratch, 'node_modules'), join(root, 'node_modules'));
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
};
