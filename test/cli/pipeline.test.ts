/** The commands that a packaging pipeline runs on a workspace. test/slow/bloom.test.ts has them with the real bloom. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bloomOverlay } from '../../src/commands/bloom-overlay';
import { debian } from '../../src/commands/debian';
import { generate } from '../../src/commands/generate';
import { rpm } from '../../src/commands/rpm';
import { version } from '../../src/commands/version';
import { filesIn, folderWith, manifest, read, release, section, write } from '../support/files';
import { specHead } from '../support/oracles';
import { specEntry, stanza } from '../support/packaging';
import { call, packageFiles, repository } from '../support/repository';

const leftEmpty = (name, version = '1.0.0-0noble') =>
  stanza(`ros-jazzy-${name} (${version}) noble; urgency=high`, { text: '' });
const prepared = (name, text = leftEmpty(name)) => ({
  ...packageFiles(`src/${name}`, { name }),
  [`src/${name}/debian/changelog`]: text,
});
const update = (root, options) => call({ root }, debian, { path: 'src', update: 'debian/changelog', ...options });

describe('--update with a folder of packages', () => {
  test('counts each outcome, and goes on after an error', async () => {
    const root = folderWith({
      ...prepared('broken', 'just notes\n'),
      ...prepared('empty'),
      ...prepared('whole', leftEmpty('whole').replace('\n\n\n', '\n\n  * First release\n')),
      'src/unprepared/package.xml': '<package',
    });
    const { exitCode, written, said } = await update(root);
    expect([exitCode, written]).toEqual([1, ['src/empty/debian/changelog']]);
    expect(said.split('\n')).toEqual([
      expect.stringMatching(/^src\/broken\/debian\/changelog: error: /),
      ': note: Updated debian/changelog in 1 package. 1 package needed no change. 1 package failed. Skipped 1 package without that file: src/unprepared.',
    ]);
    expect(read(root, 'src/empty/debian/changelog')).toContain('* First release');
  });

  test('reads the source format of each package, and an option that fits only some does not stop the others', async () => {
    const root = folderWith({
      ...prepared('aa', ''),
      'src/aa/debian/source/format': '3.0 (native)\n',
      ...prepared('bb'),
    });
    expect(await update(root, { increment: 2 })).toMatchObject({
      exitCode: 2,
      written: ['src/bb/debian/changelog'],
      said: expect.stringMatching(/^src\/aa\/debian\/changelog: error: a native package/),
    });
  });

  test.each([
    [{ update: 'debain/changelog' }, 'no package here has the file debain/changelog'],
    [{ update: '../changelog' }, 'must be inside each package'],
    [{ update: '/changelog' }, 'must be inside each package'],
    [{ urgency: 'soon' }, 'not a valid urgency'],
    [{ generate: true }, 'Add --snapshot'],
  ])('stops once with %j', async (options, cause) => {
    const root = folderWith({ ...prepared('aa'), ...prepared('bb'), 'src/changelog': '' });
    expect(await update(root, options)).toMatchObject({
      exitCode: 2,
      messages: [{ message: expect.stringContaining(cause) }],
    });
  });

  test.each([
    [['debian/changelog', 'src/aa/debian/changelog'], 'debian/changelog'],
    [['debian/control', 'src/aa/debian/changelog'], 'src/aa/debian/changelog'],
    [['debian/control'], 'debian/changelog'],
  ])('that has one package, and the files %j, updates %s', async (paths, expected) => {
    const root = folderWith({
      ...packageFiles('src/aa', { name: 'aa' }),
      ...Object.fromEntries(paths.map((path) => [path, ''])),
    });
    expect((await update(root)).written).toEqual([expected]);
  });
});

test.each([
  [
    'debian',
    leftEmpty('sonar', '1.0.0-7noble'),
    /had the version 1\.0\.0-7noble, .* lower version 1\.0\.0-1\. .*--update/,
  ],
  ['debian', leftEmpty('sonar', '1.0.0-0noble'), /^$/],
  ['debian', 'just notes\n', /^$/],
  ['rpm', `${specHead()}%changelog\n${specEntry('1.0.0-7')}`, /had the version 1\.0\.0-7, .*--spec/],
  ['rpm', `%changelog\n${specEntry('1.0.0-1')}`, /^$/],
])('%s --output warns only if it lowers the version (%#)', async (name, old, expected) => {
  const root = folderWith({ ...packageFiles(''), old });
  expect(await call({ root }, { debian, rpm }[name], { output: 'old' })).toMatchObject({
    written: ['old'],
    said: expect.stringMatching(expected),
  });
});

/** A workspace with a clone of each of these names. Each has one new commit. A clone named shallow lacks the older ones. */
function workspaceOf(...names) {
  const root = folderWith();
  for (const name of names) {
    const repo = repository(packageFiles('', { name }));
    repo.commit(`Mend ${name}`);
    repo.git(
      'clone',
      '-q',
      '--template=',
      ...(name === 'shallow' ? ['--depth=1'] : []),
      `file://${repo.root}`,
      join(root, 'src', name),
    );
  }
  return root;
}

