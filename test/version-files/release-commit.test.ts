import { expect, test } from 'vitest';
import { status } from '../../src/commands/index';
import { manifest } from '../support/files';
import { call, packageFiles, repository } from '../support/repository';

const cargo = (version, requirement) =>
  `[package]\nname = "sonar"\nversion = "${version}"\n[dependencies]\nb = { path = "b", version = "${requirement}" }\n`;
const cmake = (minor) => `set(A 1)\nset(B ${minor})\nset(C 0)\nproject(sonar VERSION \${A}.\${B}.\${C})\n`;

test.each([
  ['only moves the versions', '>=1.1, <1.2', 1, 'left out'],
  ['also changes a requirement', '>=1.2, <1.3', 1, 'new'],
  ['gives CMake another version', '>=1.1, <1.2', 2, 'new'],
])('a commit that raises package.xml and %s (%s, %s) is %s', async (_, requirement, minor, state) => {
  const repo = repository({
    ...packageFiles(''),
    'Cargo.toml': cargo('1.0.0', '>=1.0, <1.1'),
    'CMakeLists.txt': cmake(0),
  });
  repo.commit('Prepare the next release', {
    'package.xml': manifest({ version: '1.1.0' }),
    'Cargo.toml': cargo('1.1.0', requirement),
    'CMakeLists.txt': cmake(minor),
  });
  expect((await call(repo, status)).packages[0].commits).toMatchObject([{ state }]);
});

const withDependency = (version, atLeast) =>
  manifest({ version }).replace('</package>', `<depend version_gte="${atLeast}">other</depend></package>`);
const setupPy = (version, pin) => `setup(name="sonar", version="${version}", install_requires=["other==${pin}"])`;
const vendor = (name, version, cmakeText) => ({
  'package.xml': manifest({ name, version }),
  'CMakeLists.txt': `project(${name})\n${cmakeText.replace('@', version)}\n`,
});

test.each([
  [
    'a dependency',
    { 'package.xml': withDependency('1.0.0', '0.2.0') },
    { 'package.xml': withDependency('1.0.0', '1.0.0') },
    'new',
  ],
  ['a pin in setup.py', { 'setup.py': setupPy('1.0.0', '0.2.0') }, { 'setup.py': setupPy('1.0.0', '1.0.0') }, 'new'],
  ['setup.py itself', { 'setup.py': setupPy('0.0.0', '0.2.0') }, { 'setup.py': setupPy('1.0.0', '0.2.0') }, 'left out'],
  [
    'a download',
    vendor('sonar', '1.0.0', 'ament_vendor(lib VCS_VERSION v@)'),
    vendor('sonar', '1.1.0', 'ament_vendor(lib VCS_VERSION v@)'),
    'new',
  ],
  [
    'a vendored library',
    vendor('lib_vendor', '1.0.0', 'set(TAG v@)'),
    vendor('lib_vendor', '1.1.0', 'set(TAG v@)'),
    'new',
  ],
  ['a vendor package alone', vendor('lib_vendor', '1.0.0', ''), vendor('lib_vendor', '1.1.0', ''), 'left out'],
])("a commit that gives the package's version to %s, case %#", async (_, before, after, state) => {
  const repo = repository({ ...packageFiles(''), ...before });
  repo.commit('Update', after);
  expect((await call(repo, status)).packages[0].commits).toMatchObject([{ state }]);
});
