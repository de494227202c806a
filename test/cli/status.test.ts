import { renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatStatus } from '../../src/cli/status-report';
import { add, generate, status } from '../../src/commands';
import { statusByRepository } from '../../src/commands/status';
import { stamp } from '../history/support';
import { folderWith, write } from '../support/files';
import { call, openRepository, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const packagesNamed = (...names) => Object.assign({}, ...names.map((name) => packageFiles(name)));
const change = (repo, subject, ...folders) =>
  repo.commit(subject, Object.fromEntries(folders.map((folder) => [`${folder}/${subject}`, ''])));

/** The lines that the command prints, with ID for each commit's id. */
async function linesOf(place, { all = false, width = Infinity } = {}) {
  const text = formatStatus(await call(place, statusByRepository), all, width);
  return text
    .replace(/\b[0-9a-f]{10}\b/g, 'ID')
    .trimEnd()
    .split('\n');
}

describe('in one repository', () => {
  test('gives the release once, and each commit once with its packages', SLOW, async () => {
    const repo = repository(packagesNamed('a', 'b', 'c', 'd', 'e'));
    change(repo, 'Tune', 'a', 'b');
    await call(repo, generate, { path: 'a' });
    change(repo, 'Fix', 'b', 'c');
    change(repo, 'Fix more', 'b', 'c');
    change(repo, 'Describe', 'docs');
    expect(await linesOf(repo)).toEqual([
      '5 packages: last release 1.0.0 (tag 1.0.0), next 1.0.1 (tag 1.0.1)',
      '3 new commits',
      'In b, c:',
      '  ID Fix more',
      '  ID Fix',
      'In b:',
      '  ID Tune',
      'Drafted in a (1)',
      'Nothing new in a, d, e',
      '1 commit changed no package (--all lists it)',
    ]);
    const all = (await linesOf(repo, { all: true })).join('\n');
    expect(all).toMatch(/^In a:\n(?: {2}.*\n)* {2}drafted {3}ID Tune \[the section lists it\]$/m);
    expect(all).toContain('In b:\n  new       ID Tune [no section lists it]');
    expect(all).toContain('  outside   ID Describe');
  });

  test('folds long lists of packages, and fits a terminal', SLOW, async () => {
    const names = [...'abcdefgh'].map((letter) => `a_package_with_a_long_name_${letter}`);
    const repo = repository(packagesNamed(...names));
    change(repo, `Fix${' very much'.repeat(10)}`, names[0]);
    const folded = await linesOf(repo, { width: 80 });
    expect(folded.at(-1)).toBe('Nothing new in 7 packages (--all names them)');
    expect(folded.filter((line) => line.length > 80)).toEqual([]);
    expect((await linesOf(repo, { all: true })).join()).toContain(names[7]);
    change(repo, 'Format', ...names);
    change(repo, 'Lint', ...names.slice(1));
    expect((await linesOf(repo)).slice(2, 6)).toEqual([
      'In all 8 packages:',
      '  ID Format',
      `In all packages except ${names[0]}:`,
      '  ID Lint',
    ]);
  });

  test('gives a package with its own tags its own line, and says a thing once', SLOW, async () => {
    const repo = repository(packagesNamed('a', 'b'), '');
    repo.sh('git tag a-1.0.0; git tag b-1.0.0');
    change(repo, 'Fix', 'a', 'b');
    expect((await linesOf(repo)).slice(0, 2)).toEqual([
      'a: last release 1.0.0 (tag a-1.0.0), next 1.0.1 (tag a-1.0.1)',
      'b: last release 1.0.0 (tag b-1.0.0), next 1.0.1 (tag b-1.0.1)',
    ]);
    const result = await call(repo, status, { bump: 'auto' });
    expect(result.messages).toMatchObject([{ message: expect.stringContaining('1.0.1 is a patch release') }]);
    expect(Object.keys(result)).toEqual(['packages', 'outside', 'exitCode', 'messages', 'said']);
  });
});

describe('in a workspace', () => {
  /** Moves a new repository with one package to src/NAME. */
  function addRepository({ root }, name) {
    write(root, { 'src/.keep': '' });
    renameSync(repository(packageFiles('', { name })).root, join(root, 'src', name));
    return openRepository(join(root, 'src', name));
  }

  test('covers each repository, goes on past a broken one, and ends with those that need a release', async () => {
    const workspace = {
      root: folderWith({
        ...packageFiles('install/share/left', { name: 'left' }),
        ...packageFiles('src/broken', { name: 'broken' }),
        'src/broken/.git': 'nonsense',
        ...packageFiles('src/unpacked', { name: 'unpacked' }),
      }),
    };
    addRepository(workspace, 'calm');
    addRepository(workspace, 'left').commit('Tune the wheel');
    const stamped = repository();
    stamped.commit('1.0.1', stamp('1.0.1', '* Fix'));
    symlinkSync(stamped.root, join(workspace.root, 'src/linked'));

    const result = await call(workspace, status);
    expect(result).toMatchObject({
      exitCode: 2,
      packages: ['src/calm', 'src/left', 'src/linked'].map((path) => ({ path, repository: path })),
      repositories: [
        { path: 'src/broken', needsRelease: false, hasErrors: true },
        { path: 'src/calm', needsRelease: false, hasErrors: false },
        { path: 'src/left', needsRelease: true, hasErrors: false },
        { path: 'src/linked', needsRelease: true, hasErrors: false },
      ],
      messages: [
        { severity: 'warning', message: expect.stringMatching(/skipped: src\/unpacked\.$/) },
        { severity: 'error', file: 'src/broken' },
        { severity: 'note', message: expect.stringContaining('In src/linked: 1.0.1 is stamped') },
      ],
    });
    const lines = await linesOf(workspace);
    expect(lines).toContain('  ID Tune the wheel');
    expect(lines.slice(-4)).toEqual([
      'Not read in full, because of an error: src/broken',
      'Repositories that need a release (2 of 4):',
      '  src/left    next 1.0.1: 1 new commit',
      '  src/linked  next 1.0.1: a section of a changelog is not released yet',
    ]);
  });

  test('an entry that belongs to no commit needs a release too', SLOW, async () => {
    const workspace = { root: folderWith() };
    const repo = addRepository(workspace, 'sonar');
    expect((await linesOf(workspace)).at(-1)).toBe('No repository needs a release.');
    await call(repo, add, { text: 'Rebuild for the new driver' });
    expect((await call(workspace, status)).repositories).toMatchObject([{ needsRelease: true }]);
  });

  test(
    'a repository with packages is a workspace if it has a clone in src/, but not for a submodule',
    SLOW,
    async () => {
      const outer = repository(packageFiles('src/own', { name: 'own' }));
      const inner = addRepository(outer, 'inner');
      expect((await call(outer, status)).repositories).toMatchObject([{ path: 'src/inner' }, { path: '.' }]);
      inner.git('init', '-q', '--separate-git-dir', join(folderWith(), 'git'));
      const { packages, repositories, said } = await call(outer, status);
      expect([packages.length, repositories, said]).toEqual([
        1,
        undefined,
        expect.stringContaining('Skipped src/inner'),
      ]);
    },
  );
});
