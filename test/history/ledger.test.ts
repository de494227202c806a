import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generate, status } from '../../src/commands/index';
import { folderWith, manifest, read, release, section } from '../support/files';
import { ENV } from '../support/programs';
import { call, packageFiles, repository, withRemote } from '../support/repository';
import { SLOW } from '../support/slow';
import { fresh, newInLedger, pending, stamp, states } from './support';

describe('a release', () => {
  test('is not a version that only stands in package.xml', async () => {
    const repo = repository();
    repo.commit('Add one');
    repo.commit('Start the cycle', { 'package.xml': manifest({ version: '1.1.0' }) });
    expect((await call(repo, status)).packages).toMatchObject([
      {
        lastRelease: { version: '1.0.0', tag: '1.0.0' },
        nextVersion: '1.1.0',
        nextTag: '1.1.0',
        commits: [{ state: 'left out', reason: 'it only sets the version' }, { state: 'new' }],
      },
    ]);
  });

  test('with no tag ends where it was stamped, not where its version was set', async () => {
    const repo = repository();
    repo.commit('Start the cycle', { 'package.xml': manifest({ version: '1.1.0' }) });
    repo.commit('Released');
    repo.commit('Stamp', stamp('1.1.0', '* In my own words'));
    repo.commit('Add one');
    expect(await newInLedger(repo)).toEqual(['Add one']);
  });

  test('that is written down late does not take in the work since', async () => {
    const repo = repository({ 'package.xml': manifest() }, '');
    repo.commit('Add one');
    repo.commit('Start a changelog', packageFiles(''));
    expect(await fresh(repo)).toEqual(['Add one']);
  });

  test.each([
    ['a section', stamp('1.1.0')],
    ['no section', { 'package.xml': manifest({ version: '1.1.0' }) }],
  ])('with %s, and tags on two other branches, holds what both of them contain', async (_, files) => {
    const repo = repository();
    repo.commit('1.1.0', files);
    repo.commit('In both');
    repo.commit('Only in jazzy');
    repo.commit('In neither');
    const tagBeside = (name, parent) =>
      `git tag 1.1.0-${name} $(git commit-tree -m ${name} -p ${parent} ${parent}^{tree})`;
    repo.sh(`${tagBeside('humble', 'HEAD~2')}; ${tagBeside('jazzy', 'HEAD~1')}`);
    expect(await fresh(repo)).toEqual(['In neither', 'Only in jazzy']);
  });

  test('ends at its first tag, if the version is tagged again later', async () => {
    const repo = repository();
    repo.commit('In between');
    repo.git('tag', 'v1.0.0');
    repo.commit('Add one');
    expect(await fresh(repo)).toEqual(['Add one', 'In between']);
    repo.git('tag', '1.0.0-foxy', 'HEAD^');
    expect(await fresh(repo)).toEqual(['Add one']);
  });

  test('of another repository does not take in the move here', async () => {
    const repo = repository(packageFiles('sonar'));
    repo.commit(
      'Move lidar here',
      packageFiles('lidar', { version: '0.9.0', sections: ['0.9.0', '0.8.0'].map((each) => section(each)) }),
    );
    expect(await fresh(repo, { path: 'lidar' })).toEqual(['Move lidar here']);
  });

  test('holds nothing of a package that was at another version', async () => {
    const repo = repository(packageFiles('sonar'));
    repo.commit('Add lidar', { 'lidar/package.xml': manifest({ name: 'lidar', version: '0.0.0' }) });
    repo.commit('1.1.0', { 'sonar/package.xml': manifest({ version: '1.1.0' }) });
    repo.git('tag', '1.1.0');
    repo.commit('Align', { 'lidar/package.xml': manifest({ name: 'lidar', version: '1.1.0' }) });
    expect(await fresh(repo, { path: 'lidar' })).toEqual(['Add lidar']);
  });

  test('is not the tag of a pre-release, of another package or of a Debian package', async () => {
    const repo = repository({ ...packageFiles('sonar'), ...packageFiles('lidar') }, '');
    repo.commit('Add one', { 'sonar/a': '' });
    repo.sh('git tag 1.0.0-rc1; git tag lidar-1.0.0; git tag debian/1.0.0-1; git tag upstream/1.0.0');
    expect(await fresh(repo, { path: 'sonar' })).toEqual(['Add one']);
  });
});

