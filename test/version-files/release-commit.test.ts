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
