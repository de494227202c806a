import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeConfigLoader } from '../../src/config/load';
import { runInEnvironment } from '../../src/host/environment';
import { Reporter } from '../../src/host/reporter';
import { planVersionChanges } from '../../src/version-files/load/version-changes';
import { loadEditable } from '../../src/workspace/editable';
import { findPackagesIn } from '../../src/workspace/find-packages';
import { folderWith, manifest, release, write } from '../support/files';
import { ENV, must } from '../support/programs';

function tracked(files, links = {}) {
  const cwd = folderWith(files);
  for (const [path, target] of Object.entries(links)) symlinkSync(target, join(cwd, path));
  must('sh', ['-c', 'git init -q && git add -A'], { cwd });
  return cwd;
}

/** Takes the packages under `folder` to 2.0.0. */
function plan(cwd, folder = '.') {
  const reporter = new Reporter();
  const changes = runInEnvironment({ cwd, env: ENV }, () =>
    planVersionChanges(
      { root: cwd, loadConfig: makeConfigLoader() },
      findPackagesIn(folder, expect.unreachable).map(loadEditable),
      '2.0.0',
      () => false,
      reporter,
    ),
  );
  expect(new Set(changes.map(({ path }) => path)).size).toBe(changes.length);
  return {
    files: Object.fromEntries(changes.map(({ path, after }) => [path, after])),
    warnings: reporter.messages.map(({ file, line }) => `${file}:${line}`),
  };
}

const at = (version, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replaceAll('¤', version)]));
const pkg = (name, extra = '', version = '¤') =>
  manifest({ name, version }).replace('</package>', `${extra}</package>`);
const config = (...versionFiles) => ({ '.rep132.json': JSON.stringify({ release: { versionFiles } }) });

test('moves every file of packages at different versions, and the pins between them', () => {
  const a = {
    'a/package.xml': pkg('a', `<depend version_eq="1.0.0">other</depend><conflict version_eq="0.5.0">b</conflict>`),
    'a/CMakeLists.txt': 'project(a VERSION ¤)',
    'a/pixi.toml': '[package]\nversion = "¤"',
    'a/version.h': '#define A "¤"\n#define B "¤"',
  };
  const pin = pkg('c', `<exec_depend condition="$A > 1" version_eq = '¤'>b</exec_depend>`, '2.0.0');
  const b = { 'b/package.xml': pkg('b'), 'b/setup.py': 'setup(version="¤")', 'c/package.xml': pin };
  const patterns = ['A "{version}"', 'B "{version}"'].map((pattern) => ({ path: 'a/version.h', pattern }));
  const unchanged = { 'd/package.xml': pkg('d', '', '2.0.0'), 'd/setup.py': 'setup(version="2.0.0")' };
  const cwd = tracked({ ...at('1.0.0', a), ...at('0.5.0', b), ...unchanged, ...config(...patterns) });
  expect(plan(cwd)).toEqual({ files: at('2.0.0', { ...a, ...b }), warnings: [] });
});

test('files follow a package.xml that was raised early', () => {
  const files = { 'package.xml': pkg('a', '', '2.0.0'), 'CHANGELOG.rst': release('* x') };
  const cwd = tracked({ ...files, 'CMakeLists.txt': 'project(a VERSION 1.0.0)' });
  expect(plan(cwd).files).toEqual({ 'CMakeLists.txt': 'project(a VERSION 2.0.0)' });
});

test('warns of each version that stays, and of a file that it cannot read', () => {
  const cwd = tracked({
    'a/package.xml': pkg('a', '', '1.0.0'),
    'a/setup.py': '\nsetup(name="b", version="4.2.0")',
    'a/CMakeLists.txt': 'project(a VERSION 2.0)',
    'a/pixi.toml': '[workspace]\nversion = "0.1.0"',
    'a/pyproject.toml': '[project]\n\nversion = ',
    'b/package.xml': pkg('b', '<depend version_eq="1.0.0">a</depend>', '1.0.0'),
    'b/VERSION': '1.0.0',
    VERSION: '0.7.0',
    ...config(...['VERSION', 'b/VERSION', 'built'].map((path) => ({ path, pattern: '{version}' }))),
  });
  const { files, warnings } = plan(write(cwd, { built: '1.0.0' }), 'a');
  expect(Object.keys(files)).toEqual(['a/package.xml']);
  expect(warnings.sort()).toEqual(['VERSION:1', 'a/pyproject.toml:3', 'a/setup.py:2', 'b/package.xml:7', 'built:1']);
});

test('changes a shared file once, by its own path, and none that git does not track', () => {
  const outside = join(folderWith({ 'setup.py': 'setup(version="1.0.0")' }), 'setup.py');
  const files = { 'a/package.xml': pkg('a'), 'b/package.xml': pkg('b'), 'common.cmake': 'project(x VERSION ¤)' };
  const cwd = tracked(
    { ...at('1.0.0', files), '.gitignore': 'pixi.toml', 'a/pixi.toml': '[package]\nversion = "1.0.0"' },
    { 'a/CMakeLists.txt': '../common.cmake', 'b/CMakeLists.txt': '../common.cmake', 'a/setup.py': outside },
  );
  expect(plan(cwd)).toEqual({ files: at('2.0.0', files), warnings: [] });
});

