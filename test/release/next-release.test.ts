/** The next version, as `release`, `tag` and `status` all see it. */
import { expect, test } from 'vitest';
import { status } from '../../src/commands/status';
import { tag } from '../../src/commands/tag';
import { manifest, release, section } from '../support/files';
import { expectRefused, prepared, ready, readyWithTwo, run } from '../support/releasing';
import { call, packageFiles, repository, withRemote } from '../support/repository';
import { SLOW } from '../support/slow';

async function nextVersions(repo, options) {
  const results = [
    await run(repo, { ...options, dryRun: true }),
    await call(repo, tag, { ...options, dryRun: true }),
    await call(repo, status, options),
  ];
  return results.map(({ version, packages, said }) => [version ?? packages[0].nextVersion, said]);
}

test.each([
  ['a tag', 'git commit -q --allow-empty -m Other; git tag 1.1.0', 'another branch has the tag 1.1.0'],
  ['its package.xml', 'sed -i s/1.0.0/2.0.0/ package.xml; git commit -qam Raise', 'the branch main is at 2.0.0'],
])(
  '--bump auto stays in its series if another release branch has a higher one by %s',
  SLOW,
  async (_, script, reason) => {
    const { repo } = ready();
    repo.sh(
      `git branch jazzy; ${script}; git push -q --tags origin main; git switch -q jazzy; git push -qu origin jazzy`,
    );
    repo.commit('feat: add a filter');
    expect(await nextVersions(repo, { bump: 'auto' })).toEqual(
      Array(3).fill(['1.0.1', expect.stringContaining(reason)]),
    );
  },
);

test(
  'a release with nothing new gets its empty sections after one question, and --generate makes none',
  SLOW,
  async () => {
    const { repo, remote } = readyWithTwo({ ...packageFiles('lidar'), ...packageFiles('sonar') });
    expect(await expectRefused({ repo, remote }, {}, /confirm with -y/)).not.toContain('generate');
    expect(await run(repo, { generate: true, nonInteractive: true })).toMatchObject({ exitCode: 0, git: [] });
    const questions = [];
    await run(repo, { date: '2024-03-05', confirm: (question, byDefault) => questions.push(byDefault) > 0 });
    expect(questions).toEqual([false]);
    for (const name of ['lidar', 'sonar'])
      expect(remote.git('show', `1.0.1:${name}/CHANGELOG.rst`)).toMatch(/\n1\.0\.1 \(2024-03-05\)\n-+\n\n1\.0\.0 /);
  },
);

test('the plan of a first release says how to keep the version', SLOW, async () => {
  const { repo, remote } = ready(packageFiles('', { sections: [section('Forthcoming', '* Start')] }), '');
  expect((await run(repo, { dryRun: true })).said).toContain('"rep132 release --version 1.0.0"');
  await run(repo, { version: '1.0.0' });
  expect(remote.git('tag')).toBe('1.0.0');
});

test('status sends an open pull request to --finish, and says when release would pass over a version', async () => {
  expect((await call((await prepared()).repo, status)).said).toMatch(/Once it is merged.*--finish/);
  const sections = [section('Forthcoming', '* Next'), section('1.0.1 (2024-02-01)', '* New'), release()];
  const { repo } = ready();
  repo.commit('Next', { ...packageFiles('', { sections }), 'package.xml': manifest({ version: '1.0.1' }) });
  for (const [version, said] of (await nextVersions(repo, {})).toSpliced(1, 1))
    expect([version, said]).toEqual(['1.0.2', expect.stringMatching(/1.0.1 is stamped.*--finish/)]);
});

test('--generate with nothing to release names a version that is stamped and has no tag', async () => {
  const { repo } = await prepared();
  expect((await run(repo, { generate: true })).said).toMatch(/1.0.1 is stamped, but its tag is not pushed.*--finish/);
});

test('a removed package is named, and commits outside all packages are counted', async () => {
  const sections = [section('Forthcoming', '* New'), release()];
  const repo = repository({ ...packageFiles('lidar'), ...packageFiles('sonar', { sections }) });
  withRemote(repo);
  repo.commit('Tune CI', { '.github/ci.yml': 'on: push' });
  repo.sh('git rm -rq lidar; git commit -qm "Drop lidar"');
  const { said, outside } = await call(repo, status);
  expect(said).toMatch(/the package lidar was removed by \w+ "Drop lidar"/);
  expect(outside).toContainEqual(expect.objectContaining({ subject: 'Tune CI' }));
  const planned = (await run(repo, { dryRun: true })).said;
  expect(planned).toMatch(/lidar was removed[^]*commits? changed no package/);
  expect(planned).not.toContain('Tune CI');
});

test.each([{}, { tag: false }])(
  '--bump auto sees the series of a branch that the clone lacks, with %j',
  SLOW,
  async (options) => {
    const { repo, remote } = ready();
    repo.sh(
      'git branch jazzy; sed -i s/1.0.0/1.1.0/ package.xml; git commit -qam Raise; git push -q origin main jazzy',
    );
    const clone = remote.clone('--single-branch', '-b', 'jazzy');
    clone.commit('feat: add a filter');
    expect((await run(clone, { ...options, bump: 'auto', dryRun: true })).version).toBe('1.0.1');
  },
);

test("--bump auto warns before it takes a distribution's branch ahead of the default branch", async () => {
  const { repo } = ready();
  repo.commit('feat: add a filter');
  repo.sh('git push -q; git switch -qc jazzy; git push -qu origin jazzy');
  expect((await run(repo, { bump: 'auto', dryRun: true })).said).toMatch(/takes jazzy ahead of main.*--bump patch/);
  repo.git('switch', '-q', 'main');
  expect((await run(repo, { bump: 'auto', dryRun: true })).said).not.toContain('ahead of');
});

test('tag gives some packages the version of all that share their tag', SLOW, async () => {
  const { repo } = readyWithTwo(
    packageFiles('radar', { version: '0.0.0', sections: [section('Forthcoming', '* Start')] }),
  );
  repo.commit('feat: add a filter', { 'sonar/filter': '' });
  const stamp = (options) => call(repo, tag, { ...options, dryRun: true });
  expect(await stamp({ path: 'lidar', bump: 'auto' })).toMatchObject({
    version: '1.1.0',
    files: [{ path: 'lidar/CHANGELOG.rst' }],
  });
  expect((await stamp({ path: 'radar' })).version).toBe('1.0.1');
});

test('status gives no next version to an ignored package that a release leaves alone', SLOW, async () => {
  const { repo } = readyWithTwo({
    ...packageFiles('vendored', { version: '0.1.0' }),
    '.rep132.json': '{"ignore": ["vendored"]}',
  });
  const { packages, said } = await call(repo, status);
  expect([packages.map(({ nextVersion }) => nextVersion), said]).toEqual([['1.0.1', '1.0.1', null], '']);
});

test('for packages with tags and versions of their own, the advice names the package', async () => {
  const sections = [section('Forthcoming', '* New'), section('2.0.0 (2024-01-01)', '* Old')];
  const both = readyWithTwo(packageFiles('sonar', { version: '2.0.0', sections }));
  both.repo.sh('git tag -d 1.0.0; git tag lidar-1.0.0; git tag sonar-2.0.0; git push -q --tags origin :1.0.0');
  await expectRefused(both, { finish: true }, /each is released alone.*"rep132 release --finish lidar"/);
  expect((await run(both.repo, { path: 'sonar', tag: false })).summary).toContain('"rep132 release --finish sonar"');
  expect((await call(both.repo, status)).said).toContain('"rep132 release sonar"');
});
