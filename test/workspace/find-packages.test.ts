import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check, parse } from '../../src/commands';
import { folderWith } from '../support/files';
import { must, PYTHON, testWith } from '../support/programs';
import { packageFiles } from '../support/repository';

const foundIn = async (cwd) => (await parse(cwd)).packages.map(({ file }) => file.replace('/CHANGELOG.rst', ''));

testWith('python3-catkin-pkg')('finds the packages that catkin_pkg finds', async () => {
  const folders = ['a', 'a/inner', 'deep/er/b', '.hidden/c', 'catkin/d', 'colcon', 'ament/e'];
  const cwd = folderWith({
    ...Object.assign({}, ...folders.map((folder) => packageFiles(folder))),
    'catkin/CATKIN_IGNORE': '',
    'colcon/COLCON_IGNORE': '',
    'ament/AMENT_IGNORE': '',
  });
  symlinkSync(folderWith(packageFiles('')), join(cwd, 'linked'));
  const theirs = must(
    PYTHON,
    ['-c', 'from catkin_pkg.packages import find_package_paths as f; print(*sorted(f(".")))'],
    { cwd },
  );
  expect(await foundIn(cwd)).toEqual(['a', 'deep/er/b', 'linked']);
  expect((await foundIn(cwd)).join(' ')).toBe(theirs.trim());
});

test('survives loops and dead links, and finds a package once', async () => {
  const cwd = folderWith(packageFiles('src/real'));
  for (const [target, name] of [
    ['..', 'src/up'],
    ['real', 'src/alias'],
    ['nowhere', 'dead'],
    ['self', 'self'],
  ])
    symlinkSync(target, join(cwd, name));
  expect(await foundIn(cwd)).toEqual(['src/real']);
});

test('says so when there is nothing to work on', async () => {
  await expect(check(folderWith())).resolves.toMatchObject({
    exitCode: 2,
    messages: [{ message: expect.stringContaining('no package.xml or CHANGELOG.rst') }],
  });
  await expect(check(folderWith(), { paths: ['nope'] })).resolves.toMatchObject({
    exitCode: 2,
    messages: [{ file: 'nope', message: expect.stringMatching(/^cannot read: it does not exist/) }],
  });
});