test.each([
  ['gone.h', /does not exist/],
  ['package.xml', /"V {version}" matches nothing/],
  ['.git/HEAD', /not a file of this repository/],
])('refuses the configured file %s', (path, cause) => {
  const cwd = tracked({ 'package.xml': manifest(), ...config({ path, pattern: 'V {version}' }) });
  expect(() => plan(cwd)).toThrow(expect.objectContaining({ file: path, message: expect.stringMatching(cause) }));
});

const locked = (name, version, more = '') => `[[package]]\nname = "${name}"\nversion = "${version}"\n${more}\n`;
const CRATES = {
  'Cargo.toml': '[workspace]\nmembers = ["a", "b", "tool", "lib"]\npackage.version = "¤"\n',
  'a/package.xml': pkg('a'),
  'a/Cargo.toml':
    '[package]\nname = "a"\nversion = "¤"\n[dependencies]\nx = { path = "../b", package = "b", version = "=¤" }\nlib = { path = "../lib", version = "1.0.0" }\n[dev-dependencies]\nb = { version = "1.0.0" }\n',
  'b/package.xml': pkg('b'),
  'b/Cargo.toml': '[package]\nname = "b"\nversion.workspace = true\n',
  'tool/Cargo.toml':
    '[package]\nname = "tool"\nversion = { workspace = true }\n[dependencies.a]\npath = "../a"\nversion = "¤"\n',
  'lib/Cargo.toml': '[package]\nname = "lib"\nversion = "1.0.0"\n',
  'Cargo.lock': [
    locked('a', '¤', 'dependencies = ["b ¤", "b 1.0.0 (registry+r)", "lib"]'),
    locked('b', '¤'),
    locked('b', '1.0.0', 'source = "registry+r"'),
    locked('lib', '1.0.0'),
    locked('tool', '¤'),
  ].join(''),
};

test('a crate takes its workspace, the requirements on it and the lock file along', () => {
  const moved = Object.fromEntries(Object.entries(CRATES).filter(([, text]) => text.includes('¤')));
  expect(plan(tracked(at('1.0.0', CRATES)))).toEqual({ files: at('2.0.0', moved), warnings: [] });
});

test('a workspace keeps the version that an unreleased package inherits, and an ignored lock file stays', () => {
  const other = { 'tool/package.xml': pkg('tool'), '.gitignore': 'Cargo.lock' };
  const cwd = tracked(at('1.0.0', { ...CRATES, ...other }));
  expect(plan(cwd, 'b')).toEqual({ files: { 'b/package.xml': pkg('b', '', '2.0.0') }, warnings: ['Cargo.toml:3'] });
  expect(Object.keys(plan(cwd, 'a').files)).toEqual(['a/package.xml', 'a/Cargo.toml', 'tool/Cargo.toml']);
});

test('a short requirement stays short, and a workspace or a pin at some other version stays', () => {
  const crate = (version, asked) =>
    `[package]\nname = "a"\nversion = "${version}"\n[dev-dependencies]\na = { path = ".", version = "~${asked}" }`;
  const cwd = tracked({
    'Cargo.toml': '[workspace.package]\nversion = "4.2.0"',
    'a/package.xml': pkg('a', '<depend version_eq="0.1.0">b</depend>', '1.0.0'),
    'a/Cargo.toml': crate('1.0.0', '1.0'),
    ...at('1.0.0', { 'b/package.xml': pkg('b'), 'b/Cargo.toml': CRATES['b/Cargo.toml'] }),
  });
  const { files, warnings } = plan(cwd);
  expect(files['a/Cargo.toml']).toBe(crate('2.0.0', '2.0'));
  expect(files['a/package.xml']).toContain('version_eq="0.1.0"');
  expect(warnings).toEqual(['a/package.xml:7', 'Cargo.toml:2']);
});

test.each([
  ['one variable gives two numbers', '1.0.0', 'set(ZERO 0)\nproject(a VERSION 1.${ZERO}.${ZERO})'],
  ['two variables give one number', '1.10.0', 'set(ONE 1)\nproject(a VERSION 1.${ONE}0.0)'],
  ['it is not the old one', '1.0.0', 'set(MINOR 7)\nproject(a VERSION 0.${MINOR}.0)'],
])('a joined CMake version stays with a warning if %s', (_, version, text) => {
  const { files, warnings } = plan(tracked({ 'package.xml': pkg('a', '', version), 'CMakeLists.txt': text }));
  expect([Object.keys(files), warnings]).toEqual([['package.xml'], ['CMakeLists.txt:2']]);
});
