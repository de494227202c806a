/** Versions across branches, as `release`, `generate` and `status` see them. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, generate, status, verify, version } from '../../src/commands';
import { folderWith, manifest, release, section } from '../support/files';
import { sample } from '../support/generators';
import { rep132 } from '../support/programs';
import { expectRefused, ready, readyWithTwo, run } from '../support/releasing';
import { call, packageFiles, repository, withRemote } from '../support/repository';
import { SLOW } from '../support/slow';

const plan = (repo, options) => run(repo, { dryRun: true, nonInteractive: true, ...options });
const stamped = (version) =>
  packageFiles('', { version, sections: [section(`${version} (2024-02-01)`, '* Fix'), release()] });

/** Makes a release on a new branch that starts at main, and goes back to main. */
function releaseOn(repo, branch, version, tag = version) {
  repo.git('switch', '-qc', branch);
  repo.commit(version, stamped(version));
  repo.sh(`git tag ${tag}; git push -q origin ${branch} ${tag}; git switch -q main`);
}

function released() {
  const repo = repository();
  return { repo, remote: withRemote(repo) };
}

describe('the last release', () => {
  test('is the tag of the version in package.xml on a side branch, and a missing section is named once', async () => {
    const { repo } = released();
    repo.commit('Add a brake', { ...packageFiles('', { version: '1.1.0' }), brake: '' });
    repo.sh('git tag 1.1.0 $(git commit-tree -m Pin -p HEAD HEAD^{tree}); git push -q origin 1.1.0');
    repo.commit('Add a horn');
    const { version, files, said } = await plan(repo, { generate: true });
    const { after } = files.find(({ path }) => path === 'CHANGELOG.rst');
    expect([version, after.includes('Add a horn'), after.includes('Add a brake')]).toEqual(['1.1.1', true, false]);
    expect(said.match(/last release is 1.1.0, but no changelog/g)).toHaveLength(1);
    expect((await call(repo, status)).packages[0].lastRelease.tag).toBe('1.1.0');
  });

  test('on a side branch still counts when package.xml has moved on', async () => {
    const { repo } = released();
    repo.commit('Add a brake', { ...packageFiles('', { version: '1.1.0' }), brake: '' });
    repo.sh('git tag 1.1.0 $(git commit-tree -m Pin -p HEAD HEAD^{tree})');
    repo.commit('Add a horn', { ...packageFiles('', { version: '1.2.0' }), horn: '' });
    expect((await call(repo, status)).packages).toMatchObject([{ commits: [{ subject: 'Add a horn' }] }]);
    expect((await call(repo, verify)).findings.filter(({ rule }) => rule === 'commit-unlisted')).toHaveLength(1);
  });

  test('is not the tag of a branch that counts the same versions under another prefix', async () => {
    const { repo } = ready({}, 'ros1-1.0.0');
    repo.commit('Add a brake', { 'package.xml': manifest({ version: '1.1.0' }), brake: '' });
    repo.sh('git tag ros2-1.1.0 $(git commit-tree -m Port -p HEAD HEAD^{tree}); git push -q --tags');
    const { tag, said } = await plan(repo);
    expect([tag, said]).toEqual(['ros1-1.1.0', expect.stringContaining('Add a brake')]);
    expect(said).not.toContain('series');
  });
});

describe('a tag that is higher than package.xml', () => {
  test('is the last release if package.xml stayed behind, also if only the remote has it', async () => {
    const { repo, remote } = released();
    repo.commit('Add a brake');
    repo.git('push', '-q');
    remote.git('tag', '1.2.0', 'main');
    repo.commit('Add a horn');
    const { version: next, files } = await plan(repo, { generate: true });
    expect([next, JSON.stringify(files).includes('Add a brake')]).toEqual(['1.2.1', false]);
    expect((await plan(repo, { bump: 'minor' })).version).toBe('1.3.0');
    expect((await plan(repo, { version: '1.0.1' })).said).toMatch(/lower than the tag 1.2.0.*--version 1.2.1/);
    repo.git('fetch', '-q', '--tags');
    expect((await call(repo, version, { bump: 'patch', dryRun: true })).version).toBe('1.2.1');
    expect((await call(repo, generate)).files[0].after).not.toContain('Add a brake');
  });

  test.each([
    ['on the commit of the last release', 'git tag 1.5.0 1.0.0', /^$/],
    ['of another form', 'git tag product-1.5.0', /^$/],
    ['far from the versions so far', 'git tag 2024.1.0', /lower than the tag 2024.1.0/],
  ])('is no release if it is %s', async (_, script, said) => {
    const { repo } = released();
    repo.commit('Add a brake');
    repo.sh(`${script}; git push -q --tags origin main`);
    const result = await plan(repo, { generate: true });
    expect([result.version, result.said]).toEqual(['1.0.1', expect.stringMatching(said)]);
    expect(JSON.stringify(result.files)).toContain('Add a brake');
  });

  test('does not take a branch out of its series if it came with a merge', async () => {
    const { repo } = ready();
    releaseOn(repo, 'rolling', '1.1.0');
    repo.sh('git merge -q -s ours rolling');
    expect(await plan(repo)).toMatchObject({ version: '1.0.1', said: expect.stringMatching(/lower.*--version 1.2.0/) });
  });
});

