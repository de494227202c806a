import { expect, test } from 'vitest';
import { generate, release } from '../../src/commands/index';
import { commitSubject } from '../../src/history/messages';
import { manifest } from '../support/files';
import { call, packageFiles, repository } from '../support/repository';
import { SLOW } from '../support/slow';
import { ledgers } from './support';

const twoPackages = (more = {}) => repository({ ...packageFiles('lidar'), ...packageFiles('sonar'), ...more });

async function summary(repo, options = {}) {
  const { outside, removedPackages } = await ledgers(repo, options);
  return {
    outside: outside.map(commitSubject),
    removed: removedPackages.map(({ name, commit }) => `${name}: ${commitSubject(commit)}`),
  };
}

test('a commit is outside if it changed no package, whichever packages are asked for', SLOW, async () => {
  const repo = twoPackages({
    'Cargo.toml': '[workspace.package]\nversion = "0.9.0"\n',
    'old/package.xml': manifest({ name: 'old' }),
    'old/COLCON_IGNORE': '',
  });
  repo.commit('Fix the lidar', { 'lidar/a': '', 'README.md': '' });
  repo.commit('Cache the build', { '.github/ci.yml': '' });
  repo.commit('Fix what is ignored', { 'old/a': '' });
  repo.commit('Align the workspace', { 'Cargo.toml': '[workspace.package]\nversion = "1.0.0"\n' });
  repo.sh('git mv lidar laser; git commit -qm Move');
  const expected = { outside: ['Fix what is ignored', 'Cache the build'], removed: [] };
  expect(await summary(repo)).toEqual(expected);
  expect(await summary(repo, { path: 'sonar' })).toEqual(expected);
});

test('a package is removed if it was released, and is not moved, renamed or put back', SLOW, async () => {
  const others = ['moved', 'renamed', 'back', 'sonar/test/data'].map((folder) =>
    packageFiles(folder, { name: folder.split('/').at(-1) }),
  );
  const repo = twoPackages(Object.assign({}, ...others));
  repo.commit('Add a trial', packageFiles('trial'));
  repo.sh(`git mv moved elsewhere; git commit -qm Move
    git mv renamed better; sed -i s/renamed/better/ better/*; git commit -qam Rename
    git rm -rq back; git commit -qm Drop; git revert --no-edit HEAD
    git rm -rq lidar trial sonar/test; git commit -qm 'Remove three'`);
  expect((await summary(repo, { path: 'sonar' })).removed).toEqual(['lidar: Remove three']);
});

test('a package that a merge removes is named with that merge', SLOW, async () => {
  const repo = twoPackages();
  repo.sh(`git switch -qc topic; git commit -q --allow-empty -m Topic; git switch -q main
    git merge -q --no-ff --no-commit topic; git rm -rq lidar; git commit -qm Join`);
  expect(await summary(repo)).toEqual({ outside: ['Topic'], removed: ['lidar: Join'] });
});

test('with a head, the packages are those of that commit', SLOW, async () => {
  const repo = twoPackages();
  repo.commit('Fix the lidar', { 'lidar/a': '' });
  const head = repo.commit('Add tools', { 'tools/a': '' });
  repo.git('rm', '-rq', 'lidar');
  repo.commit('Turn the tools into a package', packageFiles('tools'));
  expect(await summary(repo, { path: 'sonar', head })).toEqual({ outside: ['Add tools'], removed: [] });
});

test('a released package that a marker file hides is named by generate and once by release', async () => {
  const repo = twoPackages();
  repo.commit('Retire the lidar', {
    'lidar/COLCON_IGNORE': '',
    'draft/package.xml': manifest({ name: 'draft' }),
    'draft/COLCON_IGNORE': '',
    'sonar/code': '',
  });
  expect((await summary(repo)).removed).toEqual(['lidar: Retire the lidar']);
  const warning = /the package lidar was hidden with lidar\/COLCON_IGNORE/g;
  expect((await call(repo, generate, { dryRun: true })).said.match(warning)).toHaveLength(1);
  expect((await call(repo, release, { generate: true, push: false })).said.match(warning)).toHaveLength(1);
});
