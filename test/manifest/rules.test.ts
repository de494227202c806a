import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/commands/check';
import { folderWith, manifest, release } from '../support/files';
import { ENV } from '../support/programs';
import { repository } from '../support/repository';
import { SLOW } from '../support/slow';

async function found(rule, cwd, options = {}) {
  const { findings } = await check(cwd, { env: ENV, ...options });
  return findings.filter((each) => each.rule === rule).map(({ file, line, message }) => `${file}:${line} ${message}`);
}

const pkg = (extra = '', options = {}) => manifest(options).replace('</package>', `${extra}</package>`);
const built = (type, options) => pkg(`<export><build_type>${type}</build_type></export>`, options);
const stale = (cwd, options) => found('version-file-mismatch', cwd, options);

test.each([
  ['ament_python', 'setup.py', '\nsetup(name=read(), version="0.0.0")', true],
  ['ament_python', 'setup.cfg', '[metadata]\nversion = 0.0.0', true],
  ['ament_python', 'pyproject.toml', '[project]\nversion = "0.0.0"\nname = "Sonar"', true],
  ['ament_cmake', 'CMakeLists.txt', 'PROJECT(sonar # (sic)\n VERSION 0.0.0)', true],
  ['ament_cargo', 'Cargo.toml', '[package]\nversion = "0.0.0"\nname = "sonar"', true],
  ['cmake', 'pixi.toml', '[package]\nversion = "0.0.0"\nname = "sonar"', true],
  ['cmake', 'pixi.toml', '[workspace]\nversion = "0.1.0"\nname = "sonar"', false],
  ['ament_cmake', 'pyproject.toml', '[project]\nversion = "4.2.0"\nname = "sonar"', false],
  ['ament_cmake', 'CMakeLists.txt', 'project(carried VERSION 4.2.0)', false],
  ['ament_cmake', 'CMakeLists.txt', 'project(${NAME} VERSION 4.2.0)', false],
  ['ament_cmake', 'CMakeLists.txt', 'cmake_minimum_required(VERSION 3.16.3)\nproject(sonar VERSION 1.0)', false],
  ['ament_python', 'setup.py', 'version = "4.2.0"\nsetup(version="1.0.0")', false],
  ['ament_python', 'pyproject.toml', '[project\nversion = "4.2.0"', false],
])('in a package of type %s, %s with %j disagrees: %s', async (type, name, text, disagrees) => {
  const expected = `package.xml:3 This package is at 1.0.0, but ${name}:2 says 0.0.0. Make them agree.`;
  expect(await stale(folderWith({ 'package.xml': built(type), [name]: text }))).toEqual(disagrees ? [expected] : []);
});

test('a vendor package can have the version of what it carries', async () => {
  const files = { 'package.xml': pkg('', { name: 'a_vendor' }), 'CMakeLists.txt': 'project(a_vendor VERSION 4.2.0)' };
  expect(await stale(folderWith(files))).toEqual([]);
});

test('a configured file and a version_eq disagree, each once', async () => {
  const versionFiles = ['VERSION', 'right', 'b/VERSION', 'gone'].map((path) => ({ path, pattern: '{version}' }));
  const cwd = folderWith({
    '.rep132.json': JSON.stringify({ release: { versionFiles } }),
    'a/package.xml': pkg('<depend version_eq="0.9.0">sonar</depend><depend version_eq="0.9.0">x</depend>', {
      name: 'a',
    }),
    'b/package.xml': pkg('<depend version_eq="1.0.0">a</depend>'),
    'b/VERSION': '0.7.0',
    VERSION: '0.8.0',
    right: '3.0.0 1.0.0',
  });
  expect(await stale(cwd)).toEqual([
    expect.stringMatching(/^a\/package.xml:3 .* VERSION:1 says 0.8.0/),
    expect.stringMatching(/^a\/package.xml:7 .*Write version_eq="1.0.0"/),
    expect.stringMatching(/^b\/package.xml:3 .* b\/VERSION:1 says 0.7.0/),
  ]);
});

