/** Which commits become entries, and in which words. */
import { expect, test } from 'vitest';
import { check, generate, render, status } from '../../src/commands';
import { parseChangelogTrailer } from '../../src/history/trailers';
import { checkChangelog, parseChangelog } from '../../src/index';
import { fresh } from '../history/support';
import { manifest, release, section } from '../support/files';
import { run } from '../support/releasing';
import { call, packageFiles, repository, withRemote } from '../support/repository';
import { SLOW } from '../support/slow';

const config = (generate) => ({ '.rep132.json': JSON.stringify({ generate }) });
const BOT = ['--author', 'mergify[bot] <bot@example.org>'];

async function drafted(repo, options = {}, path = 'CHANGELOG.rst') {
  await call(repo, generate, options);
  return (
    repo
      .read(path)
      .split('1.0.0 (')[0]
      .match(/(?<=^\* ).*/gm) ?? []
  );
}

test('repositories that were moved into folders and merged keep their own commits', SLOW, async () => {
  const repo = repository({ 'README.md': 'Both' }, '');
  for (const name of ['lamp', 'horn']) {
    const other = repository({ 'code.cpp': name }, '');
    other.commit(`Package the ${name}`, { 'package.xml': manifest({ name: 'lamp' }) });
    other.commit(`Tune the ${name}`, { 'code.cpp': `more ${name}`, 'package.xml': manifest({ name }) });
    other.sh(`mkdir ${name}; git mv package.xml code.cpp ${name}; git commit -qm "Move the ${name}"`);
    repo.sh(`git fetch -q ${other.root} main; git merge -q --allow-unrelated-histories -m Join FETCH_HEAD`);
  }
  const { packages } = await call(repo, status);
  expect(packages).toHaveLength(2);
  for (const { name, commits } of packages) {
    const subjects = commits.flatMap(({ state, subject }) => (state === 'new' ? subject : []));
    expect(subjects).toEqual([`Move the ${name}`, `Tune the ${name}`, `Package the ${name}`, 'Start']);
  }
});

test.each([
  [{}, ['Fix the horn and its job']],
  [{ includePaths: ['.github'] }, ['Fix the horn and its job', 'Raise an action']],
])('with %j, a package at the root gets %j', async (settings, expected) => {
  const repo = repository({ ...packageFiles(''), ...config(settings) });
  repo.sh('git switch -qc ci');
  repo.commit('Raise an action', { '.github/workflows/test.yml': '1' });
  repo.commit('Update the hooks', { '.pre-commit-config.yaml': '1', ...config({ ...settings, group: false }) });
  repo.sh('git switch -q main; git merge -q --no-ff ci');
  repo.commit('Fix the horn and its job', { '.github/workflows/test.yml': '2', 'horn.cpp': '1' });
  expect(await fresh(repo)).toEqual(expected);
});

test.each(['cpp', 'cpp/**', '../cpp'])('includePaths %s gives a package the commits of that folder', async (path) => {
  const repo = repository({ ...packageFiles('ros'), ...config({ includePaths: [path] }) });
  repo.commit('Fix the solver', { 'cpp/solver.cpp': '1' });
  repo.commit('Fix the binding', { 'python/binding.py': '1' });
  const { packages, outside } = await call(repo, status);
  expect([packages[0].commits, outside]).toMatchObject([
    [{ subject: 'Fix the solver' }],
    [{ subject: 'Fix the binding' }],
  ]);
});

test('with nothing to release, the commits outside packages are counted, and the advice works', async () => {
  const repo = repository(packageFiles('ros'));
  withRemote(repo);
  repo.commit('Fix the solver', { 'cpp/solver.cpp': '1' });
  const { summary } = await run(repo, { generate: true, nonInteractive: true });
  expect(summary).toMatch(/1 commit changed no package.*without --generate/);
  expect((await run(repo, { nonInteractive: true })).tag).toBe('1.0.1');
});

test('by pull request, a merge with a title is one entry, and no other commit is lost', async () => {
  const repo = repository({
    ...packageFiles(''),
    ...config({ byPullRequest: true, onlyMerges: true, skipContributors: true }),
  });
  const merge = (message, ...subjects) => {
    repo.sh('git switch -qC topic');
    for (const subject of subjects) repo.commit(subject);
    repo.sh('git switch -q main; git merge -q --no-ff -m "$1" topic', message);
  };
  merge('Merge pull request #1 from a/b\n\nAdd docking', 'wip', 'typo');
  merge('Merge pull request #2 from a/c', 'Add a horn', 'Add a lamp');
  merge("Merge branch 'topic'", 'Fix the brake');
  merge('Merge PR #4: Add a gate', 'wip again');
  repo.commit('Squashed (#3)');
  repo.commit('Pushed directly');
  expect(await drafted(repo)).toEqual([
    'Pushed directly',
    'Squashed (#3)',
    'Add a gate (#4)',
    'Fix the brake',
    'Add a lamp',
    'Add a horn',
    'Add docking (#1)',
  ]);
  expect(await fresh(repo)).toEqual([]);
});

