/** What a release checks before it writes. */
import { expect, test } from 'vitest';
import { generate } from '../../src/commands/index';
import { release as releaseCommand } from '../../src/commands/release';
import { release, section } from '../support/files';
import { readyWithTwo } from '../support/releasing';
import { call, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const PENDING = [section('Forthcoming', '* New'), release('* Old gain_', '', ' fault')];

function ready(files = {}) {
  return readyWithTwo({
    ...packageFiles('lidar', { sections: PENDING }),
    ...packageFiles('sonar', { sections: PENDING }),
    ...files,
  });
}

async function expectRefused(repo, options, message, exitCode = 1) {
  const before = repo.state();
  expect(await call(repo, releaseCommand, { nonInteractive: true, ...options })).toMatchObject({
    exitCode,
    said: expect.stringMatching(message),
  });
  expect(repo.state()).toBe(before);
}

test.each([
  [
    'in the section being released',
    [section('Forthcoming', '* *args'), release()],
    /sonar\/CHANGELOG.rst: error: .*rst-unclosed-markup/,
  ],
  [
    'in an old one that would crash bloom',
    [section('Forthcoming', '* New'), release('* Old', '  ---------')],
    /rst-misplaced-title/,
  ],
])('a fault %s', (_, sections, message) => expectRefused(ready(packageFiles('sonar', { sections })).repo, {}, message));

test('a missing upstream, which --no-push does not need', SLOW, async () => {
  const { repo } = ready();
  repo.git('branch', '--unset-upstream');
  await expectRefused(repo, {}, /git push -u origin main/);
  await call(repo, releaseCommand, { push: false });
  expect(repo.git('tag', '--points-at', 'HEAD')).toBe('1.0.1');
});

test('a remote that is ahead', async () => {
  const { repo, remote } = ready();
  remote.git(
    'update-ref',
    'refs/heads/main',
    remote.git('commit-tree', '-m', 'Elsewhere', '-p', 'main', 'main^{tree}'),
  );
  await expectRefused(repo, {}, /Pull, then/);
});

test('a missing section, unless -y confirms it', SLOW, async () => {
  const { repo } = ready(packageFiles('sonar'));
  await expectRefused(repo, { nonInteractive: false }, /warning: there is no pending section[^]*confirm with -y/);
  expect(await call(repo, releaseCommand, { nonInteractive: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
});

test('a version or a tag that is not well formed', async () => {
  const { repo } = ready();
  await expectRefused(repo, { version: '1.01.0' }, /is not a version/, 2);
  await expectRefused(repo, { tagPrefix: 'a..b' }, /git does not allow the tag name/, 2);
});

test('a --commit that holds no release', () =>
  expectRefused(
    repository(packageFiles('', { version: '1.1.0' })),
    { commit: 'HEAD', push: false },
    /holds no release/,
  ));

test('a changelog that --generate cannot draft into', () => {
  const { repo } = ready(packageFiles('sonar', { sections: [section('Forthcoming', '* Other'), ...PENDING] }));
  repo.commit('Tune', { 'sonar/code': 'new' });
  return expectRefused(repo, { generate: true }, /because of the errors above/);
});

test('a shallow clone that can hide commits with no entry, if the team uses generate', async () => {
  const { repo, remote } = ready();
  repo.commit('Tune', { 'sonar/code': 'new' });
  await call(repo, generate);
  repo.sh('git commit -qam Draft; git push -q');
  await expectRefused(remote.clone('--depth=1'), { nonInteractive: false }, /Or add -y, to release without looking/, 2);
});
