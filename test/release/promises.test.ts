import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generate, tag } from '../../src/commands/index';
import { folderWith, manifest, release, section } from '../support/files';
import { withGitThatRuns } from '../support/git-wrapper';
import { testWith } from '../support/programs';
import { expectRefused, merge, prepared, ready, rejected, run } from '../support/releasing';
import { call, openRepository, packageFiles, repository, withRemote } from '../support/repository';
import { useNewSigningKey } from '../support/signing';
import { SLOW } from '../support/slow';

describe('a commit with no entry', () => {
  async function late(stampFirst) {
    const both = ready();
    both.repo.commit('Drafted');
    await call(both.repo, generate);
    both.repo.commit('Draft', {});
    if (stampFirst) await call(both.repo, tag);
    both.repo.commit('Late');
    return both;
  }

  test('stops the release, and is named with -y', SLOW, async () => {
    const both = await late();
    await expectRefused(both, {}, /1 commit with no entry:\n {2}\w+ Late\n/);
    expect(await run(both.repo, { nonInteractive: true, dryRun: true })).toMatchObject({
      exitCode: 0,
      said: expect.stringMatching(/warning.*\n.* Late/),
    });
  });

  test('does so after "tag" has removed the marker', async () => expectRefused(await late(true), {}, / Late\n/));

  test('is drafted by --generate, also into a new file', SLOW, async () => {
    const { repo, remote } = ready(packageFiles('sonar'));
    rmSync(join(repo.root, 'package.xml'));
    repo.commit('Add lidar', { 'lidar/package.xml': manifest({ name: 'lidar', version: '0.0.0' }) });
    expect(await run(repo, { generate: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
    expect(remote.git('show', '1.0.1:lidar/CHANGELOG.rst')).toMatch(
      /1\.0\.1 \(.*\n-+\n\* Add lidar\n\* Contributors: Dev One$/,
    );
    expect(await run(repo, { generate: true })).toMatchObject({ exitCode: 0, version: undefined, git: [] });
  });

  test('does not stop a team that writes by hand, which sees the first ten', SLOW, async () => {
    const { repo } = ready({ code: '' });
    repo.sh('for n in $(seq 12); do echo $n >>code; git commit -qam "Change $n"; done');
    expect(await run(repo, { dryRun: true })).toMatchObject({
      exitCode: 0,
      said: expect.stringMatching(/12 commits with no entry:\n(?: {2}\w+ Change \d+\n){10} {2}and 2 more$/),
    });
  });
});

describe('--finish', () => {
  test('refuses on the unmerged branch, unless --branch says that it is the release branch', async () => {
    const both = await prepared();
    await expectRefused(both, { finish: true }, /--branch prepare/);
    expect(await run(both.repo, { finish: true, branch: 'prepare', dryRun: true })).toMatchObject({
      exitCode: 0,
      tag: '1.0.1',
    });
  });

  test('tags the text of the review, and not from a branch that lacks it', SLOW, async () => {
    const both = await prepared();
    const { repo, remote } = both;
    const reviewed = repo.commit('Review', { 'CHANGELOG.rst': repo.read().replace('* New', '* Reviewed') });
    merge(both, '--no-ff');
    repo.git('switch', '-q', '-C', 'prepare', `${reviewed}^`);
    await expectRefused(both, { finish: true }, /pull the branch that it went into/);
    repo.git('switch', '-q', '--detach', 'main');
    await run(repo, { finish: true });
    expect(remote.git('rev-parse', '1.0.1')).toBe(reviewed);
  });

  test('names what a squash took in, and leaves out a package that came later', SLOW, async () => {
    const both = await prepared();
    both.repo.git('switch', '-q', 'main');
    both.repo.commit('In between');
    const squash = merge(both, '--squash');
    both.repo.commit('Later');
    expect((await run(both.repo, { finish: true })).said).toMatch(/1 commit with no entry:\n.* In between$/);
    expect(both.remote.git('rev-parse', '1.0.1')).toBe(squash);
  });

  test('takes in a listed commit that a rebase put after the stamp', SLOW, async () => {
    const both = await prepared();
    const listed = both.repo.commit('New');
    both.repo.git('switch', '-q', 'main');
    both.repo.git('merge', '-q', 'prepare');
    both.repo.commit('Later');
    both.repo.git('push', '-q');
    await run(both.repo, { finish: true });
    expect(both.remote.git('rev-parse', '1.0.1')).toBe(listed);
  });

  test('tags no version that was only raised', async () => {
    const { repo } = ready({ 'package.xml': manifest({ version: '1.1.0' }) });
    expect(await run(repo, { finish: true })).toMatchObject({ exitCode: 0, git: [] });
  });

  test('is not failed by a package that came after the release', SLOW, async () => {
    const two = repository(packageFiles('sonar'), '');
    two.commit('Add lidar', { 'lidar/package.xml': manifest({ name: 'lidar', version: '0.0.0' }) });
    const remote = withRemote(two);
    expect(await run(two, { finish: true })).toMatchObject({ exitCode: 0, tag: '1.0.0' });
    expect(remote.git('rev-parse', '1.0.0')).toBe(two.git('rev-parse', 'HEAD^'));
  });

  test('moves a tag that a review left behind, and refuses a section that the review broke', SLOW, async () => {
    const both = await prepared();
    const { repo, remote } = both;
    repo.git('tag', '1.0.1');
    repo.commit('Review', { 'CHANGELOG.rst': repo.read().replace('* New', '* *args') });
    repo.sh('git switch -q main; git merge -q prepare; git push -q');
    await expectRefused(both, { finish: true }, /rst-unclosed-markup/);
    const mended = repo.commit('Mend', { 'CHANGELOG.rst': repo.read().replace('*args', 'Mended') });
    repo.git('push', '-q');
    await run(repo, { finish: true });
    expect(remote.git('rev-parse', '1.0.1')).toBe(mended);
  });

  test("refuses a tag that is another branch's release", async () => {
    const both = await prepared();
    merge(both, '--squash');
    both.remote.git('tag', '1.0.1', both.remote.git('commit-tree', '-m', 'Other', '1.0.0^{tree}'));
    await expectRefused(both, { finish: true }, /has a tag 1.0.1 that is not on this branch/);
  });
});

describe('the tag', () => {
  test('has the form and kind of one that only the remote has', SLOW, async () => {
    const { repo, remote } = ready({}, '');
    remote.git('tag', '-m', 'First', 'v1.0.0', 'main');
    expect(await run(repo)).toMatchObject({ tag: 'v1.0.1' });
    expect(remote.git('cat-file', '-t', 'v1.0.1')).toBe('tag');
  });

  test('is not guessed in a shallow clone that cannot ask its remote', async () => {
    const { repo, remote } = ready({}, 'v1.0.0');
    repo.commit('More');
    repo.git('push', '-q');
    const clone = remote.clone('--depth=1');
    clone.git('remote', 'set-url', 'origin', join(folderWith(), 'gone'));
    await expectRefused({ repo: clone, remote }, { push: false }, /shallow and has no tags/);
  });

  testWith('ssh-keygen')('is signed if the last one was', async () => {
    const { repo } = ready({}, '');
    useNewSigningKey(repo);
    repo.git('tag', '-s', '-m', 'First', '1.0.0');
    await run(repo, { push: false });
    expect(repo.git('cat-file', 'tag', '1.0.1')).toContain('BEGIN SSH SIGNATURE');
  });

  test("and the commit follow the team's config, and flags win", SLOW, async () => {
    const config = { release: { tag: '{version}-{branch}', message: 'chore: release {version}', signoff: true } };
    const { repo } = ready({ '.rep132.json': JSON.stringify(config) }, '1.0.0-main');
    expect((await run(repo, { dryRun: true, message: 'Ship {tag}', signoff: false })).git[0].join(' ')).toMatch(
      /^commit --quiet -m Ship 1.0.1-main /,
    );
    await run(repo);
    expect(repo.git('log', '-1', '--format=%B', '1.0.1-main')).toBe(
      'chore: release 1.0.1\n\nSigned-off-by: Dev One <one@example.org>',
    );
  });

  test('of another branch makes its section one to remove', async () => {
    const both = ready({ 'CHANGELOG.rst': `${section('2.0.0 (2024-03-01)')}\n${release()}` });
    both.repo.git('tag', '2.0.0', both.repo.git('commit-tree', '-m', 'Other', 'HEAD^{tree}'));
    await expectRefused(both, {}, /tagged on another branch.*Remove it/);
  });
});

describe('the push', () => {
  test('goes to the pushurl, whose tags count', SLOW, async () => {
    const { repo, remote } = ready();
    const mirror = openRepository(folderWith());
    mirror.git('clone', '-q', '--bare', remote.root, '.');
    mirror.git('tag', '1.0.1', 'main');
    repo.git('config', 'remote.origin.pushurl', mirror.root);
    await expectRefused({ repo, remote }, {}, /tag 1.0.1 exists already/);
    await run(repo, { bump: 'minor' });
    expect([remote.git('tag'), mirror.git('tag', '--points-at', 'main')]).toEqual(['1.0.0', '1.1.0']);
  });

  test('goes on where the server has no atomic push, and sends no tag without its branch', async () => {
    const { repo, remote } = ready();
    remote.git('config', 'receive.advertiseAtomic', 'false');
    const hook = remote.hook('update', 'case "$1" in refs/heads/*) exit 1;; esac');
    expect([(await run(repo)).exitCode, remote.git('tag')]).toEqual([2, '1.0.0']);
    rmSync(hook);
    await run(repo);
    expect(remote.git('tag', '--points-at', 'main')).toBe('1.0.1');
  });

  test('that is rejected can become a pull request, at the same version', SLOW, async () => {
    const { repo } = await rejected();
    expect(await run(repo, { bump: 'minor', push: false })).toMatchObject({ version: '1.1.0', git: [] });
    expect(await run(repo, { bump: 'minor', tag: false })).toMatchObject({ exitCode: 0, version: '1.1.0' });
    expect([repo.git('tag'), repo.git('log', '--format=%s')]).toEqual(['1.0.0', '1.1.0\nStart']);
  });

  test('that is resumed after its section was mended takes the tag along', SLOW, async () => {
    const { repo, remote } = await rejected();
    const mended = repo.commit('Mend', { 'CHANGELOG.rst': repo.read().replace('* New', '* Mended') });
    await run(repo);
    expect(remote.git('rev-parse', '1.1.0')).toBe(mended);
  });

  test('is not resumed while the remote is ahead', async () => {
    const both = await rejected();
    const other = both.remote.clone();
    other.commit('Elsewhere');
    other.git('push', '-q');
    await expectRefused(both, {}, /Pull, then/);
  });

  test('of a branch needs one', async () => {
    const both = ready();
    both.repo.git('switch', '-q', '--detach');
    await expectRefused(both, {}, /HEAD is detached/);
  });

  test('can be left out, and then no branch is needed', SLOW, async () => {
    const { repo } = ready();
    repo.git('switch', '-q', '--detach');
    expect(await run(repo, { push: false })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  });
});

describe('acts only on what it planned from', () => {
  test.each([
    ['an edit', (repo) => repo.write({ 'CHANGELOG.rst': `${repo.read()}* Saved\n` })],
    ['a commit', (repo) => repo.commit('Meanwhile')],
    ['a tag', (repo) => repo.git('tag', '1.0.1')],
    [
      'a staged file',
      (repo) => repo.sh('cp package.xml old; echo >>package.xml; git add package.xml; mv old package.xml'),
    ],
  ])('%s during the prompt stops it', async (_, act) => {
    const { repo } = ready();
    let [asked, state] = [];
    const confirm = (question) => (act(repo), ([asked, state] = [question, repo.state()]), true);
    expect((await run(repo, { confirm })).said).toContain('changed after the release was planned');
    expect([asked, repo.state()]).toEqual([expect.stringContaining('from 1.0.0 to 1.0.1, with 1 entry'), state]);
  });

  test('its undo keeps an edit that was saved while a hook ran', async () => {
    const { repo } = ready();
    const before = repo.read();
    repo.hook('pre-commit', 'echo "* Saved" >>CHANGELOG.rst; exit 1');
    expect((await run(repo)).said).toContain('git commit failed');
    expect([repo.read(), repo.git('status', '--porcelain')]).toEqual([`${before}* Saved\n`, 'M CHANGELOG.rst']);
  });

  test("its undo keeps a user's commit, and does not tag it", async () => {
    const { repo } = ready();
    repo.hook('post-commit', 'rm "$0"; unset GIT_INDEX_FILE; git commit -q --allow-empty -m Mine');
    expect((await run(repo)).exitCode).toBe(2);
    expect([repo.git('log', '-1', '--format=%s'), repo.git('tag')]).toEqual(['Mine', '1.0.0']);
  });

  test('a tag that something moves before the push is not pushed', async () => {
    const { repo, remote } = ready();
    repo.hook(
      'reference-transaction',
      '[ $1 = committed ] && grep -q refs/tags || exit 0; rm "$0"; git tag -f 1.0.1 HEAD^',
    );
    expect((await run(repo)).said).toContain('1.0.1 is not on the commit that was checked');
    expect(remote.git('tag')).toBe('1.0.0');
  });

  test('a signal during the commit stops it before the tag', async () => {
    const both = ready();
    both.repo.hook('post-commit', 'echo committed');
    await expectRefused(both, { onOutput: () => process.emit('SIGHUP') }, /interrupted/);
  });

  test('a signal ends a push that waits in a hook, and the next run resumes the release', async () => {
    const { repo, remote } = ready();
    repo.hook('pre-push', 'echo waiting; rm "$0"; sleep 5 >/dev/null 2>&1');
    const { said } = await run(repo, { onOutput: () => process.emit('SIGTERM') });
    expect([said, remote.git('tag')]).toEqual([expect.stringContaining('not known whether the remote got'), '1.0.0']);
    await run(repo);
    expect(remote.git('tag')).toBe('1.0.0\n1.0.1');
  });

  test('a hook may not change the section', async () => {
    const { repo } = ready();
    const before = repo.state();
    repo.hook('pre-commit', 'sed -i s/New/Other/ CHANGELOG.rst; git add CHANGELOG.rst');
    expect((await run(repo)).said).toContain('a commit hook changed');
    repo.git('checkout', '-q', '.');
    expect(repo.state()).toBe(before);
  });

  test('a hook may tidy a file, and is heard', SLOW, async () => {
    const { repo } = ready();
    repo.hook('pre-commit', 'echo tidied; echo "<!-- tidy -->" >>package.xml; git add package.xml');
    let heard = '';
    expect((await run(repo, { onOutput: (text) => (heard += text) })).exitCode).toBe(0);
    expect([heard, repo.git('status', '--porcelain')]).toEqual([expect.stringContaining('tidied'), '']);
  });
});

test('an empty release draws a warning, and a manifest that bloom would refuse stops any', SLOW, async () => {
  const both = ready(packageFiles('', { sections: [section('Forthcoming'), release()] }));
  expect((await run(both.repo, { dryRun: true })).said).toContain('empty release');
  both.repo.commit('Drop the licence', { 'package.xml': manifest().replace(/<license>.*/, '') });
  await expectRefused(both, { nonInteractive: true }, /bloom would refuse/);
});

test('a release of one package is stopped by its twin elsewhere in the repository', async () => {
  const repo = repository({ ...packageFiles('sonar'), ...packageFiles('copy', { name: 'sonar' }) });
  await expectRefused(
    { repo, remote: withRemote(repo) },
    { path: 'sonar', tagPrefix: 'sonar-', nonInteractive: true },
    /bloom would refuse/,
  );
});

test('a plain release starts git at most 30 times', async () => {
  const { repo } = ready();
  repo.sh('git tag -fa -m First 1.0.0; git push -qf origin 1.0.0');
  repo.commit('Fix the drift');
  const env = withGitThatRuns('[ -n "$IS_COUNTED" ] || echo >>"$PWD/.git/starts"; export IS_COUNTED=1');
  expect(await run(repo, { generate: true, nonInteractive: true, env })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  expect(repo.read('.git/starts').length).toBeLessThanOrEqual(30);
});
