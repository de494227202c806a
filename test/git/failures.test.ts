/** A failure of git is never taken for an answer. test/slow/git-failures.test.ts makes each call fail in turn. */
import { expect, test } from 'vitest';
import { debian, release, status, version } from '../../src/commands';
import { resolveCommit } from '../../src/git/commits';
import { runInEnvironment } from '../../src/host/environment';
import { folderWith, section } from '../support/files';
import { withGitThatRuns } from '../support/git-wrapper';
import { expectRefused, ready } from '../support/releasing';
import { call, packageFiles, repository } from '../support/repository';

const failingFor = (pattern) => withGitThatRuns(`case "$*" in ${pattern}) echo Broken >&2; exit 128; esac`);

test.each([
  ['for-each-ref', 'for-each-ref*'],
  ['merge-base', 'merge-base*'],
  ['rev-parse', '"rev-parse HEAD --symbolic-full-name HEAD --"'],
  ['remote', 'remote*'],
])('a failure of git %s stops a release', async (command, pattern) => {
  const { repo, remote } = ready();
  repo.commit('Not pushed');
  repo.git('config', 'remote.origin.pushurl', remote.root);
  expect((await call(repo, release, { env: failingFor(pattern) })).said).toContain(`git ${command} failed:\nBroken`);
  expect(remote.git('tag')).toBe('1.0.0');
});

test.each([
  ['refuses', 'tag* | update-ref*', 'the release commit'],
  ['fails in', 'tag* | diff-tree*', 'the release'],
])('an undo that git %s is not called done', async (_, pattern, what) => {
  const { said } = await call(ready().repo, release, { env: failingFor(pattern) });
  expect(said).toContain(`git could not undo ${what}.`);
});

test('a tag is taken back if git fails right after it has made it', async () => {
  const flag = `${folderWith()}/tagged`;
  const env = withGitThatRuns(`[ -e ${flag} ] && rm ${flag} && exit 128; [ "$1" = tag ] && : >${flag}`);
  await expectRefused(ready(), { env }, /git show-ref failed.\nNothing was released/);
});

test('a tag that git could not sign is not pushed', async () => {
  const both = ready();
  both.repo.sh('git config gpg.format ssh; git config user.signingKey "$PWD/no-such-key"');
  await expectRefused(both, { tagKind: 'signed' }, /--tag-kind annotated/);
});

test('a remote that cannot be reached is named, also if nothing is pushed', async () => {
  const options = { bump: 'auto', tag: false, dryRun: true, env: failingFor('ls-remote*') };
  expect((await call(ready().repo, release, options)).said).toContain('warning: the remote "origin" cannot be reached');
});

test('a commit that the clone lacks is missing, even if git fails to fetch it as git 2.25 does', () => {
  const { root } = repository();
  const env = failingFor('rev-parse*');
  expect(runInEnvironment({ cwd: root, env }, () => resolveCommit(root, 'a'.repeat(40)))).toBeUndefined();
});

test("a command that can do without git gives git's reason when it has to", async () => {
  const repo = repository(packageFiles('', { sections: [section('1.0.0', '* First')] }));
  const env = failingFor('rev-parse*');
  for (const command of [debian, version])
    expect((await call(repo, command, { env })).said).toMatch(/not looked at.*\nBroken/);
});

test('a release message stays whole if git is set to another encoding', async () => {
  const { repo } = ready();
  repo.git('config', 'i18n.commitEncoding', 'ISO-8859-1');
  await call(repo, release, { message: 'Größe {version}', tag: false });
  expect(repo.git('log', '-1', '--encoding=UTF-8', '--format=%s')).toBe('Größe 1.0.1');
});

test('a damaged tag or file in the clone stops the command', async () => {
  const repo = repository();
  repo.sh('rm .git/objects/$(git rev-parse 1.0.0:package.xml | sed "s,..,&/,")');
  expect(await call(repo, status)).toMatchObject({ exitCode: 2, said: expect.stringContaining('is damaged') });
  repo.write({ '.git/refs/tags/1.0.0': '' });
  expect(await call(repo, status)).toMatchObject({ exitCode: 2, said: expect.stringContaining('refs/tags/1.0.0') });
});
