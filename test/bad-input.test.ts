/** Input that a command or function refuses before it does any work. */
import { expect, test } from 'vitest';
import { add, check, debian, generate, release, status, tag } from '../src/commands';
import { addEntry, stampChangelog } from '../src/index';
import { filesIn, folderWith, manifest, release as releaseSection, section } from './support/files';
import { ENV } from './support/programs';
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

test('a repository with no commits cannot be drafted', async () => {
  const repo = openRepository(folderWith(PACKAGE));
  repo.git('init', '-q');
  expect((await call(repo, generate)).said).toContain('this repository has no commits');
});

test('a changelog that is ahead of package.xml cannot be drafted', async () => {
  const repo = repository(packageFiles('', { sections: [section('1.1.0 (2024-03-01)', '* New'), releaseSection()] }));
  expect((await call(repo, generate)).said).toContain('1.1.0 is stamped, but package.xml is still at 1.0.0');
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