describe('the warning about a series', () => {
  test.each([
    ['a backport', 'git cherry-pick jazzy'],
    ['a merge', 'git merge -q --no-ff jazzy'],
  ])('comes after %s of the release, but not on the branch that made it', async (_, script) => {
    const { repo } = released();
    releaseOn(repo, 'jazzy', '1.0.1');
    repo.commit('Add a horn');
    repo.sh(`${script}; git push -q`);
    expect((await plan(repo)).said).toMatch(/jazzy has released 1.0.1, and 1.0.2 .*--version 1.1.0\./);
    repo.sh('git switch -q jazzy; git branch -qu origin/jazzy');
    expect((await plan(repo)).said).not.toContain('series');
  });

  test('does not come between develop and main, or for a branch that was only made at the last release', async () => {
    const { repo } = released();
    releaseOn(repo, 'develop', '1.0.1');
    repo.sh('git merge -q --no-ff develop; git branch jazzy; git push -q origin main jazzy');
    expect((await plan(repo)).said).not.toContain('series');
  });

  test('says only to pull if the tag is on this branch of the remote', async () => {
    const both = ready();
    await run(both.remote.clone());
    await expectRefused(both, {}, /^[^\n]*behind the remote. Pull first.$/);
    both.repo.git('fetch', '-q');
    expect((await call(both.repo, status)).said).toMatch(/^[^\n]*Pull first.$/);
  });

  const versions = fc.subarray(['1.0.1', '1.0.3', '1.1.0', '1.1.2', '1.2.1', '2.0.0'], { minLength: 1, maxLength: 3 });
  const options = fc.constantFrom({}, { bump: 'patch' }, { bump: 'minor' }, { bump: 'major' });
  test.each(sample(fc.tuple(versions, options), 12))(
    'beside %j, with %j, its advice works',
    SLOW,
    async (all, given) => {
      const { repo } = ready();
      all.forEach((each, index) => releaseOn(repo, ['humble', 'iron', 'jazzy'][index], each));
      const seriesOf = (each) => each.replace(/\.\d+$/, '');
      const wanted = { minor: '1.1', major: '2.0' }[given.bump] ?? '1.0';
      const advised = /--version ([\d.]*\d)/.exec((await plan(repo, given)).said)?.[1];
      expect(advised !== undefined).toBe(all.map(seriesOf).includes(wanted));
      if (!advised) return;
      expect(all.map(seriesOf)).not.toContain(seriesOf(advised));
      expect(await plan(repo, { version: advised })).toMatchObject({ exitCode: 0, said: '' });
    },
  );
});

test.each([
  ['rolling', {}, true],
  ['rolling', { branch: 'main' }, false],
  ['develop', {}, false],
])('main trails the default branch %s, and with %j the warning comes: %s', async (name, options, warns) => {
  const { repo, remote } = ready();
  remote.sh(
    `git branch ${name} $(git commit-tree -m Next -p main main^{tree}); git symbolic-ref HEAD refs/heads/${name}`,
  );
  expect((await plan(repo, options)).said.includes(`"git switch ${name}"`)).toBe(warns);
});

test('ros2 keeps its plain tags although a distribution has tagged the last version too', async () => {
  const { repo } = ready();
  repo.sh('git switch -qc ros2; git tag humble-1.0.0 $(git commit-tree -m Pin -p HEAD HEAD^{tree})');
  repo.git('push', '-qu', '--tags', 'origin', 'ros2');
  expect((await plan(repo, { branch: 'ros2' })).tag).toBe('1.0.1');
});

