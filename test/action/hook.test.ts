import { expect, test } from 'vitest';
import { checkForHook } from '../../src/commands/check-change';
import { proposing, withOldFault } from '../support/action';
import { ENV } from '../support/programs';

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

test('an old fault neither blocks a commit nor is mended in it, but a run on all files reports it', async () => {
  const repo = staging(withOldFault(), proposing('* One'));
  expect(await hook(repo, { fix: true })).toEqual([0]);
  expect(repo.read(SONAR)).toBe(proposing('* One')[SONAR]);
  expect(await hook(repo, { env: ENV })).toEqual([1, 'no-block-quote']);
  expect(await hook(repo, { paths: [SONAR, 'lidar/CHANGELOG.rst'] })).toEqual([1, 'no-block-quote']);
});

test('a new fault blocks the commit, and --fix mends it', async () => {
  const repo = staging(withOldFault(), proposing(' * One'));
  expect(await hook(repo)).toEqual([1, 'no-block-quote']);
  expect(await hook(repo, { fix: true })).toEqual([0]);
  expect(repo.read(SONAR)).toContain('-\n* One');
});
