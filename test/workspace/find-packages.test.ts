import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { add, check, debian, import as importFile, parse, render, rpm, tag } from '../../src/commands';
import { folderWith, read } from '../support/files';
import { must, PYTHON, testWith } from '../support/programs';
import { packageFiles } from '../support/repository';
import { SLOW } from '../support/slow';

const foundIn = async (cwd) => (await parse(cwd)).packages.map(({ file }) => file.replace('/CHANGELOG.rst', ''));

testWith('python3-catkin-pkg')('finds the packages that catkin_pkg finds', SLOW, async () => {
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

describe('a folder inside a package', () => {
  const files = { ...packageFiles('a', { name: 'sonar' }), ...packageFiles('b'), 'a/src/deep/main.cpp': '' };

  test.each([
    ['as the working directory', 'a/src/deep', '.', '../../CHANGELOG.rst'],
    ['as the path', '', 'a/src/deep', 'a/CHANGELOG.rst'],
    ['as a path from another package', 'b', '../a/src', '../a/CHANGELOG.rst'],
  ])('stands for the package %s', async (_, folder, path, changelog) => {
    const cwd = join(folderWith(files), folder);
    expect(await parse(cwd, { path })).toMatchObject({ single: true, packages: [{ file: changelog }] });
    expect(await check(cwd, { paths: [path] })).toMatchObject({ exitCode: 0, changelogs: 1 });
    for (const convert of [debian, rpm, render]) expect((await convert(cwd, { path })).text).toContain('First release');
    await add(cwd, { path, text: 'Fix the drift' });
    expect((await tag(cwd, { path })).files).toMatchObject([{ path: changelog }]);
    expect(read(cwd, changelog)).toMatch(/1\.0\.1 .*\n-+\n\* Fix the drift/);
  });

  test('gives its name to an imported changelog', async () => {
    const root = folderWith({ ...files, 'a/doc/CHANGES.md': '## 1.0.0 - 2024-01-01\n- First release\n' });
    const { text } = await importFile(join(root, 'a/doc'), { path: 'CHANGES.md', output: '-' });
    expect(text).toContain('Changelog for package sonar');
  });

  test('stands for the packages or the changelog that it holds itself', async () => {
    const root = folderWith({
      ...files,
      ...packageFiles('a/test/fixture', { name: 'fixture' }),
      'a/test/fixture/src/main.cpp': '',
      'a/doc/CHANGELOG.rst': '',
    });
    expect(await foundIn(join(root, 'a/test'))).toEqual(['fixture']);
    expect(await foundIn(join(root, 'a/test/fixture/src'))).toEqual(['..']);
    expect((await parse(root, { path: 'a/doc' })).packages).toMatchObject([{ file: 'a/doc/CHANGELOG.rst' }]);
  });

  test('is no part of the package if it is in another repository, or only linked from the package', async () => {
    const root = folderWith({ ...files, 'a/vendor/.git': '', 'a/vendor/src/lib.c': '' });
    symlinkSync(folderWith(), join(root, 'a/linked'));
    for (const path of ['a/vendor', 'a/vendor/src', 'a/linked'])
      await expect(parse(root, { path })).rejects.toThrow('there is no package.xml');
    await expect(add(join(root, 'a/vendor/src'), { text: 'Fix' })).rejects.toThrow('there is no package.xml');
  });
});