describe('packages at different versions', () => {
  const radarAt = (version) => ({ 'radar/package.xml': manifest({ name: 'radar', version }) });

  test('a new one that is lower joins the release, and the plan names it', async () => {
    const { repo, remote } = readyWithTwo();
    repo.commit('Add a radar', radarAt('0.1.0'));
    expect((await call(repo, status)).packages.map(({ nextTag }) => nextTag)).toEqual(Array(3).fill('1.0.1'));
    expect((await run(repo, { bump: 'minor', generate: true })).said).toContain('at 1.1.0: radar (0.1.0)');
    expect(remote.git('show', '1.1.0:radar/package.xml')).toContain('<version>1.1.0<');
  });

  test('one that the last tag holds stops the release, also after a move', async () => {
    const both = readyWithTwo(radarAt('0.1.0'));
    both.repo.sh('git mv radar moved; git commit -qm Move');
    await expectRefused(both, {}, /radar is at 0.1.0 but .* --version 1.0.1\./);
  });

  test.each([
    ['a new one is higher', radarAt('5.0.0')],
    ['a released one is written anew at 0.0.0', { 'lidar/package.xml': manifest({ name: 'lidar', version: '0.0.0' }) }],
    ['a released one has fallen back', { 'lidar/package.xml': manifest({ name: 'lidar', version: '0.3.0' }) }],
  ])('--version aligns them if %s', async (_, files) => {
    const { repo, remote } = readyWithTwo();
    repo.commit('Edit a manifest', files);
    expect((await run(repo, { version: '1.0.1', generate: true })).exitCode).toBe(0);
    expect(new Set(remote.git('grep', '-h', '<version>', '1.0.1').match(/[\d.]+/g))).toEqual(new Set(['1.0.1']));
  });

  test('check tells the author of new ones to take the version of the others', async () => {
    const root = folderWith({
      ...radarAt('0.0.0'),
      'a/package.xml': manifest({ name: 'a', version: '0.0.0' }),
      ...packageFiles('sonar'),
    });
    const mismatches = (await call({ root }, check)).findings.filter(({ rule }) => rule === 'version-mismatch');
    expect(new Set(mismatches.map(({ message }) => message.split('. ').at(-1)))).toEqual(
      new Set(['Change it to 1.0.0.']),
    );
  });
});

test('a release from the branch of a distribution ends with the command for bloom', async () => {
  const { repo, remote } = ready();
  repo.sh('git switch -qc jazzy-devel; git push -qu origin jazzy-devel');
  repo.sh('git remote set-url origin git@example.org:team/sonar_ros.git');
  repo.git('config', `url.${remote.root}.insteadOf`, 'git@example.org:team/sonar_ros.git');
  expect((await run(repo)).summary.split('\n').at(-1)).toBe('bloom-release --rosdistro jazzy --track jazzy sonar_ros');
});

describe('status of all branches', () => {
  function withThreeBranches() {
    const { repo, remote } = released();
    releaseOn(repo, 'humble', '1.1.0');
    releaseOn(repo, 'jazzy', '1.2.0');
    repo.git('switch', '-q', 'jazzy');
    repo.commit('Add a brake');
    repo.commit('Add a horn');
    repo.sh(
      'git push -q origin jazzy jazzy:topic; git reset -q --hard HEAD~; git switch -q main; git branch -qD humble',
    );
    repo.git('remote', 'set-url', 'origin', `${remote.root}/gone`);
    return repo;
  }

  test('reads each from git, without the remote', async () => {
    const repo = withThreeBranches();
    const before = repo.state();
    expect(await call(repo, status, { branches: true })).toMatchObject({
      exitCode: 0,
      branches: [
        { name: 'jazzy', remote: 'origin', lastRelease: { tag: '1.2.0' }, waitingCommits: 2, nextVersion: '1.2.1' },
        { name: 'humble', remote: 'origin', needsRelease: false, waitingCommits: 0, nextVersion: '1.1.1' },
        { name: 'main', remote: null, lastRelease: { date: expect.stringMatching(/^2024-01-1\dT/) } },
      ],
    });
    expect(repo.state()).toBe(before);
  });

  test('prints a table, also on a branch with no package, and in a workspace', SLOW, () => {
    const repo = withThreeBranches();
    repo.sh('git switch -qc docs; git rm -rq .; git commit -qm Empty');
    const { stdout } = repo.run('status --branches');
    expect(stdout).toMatch(/^origin\/jazzy +1\.2\.0 +2024-01-\d\d +2 +1\.2\.1$/m);
    expect(stdout).toContain('Unreleased changes are on jazzy.');
    repo.git('switch', '-q', 'main');
    const root = folderWith();
    for (const name of ['one', 'two']) repo.git('clone', '-q', '.', `${root}/src/${name}`);
    const { branches, repositories } = JSON.parse(rep132(root, 'status --branches --format json').stdout);
    expect(branches.filter(({ name }) => name === 'jazzy').map(({ repository }) => repository)).toEqual([
      'src/one',
      'src/two',
    ]);
    expect(repositories.map(({ needsRelease }) => needsRelease)).toEqual([true, true]);
  });
});
