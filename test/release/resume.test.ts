/** A release whose push has failed. */
import { expect, test } from 'vitest';
import { add, status } from '../../src/commands/index';
import {
  expectRefused,
  followGitAdvice,
  ready,
  readyWithTwo,
  rejected,
  run,
  unpushed,
  whilePushesFail,
} from '../support/releasing';
import { call } from '../support/repository';
import { SLOW } from '../support/slow';

test('a fix that was committed after it goes into the tag, and is named', SLOW, async () => {
  const { repo, remote } = await rejected();
  const fix = repo.commit('Fix the test');
  expect((await run(repo, { bump: 'minor' })).said).toMatch(/made after the release commit[^]*Fix the test/);
  expect(remote.git('rev-parse', '1.1.0')).toBe(fix);
});

test('work on the next release makes it stop, and --commit settles that', async () => {
  const both = await rejected();
  const releaseCommit = both.repo.git('rev-parse', 'HEAD');
  await call(both.repo, add, { text: 'Next' });
  both.repo.commit('Next');
  const [, commit] = /--commit (\w+)/.exec(await expectRefused(both, { nonInteractive: true }, /1 later commit/));
  expect((await run(both.repo, { commit })).said).toMatch(/lacks 1 commit of this branch:\n.* Next/);
  expect(both.remote.git('rev-parse', '1.1.0', 'main^')).toBe(`${releaseCommit}\n${releaseCommit}`);
});

test('the advice for such an option starts over', SLOW, async () => {
  const both = await rejected();
  followGitAdvice(both.repo, await expectRefused(both, { bump: 'major' }, /--bump major asks for another version/));
  await run(both.repo, { bump: 'major' });
  expect(both.remote.git('tag')).toBe('1.0.0\n2.0.0');
});

test('after --no-push, the same flags push that release and make no second one', async () => {
  const { repo, remote } = await unpushed();
  await run(repo, { bump: 'minor', nonInteractive: true });
  expect(remote.git('tag')).toBe('1.0.0\n1.1.0');
});

test('status tells of the waiting version, and gives it as the next one', SLOW, async () => {
  const { packages, said } = await call((await rejected()).repo, status);
  expect(said).toContain('1.1.0 is stamped, but its tag does not seem to be pushed');
  expect(packages).toMatchObject([{ nextVersion: '1.1.0', nextTag: '1.1.0', lastRelease: { version: '1.0.0' } }]);
});

test('a tag that a reset left behind is called that, with the way to delete it', async () => {
  const both = await rejected();
  both.repo.git('reset', '-q', '--hard', 'origin/main');
  followGitAdvice(both.repo, await expectRefused(both, { bump: 'minor' }, /only in this clone/));
  expect(await run(both.repo, { bump: 'minor', dryRun: true })).toMatchObject({ exitCode: 0, tag: '1.1.0' });
});

test('after --no-push, the tag moves to a commit that corrects the section', SLOW, async () => {
  const { repo } = await unpushed();
  const corrected = repo.commit('Reword', { 'CHANGELOG.rst': repo.read().replace('* New', '* Newer') });
  expect((await run(repo, { dryRun: true })).git).toContainEqual(['tag', '--force', '1.1.0', corrected]);
});

test('--generate does not hide that someone else has released the version whose push failed', async () => {
  const both = await rejected();
  await run(both.remote.clone(), { bump: 'minor', message: 'Their release' });
  await expectRefused(both, { generate: true, bump: 'minor' }, /If someone else has released 1.1.0/);
});

