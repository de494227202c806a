'use strict';
// Bundles src/ into dist/. With --no-types it leaves out the declarations, which only the library needs.
const { readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const esbuild = require('esbuild');
const { noticesFor } = require('./notices.js');
const { root, runNode } = require('./programs.js');
const { templateModule } = require('./templates.js');

/** Large libraries that few runs need get a file of their own, so that other runs do not even read them. */
const ON_DEMAND = {
  restructured: 'restructured',
  handlebars: 'handlebars/dist/cjs/handlebars.js',
  'handlebars/runtime': 'handlebars/runtime',
  commonmark: 'commonmark',
  diff: 'diff',
  picomatch: 'picomatch',
  'toml-eslint-parser': 'toml-eslint-parser',
};

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node18',
  // bin/load.js gives a bundle require(), and no import().
  supported: { 'dynamic-import': false },
  metafile: true,
  logLevel: 'warning',
};

const ownCode = {
  name: 'rep132',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(?:${Object.keys(ON_DEMAND).join('|')})$`) }, ({ path }) => ({
      path: `./vendor/${path}.js`,
      external: true,
    }));
    build.onLoad({ filter: /\.hbs$/ }, ({ path }) => ({ contents: templateModule(path, readFileSync(path, 'utf8')) }));
  },
};

/** Both entries of the library throw the same classes, so that `instanceof` works across them. */
const sharedErrors = {
  name: 'shared-errors',
  setup: (build) =>
    build.onResolve({ filter: /^\.(?:.*\/text)?\/errors$/ }, () => ({ path: './errors.js', external: true })),
};

/** Each command's work is loaded when it runs, so a bundle for `check` can do without that of the others. */
const onlyCheck = {
  name: 'only-check',
  setup: (build) =>
    build.onResolve({ filter: /^\.\.\/commands\// }, ({ path, kind }) =>
      kind === 'dynamic-import' && !path.includes('/check') ? { path, external: true } : undefined,
    ),
};

const lodashSubset = {
  name: 'lodash-subset',
  setup: (build) => build.onResolve({ filter: /^lodash$/ }, () => ({ path: join(__dirname, 'lodash-subset.js') })),
};

async function build() {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  const entryPoints = { cli: 'src/cli/main.ts', action: 'src/action/main.ts' };
  const library = { index: 'src/index.ts', commands: 'src/commands/index.ts', errors: 'src/text/errors.ts' };
  const results = await Promise.all([
    esbuild.build({
      ...common,
      entryPoints,
      outdir: 'dist',
      plugins: [ownCode],
      minify: true,
    }),
    esbuild.build({
      ...common,
      entryPoints: { 'cli-check': entryPoints.cli },
      outdir: 'dist',
      plugins: [ownCode, onlyCheck],
      minify: true,
    }),
    // The library is not minified, because Node prints the line of code that threw an uncaught error.
    esbuild.build({ ...common, entryPoints: library, outdir: 'dist', plugins: [ownCode, sharedErrors] }),
    esbuild.build({ ...common, entryPoints: ON_DEMAND, outdir: 'dist/vendor', plugins: [lodashSubset], minify: true }),
  ]);
  runNode([join(__dirname, 'code-cache.js')]);
  if (!process.argv.includes('--no-types')) {
    runNode([require.resolve('typescript/bin/tsc'), '--noCheck']);
    runNode([join(__dirname, 'public-types.js')]);
  }
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'), noticesFor(root, inputs));
}

build().catch((error) => {
  console.error(`rep132: error: the build failed: ${error.message}`);
  process.exitCode = 1;
});
