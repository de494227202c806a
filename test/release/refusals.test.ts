/** What a release checks before it writes. */
import { expect, test } from 'vitest';
import { generate } from '../../src/commands/index';
import { release as releaseCommand } from '../../src/commands/release';
import { manifest, release, section } from '../support/files';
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

test('uncommitted changes in a file that it edits', async () => {
  const { repo } = ready();
  repo.write({ 'sonar/CHANGELOG.rst': repo.read('sonar/CHANGELOG.rst').replace('New', 'Newer') });
  await expectRefused(repo, {}, /sonar\/CHANGELOG.rst: error: this file has uncommitted changes/);
});

test('a tag that exists, here or on the remote', async () => {
  const { repo, remote } = ready();
  repo.git('tag', '1.0.1');
  remote.git('tag', '1.1.0', 'main');
  await expectRefused(repo, {}, /tag 1.0.1 exists already/);
  await expectRefused(repo, { bump: 'minor' }, /tag 1.1.0 exists already on "origin"/);
});

test('a missing upstream, which --no-push does not need', SLOW, async () => {
  const { repo } = ready();
  repo.git('branch', '--unset-upstream');
  await expectRefused(repo, {}, /git push -u origin main/);
  await call(repo, releaseCommand, { push: false });
  expect(repo.git('tag', '--points-at', 'HEAD')).toBe('1.0.1');
});

test('a branch that has an upstream, if "git push" would still fail', async () => {
  const { repo } = ready();
  repo.git('config', 'push.default', 'nothing');
  await expectRefused(repo, {}, /error: "git push" would fail on this branch/);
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

test('packages at different versions, which --version aligns', async () => {
  const { repo } = ready({ 'lidar/package.xml': manifest({ name: 'lidar', version: '1.0.5' }) });
  await expectRefused(repo, {}, /Align them by adding "--version X.Y.Z"/);
  await expectRefused(repo, { version: '1.0.2' }, /lower than the current version, 1.0.5/);
  expect(await call(repo, releaseCommand, { version: '1.1.0', dryRun: true })).toMatchObject({
    exitCode: 0,
    tag: '1.1.0',
  });
});

test('a missing section', async () => {
  const { repo } = ready(packageFiles('sonar'));
  await expectRefused(repo, { nonInteractive: false }, /warning: there is no pending section[^]*confirm with -y/);
});

test('but -y confirms a missing section', SLOW, async () => {
  const { repo } = ready(packageFiles('sonar'));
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

test('a heading that names another version than the option', () => {
  const repo = repository(packageFiles('', { sections: [section('1.1.0 (forthcoming)', '* New'), release()] }));
  return expectRefused(repo, { version: '1.2.0', push: false }, /this heading says 1.1.0, but --version says 1.2.0/);
});

test('configs that disagree on the tag, and a tag that needs a branch where there is none', async () => {
  const { repo } = ready({ 'sonar/.rep132.json': '{"release":{"tag":"v{version}"}}' });
  repo.git('switch', '-q', '--detach');
  await expectRefused(repo, { push: false }, /configs of these packages disagree/);
  await expectRefused(repo, { push: false, tagFormat: '{version}-{branch}' }, /Give it with --branch/);
});