test('a tag that differs from the one that someone else has pushed stops the next release', SLOW, async () => {
  const both = await rejected();
  await run(both.remote.clone(), { bump: 'minor', message: 'Theirs' });
  await expectRefused(both, {}, /If someone else has released 1.1.0.*git tag -d 1.1.0/);
  const ownTag = both.repo.sh('git rev-parse 1.1.0; git tag -d 1.1.0 >/dev/null');
  await expectRefused(both, {}, /drop your release commit, pull/);
  both.repo.git('tag', '1.1.0', ownTag);
  both.repo.sh('git fetch -q --no-tags; git reset -q --hard origin/main');
  await call(both.repo, add, { text: 'Next' });
  both.repo.commit('Next');
  followGitAdvice(both.repo, await expectRefused(both, {}, /tag 1.1.0 in this clone is on another commit/));
  expect(await run(both.repo, { dryRun: true })).toMatchObject({ exitCode: 0, tag: '1.1.1' });
});

test('after --no-push, status announces that release, and --generate pushes it too', SLOW, async () => {
  const { repo, remote } = ready();
  await run(repo, { generate: true, push: false });
  expect((await call(repo, status)).packages).toMatchObject([{ nextVersion: '1.0.1', nextTag: '1.0.1' }]);
  await run(repo, { generate: true });
  expect(remote.git('tag')).toBe('1.0.0\n1.0.1');
});

test('after --no-push and a rebase, status still announces that release', SLOW, async () => {
  const { repo, remote } = await unpushed();
  remote.clone().sh('echo >other; git add other; git commit -qm Other; git push -q');
  repo.git('pull', '-q', '--rebase');
  expect((await call(repo, status)).packages).toMatchObject([{ nextVersion: '1.1.0', nextTag: '1.1.0' }]);
  expect(await run(repo, {})).toMatchObject({ exitCode: 0, tag: '1.1.0' });
});

test('status names a failed push also if the branch has reached the remote', SLOW, async () => {
  const { repo } = await rejected();
  await call(repo, add, { text: 'Next' });
  repo.sh('git commit -qam Next; git push -q');
  expect((await call(repo, status)).said).toContain('the push of 1.1.0 did not finish');
});

test(
  '--finish has a way on if the commit went into a pull request, and its squash is pulled on top of it',
  SLOW,
  async () => {
    const both = await rejected();
    const squash = both.repo
      .sh(`git tag -d 1.1.0 >/dev/null; squash=$(git commit-tree -m "Release (#3)" -p HEAD^ HEAD^{tree})
    git push -q origin $squash:refs/heads/main; git pull -q --no-rebase --no-edit; echo $squash`);
    followGitAdvice(both.repo, await expectRefused(both, { finish: true }, /has 2 commits that the remote lacks/));
    await run(both.repo, { finish: true });
    expect(both.remote.git('rev-parse', '1.1.0')).toBe(squash);
  },
);

test('it stops for a commit of another branch, an uncommitted section, and a last tag that is not the published one', async () => {
  const both = await rejected();
  const { repo } = both;
  const commit = repo.git('commit-tree', '-m', 'Elsewhere', '-p', 'HEAD', 'HEAD^{tree}');
  await expectRefused(both, { commit }, /is not on this branch. Give --commit/);
  repo.write({ 'CHANGELOG.rst': repo.read().replace('* New', '* Newer') });
  await expectRefused(both, {}, /uncommitted changes/);
  repo.sh('git checkout -q .; git tag -f 1.0.0 HEAD');
  await expectRefused(both, {}, /tag 1.0.0 in this clone is on another commit/);
});

test('--commit does not tag a release that the branch has reverted', async () => {
  const both = await rejected();
  both.repo.git('revert', '--no-edit', 'HEAD');
  await expectRefused(both, { commit: 'HEAD^' }, /no longer holds 1.1.0.*leave out --commit/);
});

test('--no-tag makes no second release after its process has died, and does not call an edit committed', async () => {
  const both = ready();
  const { repo } = both;
  const options = { bump: 'minor', tag: false, nonInteractive: true };
  repo.hook('post-commit', 'cp .git/REP132_UNPUSHED .git/at-death');
  await run(repo, options);
  repo.sh('mv .git/at-death .git/REP132_UNPUSHED');
  expect(await run(repo, options)).toMatchObject({ exitCode: 0, version: '1.1.0', git: [] });
  repo.git('reset', '-q', 'HEAD^');
  await expectRefused(both, options, /the release of 1.1.0 was interrupted before its commit/);
  repo.git('commit', '-qam', 'Release');
  expect(await run(repo, { ...options, tag: true })).toMatchObject({ exitCode: 0, tag: '1.1.0' });
});

