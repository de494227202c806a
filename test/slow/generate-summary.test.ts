/** What `generate` tells the user. */
import { rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { generate } from '../../src/commands';
import { manifest } from '../support/files';
import { call, packageFiles, repository } from '../support/repository';

test('names the files that it changed, and suggests no --all for a package that was never released', async () => {
  const repo = repository({ ...packageFiles('a'), ...packageFiles('b') });
  repo.commit('Add c', { 'a/file': '', 'c/package.xml': manifest({ name: 'c' }) });
  repo.commit('Fix a', { 'a/other': '' });
  const { summary, said } = await call(repo, generate);
  expect(said).toBe('');
  expect(summary.split('\n')).toEqual([
    'Changed 3 changelogs:',
    '  b/CHANGELOG.rst: no new entries',
    '  a/CHANGELOG.rst: 2 new entries',
    '  c/CHANGELOG.rst: created, 1 new entry',
    'Edit and commit them, then run "rep132 release".',
  ]);
});

test('suggests --all for past releases, with advice that works', async () => {
  const repo = repository({ 'package.xml': manifest({ name: 'sonar' }) });
  expect((await call(repo, generate)).said).toMatch(/sonar has past releases .* each, run this command again/);
  repo.commit('Fix the drift');
  const path = basename(repo.root);
  const { said, summary } = await call({ root: dirname(repo.root) }, generate, { path });
  expect(said).toContain('delete its new changelog and run this command again with `all`');
  expect(summary).toContain(`run "rep132 release" in ${path}.`);
  rmSync(join(repo.root, 'CHANGELOG.rst'));
  expect((await call(repo, generate, { all: true })).said).toBe('');
  expect(repo.read()).toMatch(/Fix the drift[^]*1\.0\.0 \(/);
});
