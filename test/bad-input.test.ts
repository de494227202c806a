/** Input that a command or function refuses before it does any work. */
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { add, check, debian, generate, release, status, tag, verify } from '../src/commands';
import { addEntry, stampChangelog } from '../src/index';
import { filesIn, folderWith, manifest, release as releaseSection, section } from './support/files';
import { BIN, ENV, run } from './support/programs';
import { call, changelog, openRepository, packageFiles, repository } from './support/repository';

const PENDING = section('Forthcoming', '* New');
const PACKAGE = packageFiles('', { sections: [PENDING, section('1.0.0', '* First')] });

test.each([
  ['this is a Mercurial checkout', status, {}, { ...PACKAGE, '.hg/store': '' }],
  ['git is not installed', status, { env: { ...ENV, PATH: '/nowhere' } }, PACKAGE],
  ['cannot read standard input', tag, { path: '-' }, PACKAGE],
  ['there is no package.xml here', tag, {}, { 'CHANGELOG.rst': PACKAGE['CHANGELOG.rst'] }],
  ['with exactly these capital letters', tag, {}, { 'package.xml': manifest(), 'Changelog.rst': '' }],
  ['the text is empty', add, { text: ' ' }, PACKAGE],
  ['needs a revision to compare with', check, { requireEntry: true }, PACKAGE],
  ['cannot rewrite standard input', check, { fix: true, paths: ['-'] }, PACKAGE],
  ['SOURCE_DATE_EPOCH is "today"', debian, { env: { ...ENV, SOURCE_DATE_EPOCH: 'today' } }, PACKAGE],
])('a command changes nothing, and says: %s', async (message, command, options, files) => {
  const root = folderWith(files);
  const before = filesIn(root);
  const { exitCode, said } = await call({ root }, command, options);
  expect([exitCode > 0, said, filesIn(root)]).toEqual([true, expect.stringContaining(message), before]);
});

test('a repository with no commits cannot be drafted or verified', async () => {
  const repo = openRepository(folderWith(PACKAGE));
  repo.git('init', '-q');
  for (const command of [generate, verify])
    expect((await call(repo, command)).said).toContain('this branch has no commits');
});

test('a bare repository and the inside of .git are named as such, and only verify works there', async () => {
  const repo = repository();
  const inWorkTree = await call(repo, verify, { ref: '1.0.0' });
  for (const place of [repo.clone('--bare'), { root: join(repo.root, '.git') }]) {
    expect((await call(place, release)).said).toContain('no files are checked out');
    expect(await call(place, verify, { ref: '1.0.0' })).toEqual({ ...inWorkTree, exitCode: 0 });
  }
});

test('a work tree with no .git is not taken for a submodule, and the advice leads on', async () => {
  const repo = repository();
  const GIT_DIR = join(folderWith(), 'apart.git');
  renameSync(join(repo.root, '.git'), GIT_DIR);
  const env = { ...ENV, GIT_DIR, GIT_WORK_TREE: repo.root };
  expect((await call(repo, status, { env })).said).toMatch(/^\.: error: this work tree has no \.git/);
  repo.write({ '.git': `gitdir: ${GIT_DIR}\n` });
  expect((await call(repo, status, { env })).exitCode).toBe(0);
});

test('a working directory that was deleted is not called a bug', () => {
  const script = 'mkdir gone; cd gone; rmdir ../gone; exec "$@" status';
  expect(run('bash', ['-c', script, 'bash', process.execPath, BIN], { cwd: folderWith() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('rep132: error: the working directory does not exist any more.'),
  });
});

test('a tag name from the config that git does not allow is blamed on the config', async () => {
  const repo = repository({ ...PACKAGE, '.rep132.json': '{"release": {"tag": "a b{version}"}}' });
  expect((await call(repo, release, { push: false })).said).toMatch(/^\.rep132\.json: error: .*"release\.tag"/);
});

test('a changelog that is ahead of package.xml cannot be drafted', async () => {
  const repo = repository(packageFiles('', { sections: [section('1.1.0 (2024-03-01)', '* New'), releaseSection()] }));
  const { said, summary } = await call(repo, generate);
  expect(said).toContain('1.1.0 is stamped, but package.xml is still at 1.0.0');
  expect(summary).toBe('No file was changed.');
});

test.each([
  ['needs one {version}', { tagFormat: 'jazzy', push: false }],
  ['there is no remote to push the tag to', {}],
])('a release in a repository with no remote says: %s', async (message, options) => {
  expect((await call(repository(PACKAGE), release, options)).said).toContain(message);
});

test.each([
  ['"1.1" is not a version', { version: '1.1', date: '2024-03-01' }],
  ['"soon" is not a valid date', { version: '1.1.0', date: 'soon' }],
  ['1.0.0 has a section already', { version: '1.0.0', date: '2024-03-01' }],
])('stampChangelog says: %s', (message, options) => {
  expect(() => stampChangelog(changelog('sonar', PENDING, releaseSection()), options)).toThrow(message);
});

test('addEntry needs a name for a new changelog', () => {
  expect(() => addEntry(null, 'New')).toThrow('needs the name of its package');
});