test('an edit after the release commit is not called an interrupted release', async () => {
  const both = await rejected();
  both.repo.sh('git tag -d 1.1.0; echo "<!-- Formatted -->" >> package.xml');
  expect(await expectRefused(both, {}, /uncommitted changes/)).not.toContain('interrupted');
});

test('work that an attempt left out of the tag stays out when its push is repeated', async () => {
  const both = await unpushed();
  const released = both.repo.git('rev-parse', 'HEAD');
  both.repo.commit('Work for the next release');
  await rejected(both);
  const { exitCode, said } = await run(both.repo, { bump: 'minor' });
  expect([exitCode, said]).toEqual([0, expect.stringContaining('Work for the next release')]);
  expect(both.remote.git('rev-parse', '1.1.0')).toBe(released);
});

test('a release on another branch does not make rep132 forget the unfinished one', async () => {
  const { repo, remote } = await rejected();
  const fix = repo.commit('Fix what the server refused');
  repo.sh('git switch -qc jazzy 1.0.0; git push -qu origin jazzy');
  expect(await run(repo)).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  repo.git('switch', '-q', 'main');
  await run(repo, { bump: 'minor' });
  expect(remote.git('rev-parse', '1.1.0')).toBe(fix);
  expect(repo.sh('ls .git')).not.toContain('REP132_UNPUSHED');
});

test('the release of one package does not resume that of another at the same version', async () => {
  const { repo, remote } = readyWithTwo({ '.rep132.json': '{ "release": { "tag": "{package}-{version}" } }' });
  await run(repo, { path: 'lidar' });
  await whilePushesFail(remote, () => run(repo, { path: 'sonar' }));
  const again = { path: 'lidar', bump: 'patch', nonInteractive: true };
  expect(await run(repo, again)).toMatchObject({ exitCode: 0, tag: 'lidar-1.0.2' });
  expect(remote.git('tag')).not.toContain('sonar');
  expect(repo.read('.git/REP132_UNPUSHED')).toBe('1.0.1 sonar-1.0.1\n');
});

test('nor does a distribution resume the release of another', async () => {
  const { repo, remote } = ready({ '.rep132.json': '{ "release": { "tag": "{version}-{branch}" } }' });
  repo.sh('git branch humble; git switch -qc jazzy; git push -qu origin jazzy humble');
  await whilePushesFail(remote, () => run(repo));
  repo.git('switch', '-q', 'humble');
  await whilePushesFail(remote, () => run(repo));
  repo.git('switch', '-q', 'jazzy');
  expect(await run(repo)).toMatchObject({ exitCode: 0, tag: '1.0.1-jazzy' });
  expect(remote.git('tag')).not.toContain('humble');
});

test('starting over names the work that was amended into the release commit, and keeps it', async () => {
  const both = await rejected();
  both.repo.sh('echo fix >fix.py; git add fix.py; git commit -q --amend --no-edit');
  followGitAdvice(both.repo, await expectRefused(both, { bump: 'major' }, /release commit to fix\.py/));
  expect(both.repo.git('log', '--branches', '--format=%s', '--', 'fix.py')).toBe('1.1.0');
});

test('after two releases with --no-push, the first tag is named, and the advice pushes it', SLOW, async () => {
  const { repo, remote } = await unpushed();
  repo.commit('More');
  await run(repo, { generate: true, push: false });
  followGitAdvice(repo, (await run(repo)).said);
  expect(remote.git('tag')).toBe('1.0.0\n1.1.0\n1.1.1');
});