describe('the same change', () => {
  test('is released if more than its subject or its number shows that the release has it', async () => {
    const repo = repository();
    const onMain = {
      'Same author, date and subject': 'released',
      'Named in a cherry-pick line': 'released',
      'Same number and subject (#1)': 'released',
      'Same number alone (#2)': 'new',
      'Same number and patch (#3)': 'released',
      'Same subject and patch': 'released',
      'Same number in another history (#4)': 'new',
      'Same subject alone': 'new',
      'Copied and reverted (#5)': 'new',
    };
    const ids = Object.keys(onMain).map((subject, index) => repo.commit(subject, { [`crash${index}`]: 'fixed' }));
    repo.sh(`git switch -qc hotfix 1.0.0; git cherry-pick ${ids[0]}`);
    repo.commit(`Other words\n\n(cherry picked from commit ${ids[1]})`, { crash1: 'x' });
    repo.commit('[jazzy] Same number and subject (backport #1) (#11)', { crash2: 'x' });
    repo.commit('Fix it (backport #2) (#12)', { crash3: 'x' });
    repo.commit('Mend it (backport #3) (#13)', { crash4: 'fixed' });
    repo.commit('Same subject and patch', { crash5: 'fixed' });
    repo.commit('Paint it (#4)', { other: '' }, '--author', 'Bo <bo@example.org>');
    repo.commit('Same subject alone');
    repo.sh(`git cherry-pick ${ids[8]}; git revert --no-edit HEAD`);
    repo.commit('1.0.1', stamp('1.0.1'));
    repo.sh('git tag 1.0.1; git switch -q main; git merge -q --no-edit -X ours hotfix');
    const expected = Object.entries(onMain).map(([subject, state]) => `${state}: ${subject}`);
    expect((await states(repo)).filter((line) => !line.includes('Merge')).reverse()).toEqual(expected);
  });

  test('is new in a package that its backport left alone', async () => {
    const repo = repository({ ...packageFiles('lidar'), ...packageFiles('sonar') });
    repo.commit('Fix both (#2)', { 'lidar/a': '', 'sonar/a': '' });
    repo.git('switch', '-qc', 'hotfix', '1.0.0');
    repo.commit('Fix both (#2) (#3)', { 'lidar/a': '' });
    repo.commit('1.0.1', { 'sonar/package.xml': manifest({ version: '1.0.1' }) });
    repo.sh('git tag 1.0.1; git switch -q main; git merge -q --no-edit hotfix');
    expect(await fresh(repo, { path: 'sonar' })).toEqual(['Fix both (#2)']);
  });

  test('is new when it lands again after its release and a revert', async () => {
    const repo = repository();
    const id = repo.commit('Add one (#1)');
    repo.git('revert', '--no-edit', 'HEAD');
    repo.commit('1.0.1', stamp('1.0.1'));
    repo.git('tag', '1.0.1');
    repo.git('cherry-pick', '-x', id);
    expect(await fresh(repo)).toEqual(['Add one (#1)']);
  });
});

test('the pending section lists a commit in any markup, or by its number', SLOW, async () => {
  const repo = repository();
  const subjects = [
    'Use `gain_` (#1)',
    'Add *args',
    'Part one (#7)',
    'Part two (#7)',
    'Fix typo (#4)',
    'Fix typo (#5)',
    'Worded apart (#6)',
    'fix(io): close',
  ];
  for (const subject of subjects) repo.commit(subject);
  repo.write(
    pending(
      '* Use ``gain_``',
      '* Add \\*args',
      '  Signed-off-by: A',
      '* Part one (#7)',
      '* Fix typo (`#4 <https://e.org/4>`_)',
      '* In better words (#6).',
      '* Fixes',
      '',
      '  * io: close',
    ),
  );
  expect(await fresh(repo)).toEqual(['Fix typo (#5)', 'Part two (#7)']);
});

test("an entry with a pull request's title does not stand for its other commits", async () => {
  const repo = repository();
  repo.git('switch', '-qc', 'topic');
  for (const subject of ['Step one', 'Step two']) repo.commit(subject);
  repo.git('switch', '-q', 'main');
  repo.git('merge', '-q', '--no-ff', '-m', 'Merge pull request #7 from a/topic\n\nStep two', 'topic');
  repo.write(pending('* Step two'));
  expect(await states(repo)).toEqual(['left out: Step two (#7)', 'drafted: Step two', 'new: Step one']);
  repo.write(pending('* Both steps (#7)'));
  expect(await fresh(repo)).toEqual([]);
});

