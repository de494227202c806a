import { expect, test } from 'vitest';
import { check, debian, tag } from '../../src/commands';
import { checkForHook, checkSinceEachBase } from '../../src/commands/check-change';
import { proposing, withOldFault } from '../support/action';
import { section } from '../support/files';
import { ENV } from '../support/programs';
import { call, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';

const SONAR = 'sonar/CHANGELOG.rst';
const IN_COMMIT = { ...ENV, GIT_INDEX_FILE: '.git/index' };

async function hook(repo, options) {
  const { exitCode, findings } = await checkForHook(repo.root, { paths: [SONAR], env: IN_COMMIT, ...options });
  return [exitCode, ...findings.map(({ rule }) => rule)];
}

function staging(repo, files) {
  repo.write(files);
  repo.git('add', '-A');
  return repo;
}

test('an old fault neither blocks a commit nor is fixed in it, but a run on all files reports it', SLOW, async () => {
  const repo = staging(withOldFault(), proposing('* One'));
  expect(await hook(repo, { fix: true })).toEqual([0]);
  expect(repo.read(SONAR)).toBe(proposing('* One')[SONAR]);
  expect(await hook(repo, { env: ENV })).toEqual([1, 'no-block-quote']);
  expect(await hook(repo, { paths: [SONAR, 'lidar/CHANGELOG.rst'] })).toEqual([1, 'no-block-quote']);
});

test('a new fault blocks the commit, and --fix fixes it', async () => {
  const repo = staging(withOldFault(), proposing(' * One'));
  expect(await hook(repo)).toEqual([1, 'no-block-quote']);
  expect(await hook(repo, { fix: true })).toEqual([0]);
  expect(repo.read(SONAR)).toContain('-\n* One');
});

const withSections = (...titles) =>
  packageFiles('sonar', { sections: [...titles, '1.0.0 (2024-01-10)'].map((title) => section(title, '* One')) });

test('what tag writes is a warning for the hook and the Action, and an error for check and debian', SLOW, async () => {
  const repo = repository(withSections('Forthcoming'));
  await call(repo, tag, { version: '3.0.0' });
  staging(repo, {});
  expect(await hook(repo)).toEqual([0, 'version-ahead']);
  expect(await hook(repo, { strict: true })).toEqual([1, 'version-ahead']);
  expect(await checkSinceEachBase(repo.root, { env: ENV }, ['HEAD'])).toMatchObject({ exitCode: 0 });
  for (const [command, options] of [[check], [check, { since: 'HEAD' }], [debian]])
    expect((await command(repo.root, { env: ENV, ...options })).exitCode).toBe(1);
});

test('with no pending section before, only the next version at the top counts as stamped', SLOW, async () => {
  const repo = repository(withSections());
  const exitCode = async (...titles) => (await hook(staging(repo, withSections(...titles))))[0];
  expect(await exitCode('1.1.0 (2024-02-01)')).toBe(0);
  expect(await exitCode('3.0.0 (2024-02-01)')).toBe(1);
  expect(await exitCode('Forthcoming', '1.1.0 (2024-02-01)')).toBe(1);
  expect(await exitCode('1.1.0 (2024-02-02)', '1.0.1 (2024-02-01)')).toBe(1);
});