test('generate drafts each repository of a workspace, and goes on after one that fails', async () => {
  const root = write(workspaceOf('lidar', 'shallow', 'sonar'), packageFiles('src/loose', { name: 'loose' }));
  const { exitCode, files, said, summary } = await call({ root }, generate);
  expect([exitCode, files.map(({ path }) => path)]).toEqual([
    2,
    ['src/lidar/CHANGELOG.rst', 'src/sonar/CHANGELOG.rst'],
  ]);
  expect(said).toMatch(/no git repository are skipped: src\/loose\.\nsrc\/shallow: error: /);
  expect(summary).toContain('in each repository');
  expect(read(root, 'src/sonar/CHANGELOG.rst').match(/Mend \w+/g)).toEqual(['Mend sonar']);
});

describe('--snapshot --generate', () => {
  test('drafts for each repository, writes nothing there, and leaves out one that it cannot draft', async () => {
    const root = workspaceOf('shallow', 'sonar');
    const before = filesIn(join(root, 'src'));
    const options = { path: 'src', outputDir: 'out', snapshot: true, generate: true };
    expect(await call({ root }, rpm, options)).toMatchObject({ exitCode: 2, written: ['out/sonar/rpm/changelog'] });
    expect(read(root, 'out/sonar/rpm/changelog')).toMatch(/1\.0\.0\+git.*\n- Mend sonar\n/);
    expect(filesIn(join(root, 'src'))).toEqual(before);
  });

  test('adds to the pending section, and completes an entry that only names the commit', async () => {
    const repo = repository(packageFiles('', { sections: [section('Forthcoming', '* By hand'), release('* First')] }));
    repo.commit('Mend it');
    const { text } = await call(repo, debian, { snapshot: true, generate: true });
    expect(text).toMatch(/\* Mend it\n {2}\* By hand\n/);
    repo.write({ old: text.replace(/\* Mend it[^]*?\n\n/, '* Snapshot of commit abcdef0.\n\n') });
    await call(repo, debian, { snapshot: true, generate: true, update: 'old' });
    expect(repo.read('old')).toBe(text);
  });

  test('writes nothing for a package that cannot be drafted', async () => {
    const repo = repository({
      ...packageFiles('aa'),
      ...packageFiles('bb', { sections: [release(), section('7.0.0 (2020-01-01)')] }),
    });
    repo.commit('Mend both', { 'aa/code': '', 'bb/code': '' });
    expect(await call(repo, debian, { snapshot: true, generate: true, outputDir: 'out' })).toMatchObject({
      exitCode: 1,
      written: ['out/aa/debian/changelog'],
    });
  });
});

test('a snapshot of a version that is not released draws one warning for the repository', async () => {
  const repo = repository(
    { 'aa/package.xml': manifest({ name: 'aa' }), 'bb/package.xml': manifest({ name: 'bb' }) },
    '',
  );
  const { messages, written } = await call(repo, rpm, { snapshot: true, outputDir: 'out' });
  expect([written.length, messages]).toMatchObject([
    2,
    [{ message: expect.stringContaining('has no section and no git tag') }],
  ]);
});

