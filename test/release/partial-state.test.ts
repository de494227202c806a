/** A clone or a remote that has only a part of what a release needs must not lead to a wrong tag or a false message. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate, status } from '../../src/commands';
import { folderWith } from '../support/files';
import { testWith } from '../support/programs';
import { expectRefused, followGitAdvice, merge, prepared, ready, run } from '../support/releasing';
import { call, repository } from '../support/repository';
import { useNewSigningKey } from '../support/signing';
import { SLOW } from '../support/slow';

test('--bump auto stops if a shallow clone lacks a commit, even one that has an entry', async () => {
  const repo = repository();
  repo.commit('feat!: Break');
  repo.commit('fix: Mend');
  await call(repo, generate);
  repo.commit('Draft', {});
  const shallow = repo.clone('--depth=2');
  expect((await run(shallow, { bump: 'auto', push: false })).said).toMatch(/error: .*auto.* needs all commits/);
  expect((await call(shallow, status)).said).toContain('warning: this clone is shallow');
});

test('--bump auto stops if a blobless clone is offline, and cannot prove a revert', async () => {
  const repo = repository();
  repo.commit('Start the code', { code: 'a\n\n\n\nb\n' });
  repo.commit('feat!: Break', { code: 'A\n\n\n\nb\n' });
  repo.commit('fix: Mend', { code: 'A\n\n\n\nB\n' });
  repo.sh('git revert --no-edit HEAD^; git config uploadpack.allowFilter true');
  const blobless = repo.clone('--filter=blob:none');
  blobless.git('remote', 'set-url', 'origin', join(folderWith(), 'gone'));
  const { said } = await run(blobless, { generate: true, bump: 'auto', push: false });
  expect(said).toMatch(/warning: this blobless clone[^]*error: .*could not be fetched/);
});

test('a remote that is a mirror stops the release before its commit, and the advice leads on', async () => {
  const both = ready();
  both.repo.sh('git remote rename origin Lab; git config remote.Lab.mirror true');
  followGitAdvice(both.repo, await expectRefused(both, {}, /"Lab" is set up as a mirror/));
  expect(await run(both.repo, { dryRun: true })).toMatchObject({ exitCode: 0, tag: '1.0.1' });
});

/** `origin` pushes to the remote, and also to a mirror. */
function withMirror(both = ready()) {
  const mirror = both.remote.clone('--bare');
  both.repo.sh('for url; do git remote set-url --add --push origin "$url"; done', both.remote.root, mirror.root);
  return { ...both, mirror };
}

test('a tag that reached only one of two URLs is not called unpushed, nor released', async () => {
  const { repo, remote, mirror } = withMirror();
  const hook = remote.hook('pre-receive', 'exit 1');
  expect((await run(repo)).said).toContain('it is not known whether the remote got the tag');
  rmSync(hook);
  repo.sh('git reset -q --hard HEAD^');
  followGitAdvice(repo, (await run(repo, { generate: true })).said);
  expect(remote.git('rev-parse', 'main', '1.0.1')).toBe(mirror.git('rev-parse', '1.0.1', '1.0.1'));
});

test('--finish does not call a release done whose tag only the mirror has', async () => {
  const both = withMirror(await prepared());
  merge(both, '--no-ff');
  both.mirror.git('tag', '1.0.1', 'prepare');
  followGitAdvice(both.repo, await expectRefused(both, { finish: true }, /only some of the URLs/));
  expect(both.remote.git('rev-parse', '1.0.1')).toBe(both.repo.git('rev-parse', 'prepare'));
});

test('if only the mirror has a new commit, the advice pulls from there', SLOW, async () => {
  const { repo, mirror } = withMirror();
  mirror.sh('git update-ref HEAD $(git commit-tree -p HEAD -m Theirs HEAD^{tree})');
  followGitAdvice(repo, (await run(repo)).said);
  expect(repo.git('rev-parse', 'HEAD')).toBe(mirror.git('rev-parse', 'HEAD'));
});

test('a release commit that a hook has pushed is not undone', async () => {
  const { repo, remote } = ready();
  repo.hook('post-commit', 'git push -q');
  repo.write({ '.git/refs/tags/1.0.1.lock': '' });
  expect((await run(repo)).said).toContain('A hook has pushed the commit of 1.0.1');
  rmSync(join(repo.root, '.git/refs/tags/1.0.1.lock'));
  expect(await run(repo)).toMatchObject({ exitCode: 0, tag: '1.0.1' });
  expect(remote.git('rev-parse', '1.0.1')).toBe(repo.git('rev-parse', 'HEAD'));
});

testWith('ssh-keygen')('an unsigned tag of the clone does not end a signed series', async () => {
  const both = ready();
  const { repo } = both;
  useNewSigningKey(repo);
  repo.sh('git tag -fs -m First 1.0.0; git push -qf origin 1.0.0');
  await run(repo, { push: false, tagKind: 'lightweight' });
  await expectRefused(both, {}, /1\.0\.1 in this clone is not signed/);
  repo.git('tag', '-f', '1.0.1', 'HEAD^');
  expect((await run(repo, { dryRun: true })).git).toContainEqual(expect.arrayContaining(['tag', '--sign']));
});
