/** No setting of the user's changes what we read. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { check, generate, release, status, verify } from '../../src/commands';
import { folderWith, ROOT } from '../support/files';
import { BIN, ENV, must, run, testWith } from '../support/programs';
import { merge, prepared, ready } from '../support/releasing';
import { call } from '../support/repository';

const test = testWith('ssh-keygen', 'python3');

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
  const key = join(folderWith(), 'key');
  must('ssh-keygen', ['-q', '-t', 'ed25519', '-N', passphrase, '-f', key]);
  repo.sh('git config gpg.format ssh; git config user.signingKey "$1"; git config commit.gpgSign true', key);
}

test('unusual settings and another language give the same results', async () => {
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

  await expectSame(status);
  await expectSame(generate, { dryRun: true });
  await expectSame(release, { generate: true, dryRun: true });
  merge(await prepared(both), '--no-ff');
  await expectSame(release, { finish: true, dryRun: true });
  await expectSame(verify);
  repo.sh('touch -d tomorrow "größe/new name"');
  await expectSame(check, { since: 'HEAD', requireEntry: true });
});

test('git can ask for the passphrase of a signing key', () => {
  const { repo } = ready();
  signWithNewKey(repo, 'open sesame');
  const args = [join(ROOT, 'test/support/terminal.py'), `'${BIN}' release -y`, 'open sesame'];
  expect(run('python3', args, { cwd: repo.root, env: { DISPLAY: ':9', SSH_ASKPASS: 'false' } }).status).toBe(0);
  expect(repo.git('cat-file', 'commit', '1.0.1')).toContain('BEGIN SSH SIGNATURE');
});