describe('a marker', () => {
  test('whose commit is gone vouches for nothing', async () => {
    const repo = repository();
    repo.commit('In between');
    repo.commit('Changelogs (#3)', pending('* Other', '', `.. rep132-generated-through: ${'0123456789'.repeat(4)}`));
    expect(await fresh(repo)).toEqual(['In between']);
  });

  test('keeps a deleted entry away after a squash, and no more', async () => {
    const repo = repository();
    const remote = withRemote(repo);
    repo.commit('Not worth an entry');
    repo.git('push', '-q');
    repo.git('switch', '-qc', 'prepare');
    repo.commit('Tidy the docs', { 'CHANGELOG.rst': `${repo.read()}\n` });
    await call(repo, generate);
    repo.commit('Draft', { 'CHANGELOG.rst': repo.read().replace('* Not worth an entry\n', '') });
    repo.git('switch', '-q', 'main');
    repo.commit('In between');
    repo.git('merge', '-q', '--squash', 'prepare');
    repo.commit('Changelogs (#3)', {});
    repo.git('push', '-q');
    expect(await fresh(remote.clone())).toEqual(['In between']);
  });

  test('vouches for an entry from "add" too, once a run has seen it', SLOW, async () => {
    const repo = repository({
      ...packageFiles('lidar'),
      ...packageFiles('sonar', { sections: [section('Forthcoming', '* Fix sonar'), release()] }),
    });
    for (const name of ['lidar', 'sonar']) repo.commit(`Fix ${name}`, { [`${name}/a`]: '' });
    await call(repo, generate);
    repo.write({ 'sonar/CHANGELOG.rst': repo.read('sonar/CHANGELOG.rst').replace('Fix sonar', 'Reworded') });
    expect(await states(repo, { path: 'sonar' })).toEqual(['drafted: Fix sonar']);
  });

  test('does not vouch for what --since passed over', async () => {
    const repo = repository();
    for (const subject of ['Add one', 'Add two']) repo.commit(subject);
    await call(repo, generate, { since: 'HEAD^' });
    repo.write({ 'CHANGELOG.rst': repo.read().replace('Add two', 'Reworded') });
    expect(await states(repo)).toEqual(['drafted: Add two', 'new: Add one']);
  });

  test('in a shared changelog speaks for both packages, whichever is named', SLOW, async () => {
    const repo = repository({ ...packageFiles('lidar'), ...packageFiles('sonar') }, '');
    rmSync(join(repo.root, 'sonar/CHANGELOG.rst'));
    symlinkSync('../lidar/CHANGELOG.rst', join(repo.root, 'sonar/CHANGELOG.rst'));
    repo.commit('Share', {});
    repo.git('tag', '1.0.0');
    for (const name of ['lidar', 'sonar']) repo.commit(`Fix ${name}`, { [`${name}/a`]: '' });
    await call(repo, generate, { path: 'lidar' });
    expect(repo.read('lidar/CHANGELOG.rst')).toContain('* Fix sonar\n* Fix lidar\n');
  });
});

describe('a revert', () => {
  const revert = (repo) => repo.git('revert', '--no-edit', 'HEAD');

  test('is left out with its change, until that lands again', SLOW, async () => {
    const repo = repository();
    repo.commit('Add one');
    revert(repo);
    expect(await states(repo)).toEqual(['left out: Revert "Add one"', 'left out: Add one']);
    revert(repo);
    await call(repo, generate, { skipContributors: true });
    expect(repo.read()).toContain('-\n* Add one\n\n');
  });

  test('is found by its subject after a squash, but not if it takes back only a part', async () => {
    const repo = repository();
    repo.commit('Add one (#1)', { one: '' });
    repo.commit('Add two (#2)', { two: '', more: '' });
    for (const [file, subject] of [
      ['one', 'Revert "Add one" (#3)'],
      ['two', 'Revert "Add two (#2)" (#4)'],
    ]) {
      repo.git('rm', '-q', file);
      repo.commit(subject, {});
    }
    expect(await fresh(repo)).toEqual(['Revert "Add two (#2)" (#4)', 'Add two (#2)']);
  });

  test('is listed if its change is drafted already, and then so is the change that lands again', async () => {
    const repo = repository();
    repo.commit('Add one');
    await call(repo, generate);
    revert(repo);
    expect((await call(repo, generate)).said).toContain('drafted and then reverted');
    revert(repo);
    await call(repo, generate);
    expect(repo.read()).toContain('* Add one\n* Revert "Add one"\n* Add one\n');
  });
});

