import { join } from 'node:path';
import { folderWith } from './files';
import { must } from './programs';

/** Makes an SSH key, and returns its path. */
export function makeSigningKey(passphrase = '') {
  const key = join(folderWith(), 'key');
  must('ssh-keygen', ['-q', '-t', 'ed25519', '-N', passphrase, '-f', key]);
  return key;
}

/** Tells git in this repository to sign with a new key. */
export function useNewSigningKey(repo, passphrase = '') {
  repo.sh('git config gpg.format ssh; git config user.signingKey "$1"', makeSigningKey(passphrase));
}