describe('version --snapshot', () => {
  test.each([
    ['a section', packageFiles(''), '', '1.0.0+git', 0],
    ['a tag', { 'package.xml': manifest() }, '1.0.0', '1.0.0+git', 0],
    ['neither', { 'package.xml': manifest() }, '', '1.0.0~git', 1],
    ['neither, at 0.0.0', { 'package.xml': manifest({ version: '0.0.0' }) }, '', '0.0.0~git', 0],
  ])('is that of debian --snapshot, for a version with %s', async (_, files, tag, start, warnings) => {
    const repo = repository(files, tag);
    const result = await call(repo, version, { snapshot: true });
    expect(result).toMatchObject({ version: expect.stringContaining(start), messages: { length: warnings } });
    expect((await call(repo, debian, { snapshot: true })).text).toContain(`(${result.version}-1)`);
  });

  test('stops if the packages get different versions, are in several repositories, or are outside git', async () => {
    const mixed = repository({ ...packageFiles('aa'), 'bb/package.xml': manifest({ name: 'bb' }) }, '');
    const cases = [
      [mixed.root, 'Name one package'],
      [workspaceOf('lidar', 'sonar'), 'several repositories'],
      [folderWith(packageFiles('')), 'not inside a git repository'],
    ];
    for (const [root, cause] of cases)
      expect((await call({ root }, version, { snapshot: true })).said).toContain(cause);
    expect((await call(mixed, version, { snapshot: true, bump: 'minor' })).said).toContain('exclude each other');
  });
});

describe('bloom-overlay', () => {
  const FILES = {
    'winch/.git/HEAD': '',
    ...packageFiles('winch/drum', { name: 'drum' }),
    ...packageFiles('winch/parts/hook', { name: 'hook' }),
    'release/tracks.yaml': '',
  };
  const overlay = (root, dir, cwd = 'winch') => call({ root: join(root, cwd) }, bloomOverlay, { dir });

  test('covers the whole repository from any folder in it, and names DIR from the root of the release repository', async () => {
    const root = folderWith(FILES);
    const run = () => overlay(root, '../../release/overlays/jazzy', 'winch/drum');
    expect(await run()).toMatchObject({ exitCode: 0, text: 'patches: overlays/jazzy\n', written: { length: 2 } });
    expect(Object.keys(filesIn(join(root, 'release/overlays/jazzy')))).toEqual([
      'drum/debian/changelog.em',
      'parts/hook/debian/changelog.em',
    ]);
    expect(await run()).toMatchObject({ exitCode: 0, text: 'patches: overlays/jazzy\n', written: [] });
  });

  test('says where the folder goes, if it is in no release repository', async () => {
    expect(await overlay(folderWith(FILES), '../1.0')).toMatchObject({
      text: "patches: '1.0'\n",
      said: expect.stringContaining('Copy the folder to the root of the release repository'),
    });
  });

  test.each(['release/overlay/drum', 'winch/drum'])("keeps a person's template in %s", async (folder) => {
    const root = folderWith({ ...FILES, [`${folder}/debian/changelog.em`]: 'Mine' });
    expect(await overlay(root, '../release/overlay')).toMatchObject({
      exitCode: 1,
      written: ['../release/overlay/parts/hook/debian/changelog.em'],
    });
    expect(read(root, folder, 'debian/changelog.em')).toBe('Mine');
  });

  test.each([
    ['../release', 'winch', 'a folder of its own'],
    ['.', 'winch', 'a folder of its own'],
    ['../release/my overlay', 'winch', 'bloom cannot use the path'],
    ['overlay', 'release', 'has no package.xml'],
    ['release/overlay', '.', 'this is a workspace'],
  ])('refuses %s from %s, and writes nothing', async (dir, cwd, cause) => {
    const root = folderWith(FILES);
    const before = filesIn(root);
    expect((await overlay(root, dir, cwd)).said).toContain(cause);
    expect(filesIn(root)).toEqual(before);
  });
});