test("a bot's backport credits the author of the original, and nobody who only has its number", async () => {
  const repo = repository();
  repo.commit('Fix the horn (#7)', { horn: '1' }, '--author', 'Ann Author <ann@example.org>');
  repo.commit('Something else (#9)', { other: '1' }, '--author', 'Bob Other <bob@example.org>');
  repo.git('switch', '-qc', 'jazzy', '1.0.0');
  repo.commit('Fix the horn (backport #7) (#8)', { horn: '1' }, ...BOT);
  repo.commit('Fix the lamp (#9) (#10)', { lamp: '1' }, ...BOT);
  expect((await drafted(repo)).at(-1)).toBe('Contributors: Ann Author');
});

test.each(['contributors: add the docking team', 'Released by: Eve <eve@example.org>', 'Fixes', 'features:'])(
  'the subject "%s" is an entry',
  async (subject) => {
    const repo = repository();
    withRemote(repo);
    repo.commit(subject);
    expect((await run(repo, { generate: true })).tag).toBe('1.0.1');
    const [{ contributors, releasedBy }] = parseChangelog(repo.read()).releases;
    expect([contributors.length, releasedBy]).toEqual([1, null]);
    expect(repo.read().replaceAll('`', '')).toContain(`* ${subject.replace(/:$/, '')}`);
  },
);

test.each([
  ['[skip changelog] Fix a typo', true],
  ['docs: [skip changelog] fix a typo', true],
  ['Fix a typo [skip changelog] [skip ci] (#12)', true],
  ['Fix a typo\n\n[skip changelog]', true],
  ['Document `[skip changelog]`', false],
  ['Revert "Fix a typo [skip changelog]"', false],
  ['Honour the [skip changelog] mark in squashes', false],
  ['Explain the marks\n\nTo leave a commit out, put\n[skip changelog] into its message.', false],
])('%j asks to be left out: %s', (message, skips) => {
  expect(parseChangelogTrailer(message).skip !== undefined).toBe(skips);
});

test.each([
  ['Fix a comment [skip changelog]', 'sonar/code', [], 0],
  ['Raise a pin', 'sonar/code', BOT, 0],
  ['Add a test', 'sonar/test/a', [], 0],
  ['Add a filter', 'sonar/code', [], 1],
  ['Fix the solver', 'cpp/solver', [], 1],
])('--require-entry asks the ledger about "%s" in %s', async (subject, path, args, exitCode) => {
  const settings = { excludeAuthors: ['mergify'], excludePaths: ['test'], includePaths: ['cpp'] };
  const repo = repository({ ...packageFiles('sonar'), ...config(settings) });
  const gate = async () => (await call(repo, check, { since: '1.0.0', requireEntry: true })).exitCode;
  repo.commit(subject, { [path]: '1' }, ...args);
  expect(await gate()).toBe(exitCode);
  repo.write({ 'sonar/uncommitted': '1' });
  expect(await gate()).toBe(1);
});

test('the Markdown notes of a tagged release end with the link to its commits', async () => {
  const repo = repository(undefined, 'v1.0.0');
  repo.commit(
    '1.1.0',
    packageFiles('', { version: '1.1.0', sections: [section('1.1.0 (2024-02-01)', '* New'), release()] }),
  );
  repo.git('remote', 'add', 'origin', 'https://secret@github.com/team/sonar.git');
  const notes = async () => (await call(repo, render, { release: 'latest' })).text;
  expect(await notes()).not.toContain('compare');
  repo.git('tag', 'v1.1.0');
  expect(await notes()).toMatch(/\n<?[^\n]*https:\/\/github.com\/team\/sonar\/compare\/v1.0.0...v1.1.0>\n$/);
});

test('a heading has wrong spacing only where bloom skips it', () => {
  const rulesFor = (title) => checkChangelog(section(title, '* First')).map(({ rule }) => rule);
  expect(rulesFor('1.0.0 (2024-01-10  09:15:00 +0100)')).toEqual([]);
  expect(rulesFor('1.0.0  (2024-01-10)')).toEqual(['heading-near-miss']);
});