test('a version file is read for a changelog that is named, and not through a link out of confineTo', async () => {
  const outside = folderWith({ 'setup.py': 'setup(version="0.1.0")' });
  const cwd = folderWith({ 'package.xml': manifest(), 'CHANGELOG.rst': release('* x') });
  symlinkSync(join(outside, 'setup.py'), join(cwd, 'setup.py'));
  expect(await stale(cwd, { paths: ['CHANGELOG.rst'] })).toHaveLength(1);
  expect(await stale(cwd, { confineTo: cwd })).toEqual([]);
});

test('with since, only the faults that a change brings are reported', SLOW, async () => {
  const unlicensed = (name) => manifest({ name }).replace(/<license>.*/, '');
  const setup = (version) => `setup(version="${version}")`;
  const { root, write } = repository({
    'a/package.xml': unlicensed('a'),
    'a/setup.py': setup('0.1.0'),
    'b/package.xml': manifest({ name: 'b' }),
    'b/setup.py': setup('1.0.0'),
  });
  write({ 'a/setup.py': `\n${setup('0.1.0')}`, 'b/setup.py': setup('0.1.0'), 'b/package.xml': unlicensed('b') });
  const { findings } = await check(root, { env: ENV, since: 'HEAD' });
  expect(findings.map(({ file, rule }) => `${file} ${rule}`)).toEqual([
    'b/package.xml manifest-invalid',
    'b/package.xml version-file-mismatch',
  ]);
});

test('packages of one name are at fault only in one repository', async () => {
  const twins = { 'a/x/package.xml': manifest(), 'a/y/z/package.xml': manifest(), 'b/package.xml': manifest() };
  const cwd = folderWith({ ...twins, 'a/.git/HEAD': '', 'b/.git/HEAD': '' });
  expect(await found('package-duplicate', cwd)).toEqual([expect.stringMatching(/^a\/y\/z\/package.xml:2 .*a\/x\//)]);
});

test('a package.xml that is not UTF-8 is at fault', async () => {
  const cwd = folderWith({ 'package.xml': Buffer.from(pkg('<author>Né</author>'), 'latin1') });
  expect(await found('manifest-invalid', cwd)).toEqual([expect.stringMatching(/^package.xml:7 .*UTF-8/)]);
});

const PACKAGES = { 'src/a/package.xml': manifest({ name: 'a' }), 'src/b/package.xml': manifest() };

test.each([
  [{ 'CHANGELOG.rst': '' }, '.', /^src\/a\/package.xml:2 CHANGELOG.rst is at the root/],
  [{ 'CHANGELOG.md': '', 'src/a/CHANGELOG.rst': '' }, '.', /^src\/b\/package.xml:2 .*"rep132 import CHANGELOG.md"/],
  [{ 'CHANGELOG.rst': '', '.git/HEAD': '' }, 'src/b', /^package.xml:2 ..\/..\/CHANGELOG.rst is at the root/],
  [{ 'CHANGELOG.rst': '', 'src/a/CHANGELOG.rst': '', 'src/b/CHANGELOG.rst': '' }, '.', undefined],
  [{ 'CHANGELOG.rst': '', 'deps/zip/package.xml': manifest({ name: 'zip' }) }, '.', /^src\/a\/package.xml:2 /],
  [{ 'lib/CHANGELOG.md': '', 'lib/third_party/zip/package.xml': manifest({ name: 'zip' }) }, '.', undefined],
  [{ 'vendor/CHANGELOG.md': '', 'vendor/zip/package.xml': manifest({ name: 'zip' }) }, '.', /^vendor\/zip/],
  [{ 'CHANGELOG.rst': '', 'src/.git/HEAD': '' }, '.', undefined],
  [{ 'CHANGELOG.rst': '', 'package.xml': manifest(), '.git/HEAD': '' }, 'src', undefined],
])('with %j, checked in %s, a changelog above the packages is named once or not at all', async (files, from, named) => {
  const cwd = join(folderWith({ ...PACKAGES, ...files }), from);
  expect(await found('changelog-misplaced', cwd)).toEqual(named ? [expect.stringMatching(named)] : []);
});
