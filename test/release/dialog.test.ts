/** What stops a release at its question or in the editor. test/slow/release-terminal.test.ts uses a real terminal. */
import { expect, test } from 'vitest';
import { edit, expectRefused, merge, prepared, ready, run } from '../support/releasing';
import { packageFiles } from '../support/repository';
import { SLOW } from '../support/slow';

test('the answer no releases nothing', async () => {
  const { repo } = ready();
  const before = repo.state();
  const result = await edit(repo, 'false', { edit: false, ask: () => 'no' });
  expect([result.exitCode, result.summary, repo.state()]).toEqual([2, 'Stopped. Nothing was released.', before]);
});

test('a program whose `confirm` says no gets an error that says so', () =>
  expectRefused(ready(), { confirm: () => false }, /stopped at your request/));

test('with no way to ask, a package with no entry stops the release', async () => {
  const { repo, remote } = ready(packageFiles(''));
  expect((await edit(repo, 'false', { edit: false })).said).toContain('confirm with -y');
  expect(remote.git('tag')).toBe('1.0.0');
});

test('an editor that fails releases nothing, and what it saved is kept', async () => {
  const { repo, remote } = ready();
  expect((await edit(repo, 'sed -i s/New/Better/ "$1"; exit 3 #')).said).toContain('exit code 3');
  expect([repo.read(), remote.git('tag')]).toEqual([expect.stringContaining('* Better'), '1.0.0']);
});

test('an edit that fails the check is kept, and stops the release unless the user edits again', async () => {
  const { repo, remote } = ready();
  const questions = [];
  const ask = (question) => (questions.push(question), 'no');
  const { exitCode, said } = await edit(repo, 'sed -i s/New/*args/', { ask });
  expect([exitCode, said]).toEqual([1, expect.stringContaining('rst-unclosed-markup')]);
  expect(said).not.toContain('uncommitted');
  expect(questions).toEqual([expect.stringMatching(/Edit again\?$/)]);
  expect([repo.read(), remote.git('tag')]).toEqual([expect.stringContaining('* *args'), '1.0.0']);
});

test('an uncommitted change outside the section is not taken for an edit', async () => {
  const { repo } = ready();
  repo.write({ 'CHANGELOG.rst': `${repo.read()}* Unseen\n` });
  expect((await edit(repo, 'true')).said).toContain('this file has uncommitted changes');
});

test('an empty file cancels, and the file of an earlier run is named and left alone', async () => {
  const { repo } = ready();
  repo.write({ '.git/REP132_EDIT.rst': '* Mine\n' });
  const before = repo.state();
  expect(await edit(repo, ': >')).toMatchObject({
    exitCode: 2,
    said: expect.stringContaining('.git/REP132_EDIT.rst: warning: this file has your edits of an earlier run'),
  });
  expect([repo.state(), repo.sh('cat .git/REP132_EDIT*')]).toEqual([before, '* Mine']);
});

test('an editor that returns at once is named, and a file that it saves later stops the release', async () => {
  const { repo, remote } = ready();
  const ask = () => (repo.write({ '.git/REP132_EDIT.rst': '* Late words\n' }), 'yes');
  const { exitCode, said } = await edit(repo, 'true', { ask });
  expect([exitCode, said]).toEqual([2, expect.stringMatching(/nothing was changed in it[^]*REP132_EDIT.rst.*--wait/)]);
  expect([repo.read('.git/REP132_EDIT.rst'), remote.git('tag')]).toEqual(['* Late words\n', '1.0.0']);
});

test.each(['git commit -q --allow-empty -m Unfinished', 'git switch -qc jazzy; git push -qu origin jazzy'])(
  'with no question, "%s" while the editor is open stops the release, and the edits are kept',
  async (command) => {
    const { repo, remote } = ready();
    const { exitCode, said } = await edit(repo, `${command}; sed -i s/New/Better/`, { nonInteractive: true });
    expect([exitCode, said]).toEqual([1, expect.stringContaining('HEAD changed while the editor was open')]);
    expect([repo.read(), remote.git('tag')]).toEqual([expect.stringContaining('* Better'), '1.0.0']);
  },
);

test('a force push while the question waits is not undone', async () => {
  const { repo, remote } = ready();
  repo.sh('git commit -q --allow-empty -m Secret; git push -q');
  const ask = () => (remote.git('update-ref', 'refs/heads/main', 'main^'), 'yes');
  expect((await edit(repo, 'false', { edit: false, ask })).said).toContain('the branch main on "origin" changed');
  expect(remote.git('log', '--all', '--format=%s')).toBe('Start');
});

test('--finish tags no merge that was taken back while the question waited, also with a detached HEAD', async () => {
  const { repo, remote } = await prepared();
  merge({ repo }, '--no-ff');
  repo.git('switch', '-q', '--detach');
  const confirm = () => (remote.git('update-ref', 'refs/heads/main', 'main^'), true);
  expect((await run(repo, { finish: true, confirm })).said).toContain('the branch main on "origin" changed');
  expect(remote.git('tag')).toBe('1.0.0');
});

test('a release does not go to a URL that was set while the question waited', async () => {
  const both = ready();
  const other = both.remote.clone('--bare');
  const confirm = () => (both.repo.git('remote', 'set-url', 'origin', other.root), true);
  await expectRefused(both, { confirm }, /the settings of the remote "origin" changed/);
});

test('a push to another branch while the question waits does not stop the release', SLOW, async () => {
  const { repo, remote } = ready();
  remote.git('branch', 'feature', 'main');
  const confirm = () => (remote.git('branch', '-D', 'feature'), true);
  expect(await run(repo, { confirm })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
});
