import mapValues from 'lodash/mapValues';
import { expect, test } from 'vitest';
import { status } from '../../src/commands/index';
import { manifest } from '../support/files';
import { call, packagePerCase, repository } from '../support/repository';
import { SLOW } from '../support/slow';

/** Each case is a package, in which one commit turns the files `before` into `after`. That commit must be in `state`. */
async function expectStates(cases) {
  const repo = repository(packagePerCase(cases, ({ before }, name) => before(name)));
  repo.commit(
    'Update',
    packagePerCase(cases, ({ after }, name) => after(name)),
  );
  const { packages } = await call(repo, status);
  const found = Object.fromEntries(packages.map(({ path, commits }) => [path, commits.map(({ state }) => state)]));
  expect(found).toEqual(mapValues(cases, ({ state }) => [state]));
}

const buildFiles = (version, requirement, minor) => (name) => ({
  'package.xml': manifest({ name, version }),
  'Cargo.toml': `[package]\nname = "${name}"\nversion = "${version}"\n[dependencies]\nb = { path = "b", version = "${requirement}" }\n`,
  'CMakeLists.txt': `set(A 1)\nset(B ${minor})\nset(C 0)\nproject(${name} VERSION \${A}.\${B}.\${C})\n`,
});

test('a commit that raises package.xml is left out if it only moves the versions', SLOW, () => {
  const before = buildFiles('1.0.0', '>=1.0, <1.1', 0);
  return expectStates({
    only_moves_the_versions: { before, after: buildFiles('1.1.0', '>=1.1, <1.2', 1), state: 'left out' },
    also_changes_a_requirement: { before, after: buildFiles('1.1.0', '>=1.2, <1.3', 1), state: 'new' },
    gives_cmake_another_version: { before, after: buildFiles('1.1.0', '>=1.1, <1.2', 2), state: 'new' },
  });
});

const dependency = (atLeast) => (name) => ({
  'package.xml': manifest({ name }).replace('</package>', `<depend version_gte="${atLeast}">other</depend></package>`),
});
const setupPy = (version, pin) => (name) => ({
  'setup.py': `setup(name="${name}", version="${version}", install_requires=["other==${pin}"])`,
});

test("a commit that gives the package's version to a dependency is new", () =>
  expectStates({
    a_dependency: { before: dependency('0.2.0'), after: dependency('1.0.0'), state: 'new' },
    a_pin_in_setup_py: { before: setupPy('1.0.0', '0.2.0'), after: setupPy('1.0.0', '1.0.0'), state: 'new' },
    setup_py_itself: { before: setupPy('0.0.0', '0.2.0'), after: setupPy('1.0.0', '0.2.0'), state: 'left out' },
  }));

/** The version rises from 1.0.0 to 1.1.0 in package.xml, and at the @ in `cmakeText`. */
function raising(cmakeText) {
  const at = (version) => (name) => ({
    'package.xml': manifest({ name, version }),
    'CMakeLists.txt': `project(${name})\n${cmakeText.replace('@', version)}\n`,
  });
  return { before: at('1.0.0'), after: at('1.1.0') };
}

test('a commit that raises a download or a vendored library along with package.xml is new', () =>
  expectStates({
    a_download: { ...raising('ament_vendor(lib VCS_VERSION v@)'), state: 'new' },
    library_vendor: { ...raising('set(TAG v@)'), state: 'new' },
    no_library_vendor: { ...raising(''), state: 'left out' },
  }));
