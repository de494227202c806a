/** A new release does not pass over another one by mistake. */
import { expect, test } from 'vitest';
import { expectRefused, followGitAdvice, merge, prepared, run } from '../support/releasing';
import { SLOW } from '../support/slow';

const AGAIN = { tag: false, bump: 'patch', nonInteractive: true };

/** 1.0.1 is merged on `remote`, which the clone calls upstream. Its origin is `fork`, which lacks the merge. */
async function mergedOnUpstream() {
  const both = await prepared();
  const fork = both.remote.clone('--bare');
  merge(both, '--squash');
  both.repo.sh('git remote rename origin upstream; git remote add origin "$1"; git fetch -q origin', fork.root);
  return { ...both, fork };
}

test('--no-tag makes no second release on the branch of an open pull request', async () => {
  const both = await prepared();
  await expectRefused(both, AGAIN, /has the release 1\.0\.1, which is not merged .* give "--version 1\.0\.2"/);
  expect(await run(both.repo, { ...AGAIN, bump: undefined, version: '1.0.2' })).toMatchObject({ exitCode: 0 });
});

test('it goes on if the upstream of a fork has merged that release', SLOW, async () => {
  const both = await mergedOnUpstream();
  both.repo.git('switch', '-qc', 'next');
  expect(await run(both.repo, AGAIN)).toMatchObject({ exitCode: 0, version: '1.0.2' });
});

test('--finish in a fork names the remote that has the merge, and its advice leads on', async () => {
  const both = await mergedOnUpstream();
  both.repo.git('branch', '-q', '-u', 'origin/main');
  followGitAdvice(both.repo, await expectRefused(both, { finish: true }, /merged on "upstream", but its tag would go/));
  expect(await run(both.repo, { finish: true })).toMatchObject({ exitCode: 0, said: '' });
  expect([both.remote.git('tag'), both.fork.git('tag')]).toEqual(['1.0.0\n1.0.1', '1.0.0']);
});

test('a tag that went to the fork is not taken for one that upstream has', SLOW, async () => {
  const { repo, remote: fork } = await prepared();
  merge({ repo }, '--squash');
  const upstream = fork.clone('--bare');
  repo.git('remote', 'add', 'upstream', upstream.root);
  expect((await run(repo, { finish: true })).said).toContain('run "git push upstream 1.0.1"');
  repo.git('config', 'branch.main.pushRemote', 'upstream');
  followGitAdvice(repo, (await run(repo, { finish: true })).said);
  expect(upstream.git('tag')).toBe('1.0.0\n1.0.1');
});

test('a merged release whose version another branch took gets a new one, as the advice says', SLOW, async () => {
  const both = await prepared();
  merge(both, '--squash');
  both.remote.git('tag', '1.0.1', both.remote.git('commit-tree', '-m', 'Other', '-p', '1.0.0', '1.0.0^{tree}'));
  await expectRefused(both, { finish: true }, /Change 1\.0\.1 in each package\.xml and dated heading/);
  both.repo.sh('sed -i s/1.0.1/1.1.0/ package.xml CHANGELOG.rst; git commit -qam "Change the version"; git push -q');
  expect(await run(both.repo, { finish: true })).toMatchObject({ exitCode: 0, tag: '1.1.0' });
});
