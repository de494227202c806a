/** `rep132 version`. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { release, status, tag, version } from '../../src/commands/index';
import { folderWith, manifest, read } from '../support/files';
import { must, rep132, testWith } from '../support/programs';
import { readyWithTwo } from '../support/releasing';
import { call, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const SETUP = "from setuptools import setup\nsetup(name='sonar', version='1.0.0')\n";
const TWO_PACKAGES = { ...packageFiles('lidar'), ...packageFiles('sonar') };

testWith('catkin_package_version')('prints and writes what catkin_package_version does, outside git too', SLOW, () => {
  const [ours, theirs] = [folderWith(TWO_PACKAGES), folderWith(TWO_PACKAGES)];
  for (const [folder, ...args] of [
    ['.', 'sonar'],
    ['.', '--bump', 'minor'],
    ['sonar', '--bump', 'patch'],
  ]) {
    const expected = must('catkin_package_version', args, { cwd: join(theirs, folder) });
    expect(rep132(join(ours, folder), ['version', ...args]).stdout).toBe(expected);
  }
  for (const path of Object.keys(TWO_PACKAGES)) expect(read(ours, path)).toBe(read(theirs, path));
  expect(rep132(ours, 'version')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('sonar is at 1.1.1 but lidar is at 1.1.0. Name one package'),
  });
});

test('outside git, it sets the files of the package around the working directory', async () => {
  const root = folderWith({ 'package.xml': manifest({ version: '1.0.0' }), 'setup.py': SETUP, 'src/a.py': '' });
  const { files } = await version(join(root, 'src'), { bump: 'major' });
  expect(files.map(({ path }) => path)).toEqual(['../package.xml', '../setup.py']);
  expect(read(root, 'setup.py')).toBe(SETUP.replace('1.0.0', '2.0.0'));
});

test('sets untracked files too, commits nothing, and release takes that version', SLOW, async () => {
  const { repo } = readyWithTwo();
  repo.commit('feat: add a range', { 'sonar/range': '' });
  repo.write({ 'sonar/setup.py': SETUP });
  expect(await call(repo, version, { bump: 'major', dryRun: true })).toMatchObject({ version: '2.0.0' });
  expect(await call(repo, version, { bump: 'auto' })).toMatchObject({ previousVersion: '1.0.0', version: '1.1.0' });
  expect(repo.git('status', '-s')).toBe('M lidar/package.xml\n M sonar/package.xml\n?? sonar/setup.py');
  expect(repo.read('sonar/setup.py')).toContain('1.1.0');
  repo.commit('Raise the version', {});
  expect(await call(repo, release, { dryRun: true, push: false })).toMatchObject({ tag: '1.1.0' });
});

test('warns of the packages that stay behind, and its advice aligns them', async () => {
  const repo = repository(TWO_PACKAGES);
  expect((await call(repo, version, { path: 'sonar', bump: 'minor' })).said).toMatch(
    /lidar will not be at 1.1.0.*"rep132 version --version 1.1.0"/,
  );
  expect(await call(repo, version, { version: '1.1.0' })).toMatchObject({ said: '', files: { length: 1 } });
  expect(await call(repo, version)).toMatchObject({ version: '1.1.0', files: [] });
});

test('in a folder inside a package, tag stamps that package, and release takes the repository', SLOW, async () => {
  const { repo } = readyWithTwo({ 'sonar/src/deep/a.cpp': '' });
  const pathsOf = async (command, options) =>
    (await call({ root: join(repo.root, 'sonar/src/deep') }, command, { dryRun: true, ...options })).files.map(
      ({ path }) => path,
    );
  expect(await pathsOf(tag)).toEqual(['../../CHANGELOG.rst']);
  expect(await pathsOf(release, { push: false })).toContain('../../../lidar/package.xml');
});

test.each([
  ['release minor', 'rep132 release --bump minor'],
  ['tag v1.2.0', 'rep132 tag --version 1.2.0'],
  ['version patch', 'rep132 version --bump patch'],
])('"%s" suggests the flag', (args, meant) => {
  expect(rep132(folderWith(), args)).toMatchObject({ status: 2, stderr: expect.stringContaining(`"${meant}"?`) });
});

test('a folder can be named like a part of the version', SLOW, () => {
  expect(rep132(folderWith(packageFiles('minor')), 'version minor').stdout).toBe('1.0.0\n');
});

test('sets no version across the repositories of a workspace', async () => {
  const root = folderWith({ ...packageFiles('src/lidar'), ...packageFiles('src/sonar') });
  for (const name of ['lidar', 'sonar']) must('git', ['init', '-q'], { cwd: join(root, 'src', name) });
  expect(await call({ root }, version)).toMatchObject({ version: '1.0.0' });
  for (const options of [{ bump: 'minor' }, { version: '2.0.0' }])
    expect(await call({ root }, version, options)).toMatchObject({
      exitCode: 1,
      said: expect.stringContaining('several repositories'),
    });
  expect((await call({ root }, version, { path: 'src/lidar', bump: 'minor' })).exitCode).toBe(0);
  expect((await call({ root }, version)).said).toContain('"rep132 version src/lidar"');
});

test('warns when it passes a version that is stamped and not tagged', async () => {
  const { repo } = readyWithTwo();
  await call(repo, tag, { bump: 'minor' });
  expect(await call(repo, version, { bump: 'minor' })).toMatchObject({
    version: '1.1.0',
    said: expect.not.stringContaining('skip'),
  });
  expect((await call(repo, version, { bump: 'minor' })).said).toMatch(/1.1.0 is stamped, .* skips it/);
});

test('after one package was raised, status gives the reason that release gives', async () => {
  const { repo } = readyWithTwo();
  await call(repo, version, { path: 'sonar', bump: 'minor' });
  expect((await call(repo, status, { path: 'sonar' })).said).toMatch(/is at 1.0.0 but .* release with --version 1.1.0/);
});
