/** `release --edit`, with editors that need no terminal. */
import { expect, test } from 'vitest';
import { generate, tag } from '../../src/commands/index';
import { manifest } from '../support/files';
import { edit, ready, readyWithTwo, rejected, run } from '../support/releasing';
import { call, packageFiles, repository, withRemote } from '../support/repository';

const REWORD = 'sed -i s/New/Better/';

test('with --generate: after a no, the next run has the edits, and drafts only what is new', async () => {
  const repo = repository({ ...packageFiles('lidar'), 'sonar/package.xml': manifest({ version: '1.0.0' }) });
  const remote = withRemote(repo);
  repo.commit('wip', { 'lidar/a': '1', 'sonar/a': '1' });
  repo.commit('oops', { 'lidar/b': '1' });
  const editor = 'sed -i -e "s/wip/Filter the noise/" -e /oops/d';
  const stopped = await edit(repo, editor, { generate: true, ask: () => 'no' });
  expect(stopped).toMatchObject({
    exitCode: 2,
    summary: expect.stringContaining('saved in lidar/CHANGELOG.rst, sonar/CHANGELOG.rst.'),
  });

  repo.sh('echo 1 >lidar/c; git add lidar/c; git commit -qm "Add a range"');
  expect((await edit(repo, 'cp "$1" .git/seen #', { generate: true })).exitCode).toBe(0);
  expect(repo.read('.git/seen')).not.toContain('rep132-');
  const released = (name) => remote.git('show', `1.0.1:${name}/CHANGELOG.rst`);
  expect(released('lidar')).toMatch(/-\n\* Add a range\n\* Filter the noise\n\* Contributors: Dev One\n\n1\.0\.0/);
  expect(released('sonar')).toMatch(/-\n\* Filter the noise\n\* Contributors: Dev One$/);
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('after a failed editor, the edits can be committed and released without it', async () => {
  const { repo, remote } = ready();
  expect(await edit(repo, `${REWORD} "$1"; exit 3 #`)).toMatchObject({
    exitCode: 2,
    said: expect.stringMatching(/exit code 3.\nYour edits are saved in CHANGELOG.rst/),
  });
  repo.git('commit', '-qam', 'Update the changelog');
  await run(repo);
  expect(remote.git('show', '1.0.1:CHANGELOG.rst')).toContain('* Better');
});

test('the undo after a failed hook keeps the edits', async () => {
  const { repo } = ready();
  const before = repo.read();
  repo.hook('pre-commit', 'exit 1');
  expect((await edit(repo, REWORD)).said).toMatch(/git commit failed[^]*Your edits are saved/);
  expect([repo.read(), repo.git('status', '--porcelain')]).toEqual([
    before.replace('New', 'Better'),
    'M CHANGELOG.rst',
  ]);
});

test('fills a section that did not exist, and keeps the line endings', async () => {
  const files = packageFiles('');
  const repo = repository({ ...files, 'CHANGELOG.rst': files['CHANGELOG.rst'].replaceAll('\n', '\r\n') });
  await edit(repo, 'printf "* One\\n* Two\\n" >>', { push: false, date: '2024-03-05' });
  const added = '1.0.1 (2024-03-05)\n------------------\n* One\n* Two\n\n1.0.0 (';
  expect(repo.read()).toBe(files['CHANGELOG.rst'].replace('1.0.0 (', added).replaceAll('\n', '\r\n'));
});

test('commits the edit of a section that "tag" has stamped', async () => {
  const { repo, remote } = ready();
  await call(repo, tag);
  repo.commit('Stamp', {});
  await edit(repo, REWORD);
  expect(remote.git('show', '1.0.1:CHANGELOG.rst')).toContain('* Better');
});

test('takes uncommitted changes in the section, but not in the rest of the file', async () => {
  const { repo, remote } = ready();
  repo.commit('Add a filter');
  await call(repo, generate);
  const drafted = repo.read();
  repo.write({ 'CHANGELOG.rst': `${drafted}* Unseen\n` });
  expect((await edit(repo, 'false')).said).toMatch(/^CHANGELOG.rst: error: this file has uncommitted changes/);
  repo.write({ 'CHANGELOG.rst': drafted });
  await edit(repo, 'true');
  expect(remote.git('show', '1.0.1:CHANGELOG.rst')).toContain('* Add a filter');
});

test.each([
  ["sed -i '/== sonar/d'", 'the line ".. ===== sonar/CHANGELOG.rst" is missing'],
  ['echo >>sonar/CHANGELOG.rst; true', 'changed while the editor was open'],
])('keeps its own file if the edits do not fit the changelogs: %s', async (damage, message) => {
  const { repo } = readyWithTwo();
  const { said } = await edit(repo, `${REWORD} "$1"; ${damage}`);
  expect(said).toContain(message);
  expect(said).toContain('Your edits are in .git/REP132_EDIT.rst');
  expect(repo.sh('grep -rl Better .git/REP* lidar sonar; git tag')).toBe('.git/REP132_EDIT.rst\n1.0.0');
});

test('opens no editor in a dry run, or to resume a failed push', async () => {
  const both = ready();
  expect(await edit(both.repo, 'false', { dryRun: true })).toMatchObject({ exitCode: 0, version: '1.0.1' });
  await rejected(both);
  expect((await edit(both.repo, 'false', { bump: 'minor' })).said).toContain('there is nothing to edit');
  expect(both.remote.git('tag', '-l', '1.1.0')).toBe('1.1.0');
});

test('does not push a committed release unedited, and says how to change it', async () => {
  const { repo, remote } = ready();
  await run(repo, { push: false });
  expect(await edit(repo, REWORD)).toMatchObject({ exitCode: 1, said: expect.stringContaining('Leave out --edit') });
  repo.commit('Reword', { 'CHANGELOG.rst': repo.read().replace('New', 'Better') });
  await run(repo);
  expect(remote.git('show', '1.0.1:CHANGELOG.rst')).toContain('* Better');
});
