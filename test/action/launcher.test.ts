import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, read, ROOT } from '../support/files';
import { BIN, run } from '../support/programs';

const { bundleLoader } = createRequire(import.meta.url)('../../bin/load.js');
const saying = (word) => `exports.main = () => '${word}';`;

function loaderOf(files) {
  return bundleLoader((name) => {
    if (!files[name]) throw new Error('ENOENT');
    return Buffer.from(files[name]);
  });
}

/** Runs a bundle in a new process, since V8 would find one that it has compiled before in its memory. */
function runBundle(source, cache) {
  const cwd = folderWith({ 'cli.js': source, 'cli.js.cache': cache });
  const script = `console.log(require(${JSON.stringify(join(ROOT, 'bin/load.js'))}).bundleLoader(fs.readFileSync).run())`;
  const { stdout, stderr } = run(process.execPath, ['-e', script], { cwd });
  return (stdout + stderr).trim();
}

function cacheOf(source) {
  const loader = loaderOf({ 'cli.js': source });
  loader.run();
  return loader.caches()[0][1];
}

test('bytecode is used only for the very bundle and Node that it was made with', () => {
  const cache = cacheOf(saying('old'));
  expect(runBundle(saying('new'), cache)).toBe('new');

  // With a forged label the old code runs. That shows that the bytecode is used, and that V8 alone would not notice.
  const forged = Buffer.from(cache);
  forged.write('new', forged.indexOf("'old'") + 1);
  expect(runBundle(saying('new'), forged)).toBe('old');
  expect(runBundle(saying('new'), Buffer.from(forged).fill('w', 0, 1))).toBe('new');
  expect(runBundle(saying('new'), forged.subarray(0, -40))).toBe('new');
});

test('a bundle runs without a cache, and the build makes one', () => {
  expect(loaderOf({ 'cli.js': saying('plain') }).run()).toBe('plain');
  const [bundle, cache] = ['cli.js', 'cli.js.cache'].map((name) => readFileSync(join(ROOT, 'dist', name)));
  expect(cache.length).toBeGreaterThan(bundle.length + 100_000);
});

test('on a Node that is too old, the launcher names the one that package.json asks for', () => {
  const needed = JSON.parse(read(ROOT, 'package.json')).engines.node.replace('>=', '');
  const script = `Object.defineProperty(process.versions, 'node', { value: '18.9.0' }); require(${JSON.stringify(BIN)})`;
  expect(run(process.execPath, ['-e', script])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`Node.js 18.9.0, and ${needed} or later is needed`),
  });
});
