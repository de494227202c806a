/** Which branch and which remote a tag may go to, where forks and stale clones blur that. */
import { expect, test } from 'vitest';
import { status } from '../../src/commands/index';
import { folderWith } from '../support/files';
import { expectRefused, followGitAdvice, merge, prepared, ready, rejected, run } from '../support/releasing';
import { call, openRepository } from '../support/repository';
import { SLOW } from '../support/slow';

/** The remote becomes `upstream`, and `origin` is a fork of it as it is now. */
function forked({ repo, remote }) {
  const fork = openRepository(folderWith());
  repo.sh(
    'git clone -q --bare --template= "$1" "$2"; git remote rename origin upstream; git remote add origin "$2"; git fetch -q origin',
    remote.root,
    fork.root,
  );
  return { repo, remote: fork };
}

test('the branch of an open pull request is refused in a fork that is a release behind', async () => {
  const both = forked(ready());
  await run(both.repo, {});
  both.repo.git('switch', '-qc', 'prepare');
  await run(both.repo, { tag: false, nonInteractive: true });
  both.repo.git('push', '-qu', 'origin', 'prepare');
  await expectRefused(both, { finish: true }, /1.0.2 is on prepare, which looks like the branch of its pull request/);
});

test('merging an open release into a feature branch does not make that a release branch', async () => {
  const both = await prepared();
  both.repo.git('switch', '-qc', 'feature', 'main');
  both.repo.commit('Begin the filter');
  both.repo.sh('git merge -q --no-edit prepare; git push -qu origin feature');
  await expectRefused(both, { finish: true }, /is on feature, which looks like.*--branch feature/);
});

test('in a clone of only the branch of a pull request, status does not advise a release', SLOW, async () => {
  const clone = (await prepared()).remote.clone('--single-branch', '-b', 'prepare');
  expect((await call(clone, status)).said).toMatch(/Once it is merged/);
});

test('a release commit whose squashed copy is on the remote is not tagged in its place', async () => {
  const both = await rejected();
  const { repo, remote } = both;
  repo.git('switch', '-qc', 'prepare');
  await run(repo, { tag: false });
  repo.commit('Fix what the review found');
  const squashed = repo.sh(
    `git switch -q --detach origin/main; git merge -q --squash prepare >/dev/null; git commit -qm "Release (#9)"
    git push -q origin HEAD:main; git rev-parse HEAD; git switch -q main; git merge -q --no-edit origin/main`,
  );
  followGitAdvice(repo, await expectRefused(both, {}, /has 1.1.0 already, but in another commit/));
  await run(repo, { nonInteractive: true });
  expect(remote.git('rev-parse', '1.1.0')).toBe(squashed);
});

test('--finish in a clone that has not pulled the release says so', async () => {
  const both = await prepared();
  merge(both, '--no-ff');
  both.repo.git('reset', '-q', '--hard', 'HEAD^');
  await expectRefused(both, { finish: true }, /has 1.0.1, which is not tagged yet.*Pull/);
});

test("with --no-push, another branch's tag of this version is not called one to delete", async () => {
  const both = await prepared();
  merge(both, '--no-ff');
  both.repo.sh('git tag 1.0.1 $(git commit-tree -m Elsewhere -p 1.0.0 1.0.0^{tree}); git push -q origin 1.0.1');
  const said = await expectRefused(both, { finish: true, push: false }, /not on this branch.*--version 1.1.0/);
  expect(said).not.toContain('git tag -d');
});