test('each rule that leaves a commit out gives its reason', SLOW, async () => {
  const config = { generate: { exclude: ['^ci:'], excludeAuthors: ['^Release Robot'] } };
  const repo = repository({
    ...packageFiles(''),
    '.rep132.json': JSON.stringify(config),
    'CMakeLists.txt': 'project(a VERSION 1.0.0)',
  });
  const cases = {
    'ci: cache': 'its subject matches "^ci:" of "exclude"',
    'Tidy [skip changelog]': 'its message says "[skip changelog]"',
    'Tidy\n\nChangelog: skip\nSigned-off-by: A <a@e.org>': 'its message says "Changelog: skip"',
    'fixup! Tidy': 'a fixup commit',
    'fixup! Start': 'no section lists it',
    'Reformat\n\nOnly spaces. [skip changelog]': 'its message says "[skip changelog]"',
    'Add docking\n\nFix a typo [skip changelog]': 'no section lists it',
    'Squashed (#1)\n\n* wip [skip changelog]': 'no section lists it',
    'Sorted\n\nChangelog: fixed': 'no section lists it',
    'wip (#2)\n\nChangelog: Read the\n  ranges': 'its "Changelog:" trailer rewords it',
  };
  for (const message of Object.keys(cases)) repo.commit(message);
  repo.commit('Sync', undefined, '--author', 'Release Robot <r@example.org>');
  repo.commit('Raise', { 'package.xml': manifest({ version: '1.1.0' }), 'CMakeLists.txt': 'project(a VERSION 1.1.0)' });
  repo.commit('Raise, and link', {
    'package.xml': manifest({ version: '1.2.0' }),
    'CMakeLists.txt': 'project(a VERSION 1.2.0) link()',
  });
  const reasons = async (options) =>
    (await call(repo, status, options)).packages[0].commits.map(({ reason }) => reason).reverse();
  expect(await reasons()).toEqual([
    ...Object.values(cases),
    'its author matches "^Release Robot" of "excludeAuthors"',
    'it only sets the version',
    'no section lists it',
  ]);
  expect((await reasons({ exclude: ['^nothing'] }))[0]).toBe('no section lists it');
  await call(repo, generate);
  expect(repo.read()).toContain('* Read the ranges (#2)\n');
});

test('a blobless clone fetches old manifests in batches', SLOW, async () => {
  const repo = repository(undefined, '');
  for (let patch = 1; patch < 8; patch++)
    repo.commit(`1.0.${patch}`, { 'package.xml': manifest({ version: `1.0.${patch}` }) });
  repo.git('config', 'uploadpack.allowFilter', 'true');
  const clone = repo.clone('--filter=blob:none');
  const trace = join(folderWith(), 'trace');
  expect((await call(clone, status, { env: { ...ENV, GIT_TRACE: trace } })).exitCode).toBe(0);
  expect(read(trace).match(/built-in: git fetch/g)).toHaveLength(1);
});

test('status shows the new commits, all with --all, and no tag that a release would refuse', SLOW, () => {
  const repo = repository();
  const ids = ['Add one', 'Tidy [skip changelog]'].map((subject) => repo.commit(subject).slice(0, 10));
  const top = 'sonar: last release 1.0.0 (tag 1.0.0), next 1.0.1 (tag 1.0.1)\n1 new commit, 1 left out\n';
  expect(repo.run('status')).toEqual({ status: 0, stdout: `${top}  ${ids[0]} Add one\n`, stderr: '' });
  expect(repo.run('status --all').stdout).toContain(`  left out  ${ids[1]} Tidy [skip changelog] [its message says`);
  repo.git('tag', '1.0.1', repo.git('commit-tree', '-m', 'Elsewhere', 'HEAD^{tree}'));
  const { stdout, stderr } = repo.run('status --format json');
  expect([JSON.parse(stdout).packages[0].nextTag, stderr]).toEqual([
    null,
    expect.stringContaining('1.0.1 exists already'),
  ]);
});

test('a renamed package keeps its commits if a new package takes its old name and folder', async () => {
  const repo = repository({ ...packageFiles('sonar'), 'sonar/code': 'Measure' });
  repo.commit('Add one', { 'sonar/one': '1' });
  repo.sh('git mv sonar echo; sed -i s/sonar/echo/ echo/package.xml; git commit -qam Rename');
  repo.commit('Add a shim', { 'sonar/package.xml': manifest({ version: '0.0.0' }) });
  expect(await fresh(repo, { path: 'echo' })).toEqual(['Rename', 'Add one']);
  expect(await fresh(repo, { path: 'sonar' })).toEqual(['Add a shim']);
});
