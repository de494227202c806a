/** No setting of the user's changes what we read. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { check, generate, release, status, verify } from '../../src/commands';
import { folderWith, ROOT } from '../support/files';
import { BIN, ENV, PYTHON, run, testWith } from '../support/programs';
import { expectRefused, merge, prepared, ready, readyWithTwo } from '../support/releasing';
import { call } from '../support/repository';
import { useNewSigningKey } from '../support/signing';
import { SLOW } from '../support/slow';

const test = testWith('ssh-keygen', PYTHON);

const SETTINGS = `
[color]
ui = always
[core]
abbrev = 5
quotePath = true
[diff]
autoRefreshIndex = false
ignoreSubmodules = all
noprefix = true
relative = true
renames = copies
[fetch]
prune = true
pruneTags = true
[i18n]
logOutputEncoding = ISO-8859-1
[log]
date = relative
decorate = full
diffMerges = dense-combined
follow = true
showRoot = false
showSignature = true
[status]
branch = true
showUntrackedFiles = no
`;

function signWithNewKey(repo, passphrase) {
  useNewSigningKey(repo, passphrase);
  repo.git('config', 'commit.gpgSign', 'true');
}

/** `expectSame` runs a command with and without unusual settings and another language. */
function withUnusualSettings() {
  const both = ready({ 'größe/old name': 'Text' });
  const { repo } = both;
  signWithNewKey(repo, '');
  repo.sh('git mv "größe/old name" "größe/new name"; git commit -qm "Rename größe"');
  const config = join(folderWith({ config: SETTINGS }), 'config');
  const env = { ...ENV, GIT_CONFIG_GLOBAL: config, LANGUAGE: 'de' };
  const expectSame = async (command, options) => {
    const withSettings = await call(repo, command, { ...options, env });
    expect(withSettings).toEqual({ ...(await call(repo, command, options)), exitCode: 0 });
  };
  return { both, expectSame };
}

test('unusual settings and another language give the same results', async () => {
  const { both, expectSame } = withUnusualSettings();
  await expectSame(release, { generate: true, dryRun: true });
  both.repo.sh('touch -d tomorrow "größe/new name"');
  await expectSame(check, { since: 'HEAD', requireEntry: true });
});

test('they do so in the other commands too', SLOW, async () => {
  const { both, expectSame } = withUnusualSettings();
  await expectSame(status);
  await expectSame(generate, { dryRun: true });
  merge(await prepared(both), '--no-ff');
  await expectSame(release, { finish: true, dryRun: true });
  await expectSame(verify);
});

test('git can ask for the passphrase of a signing key', SLOW, () => {
  const { repo } = ready();
  signWithNewKey(repo, 'open sesame');
  const args = [join(ROOT, 'test/support/terminal.py'), `'${BIN}' release -y`, 'open sesame'];
  expect(run(PYTHON, args, { cwd: repo.root, env: { DISPLAY: ':9', SSH_ASKPASS: 'false' } }).status).toBe(0);
  expect(repo.git('cat-file', 'commit', '1.0.1')).toContain('BEGIN SSH SIGNATURE');
});

test('the variables of a hook in a linked work tree, and those for paths, change nothing', async () => {
  const { repo } = readyWithTwo();
  const root = join(folderWith(), 'linked');
  repo.git('worktree', 'add', '-q', '-b', 'jazzy', root);
  const env = { ...ENV, GIT_DIR: join(repo.root, '.git/worktrees/linked'), GIT_ICASE_PATHSPECS: '1' };
  const plain = await call({ root }, status, { path: 'sonar' });
  expect(await call({ root }, status, { path: 'sonar', env })).toEqual({ ...plain, exitCode: 0 });
});

test('a relative GIT_DIR and GIT_WORK_TREE count from the working directory', SLOW, async () => {
  const root = join(readyWithTwo().repo.root, 'sonar');
  const env = { ...ENV, GIT_DIR: '../.git', GIT_WORK_TREE: '..' };
  expect(await call({ root }, status, { env })).toEqual({ ...(await call({ root }, status)), exitCode: 0 });
});

test('an edit that git is told to overlook is not released', async () => {
  for (const flag of ['--assume-unchanged', '--skip-worktree']) {
    const both = ready();
    both.repo.sh('git update-index "$1" package.xml; echo "<!-- private -->" >>package.xml', flag);
    await expectRefused(both, {}, /package.xml: error: .*"git status" does not show/);
  }
});

test('a tag that was signed after the clone got it still makes the next one signed', async () => {
  const { repo, remote } = ready();
  const other = remote.clone();
  signWithNewKey(other, '');
  other.sh('git tag -fs -m First 1.0.0; git push -qf origin 1.0.0');
  expect((await call(repo, release, { dryRun: true })).git).toContainEqual(expect.arrayContaining(['tag', '--sign']));
});
