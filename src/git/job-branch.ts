/** The git commands with which a CI job releases from a branch of `origin`. */
import { isShallow } from './commits';
import { git } from './run';
import { ignoringUserSettings } from './user-settings';

/** Fetches every branch and tag, with its whole history. */
export function fetchEverything(root: string): void {
  const depth = isShallow(root) ? ['--unshallow'] : [];
  const refs = ['+refs/heads/*:refs/remotes/origin/*', '+refs/tags/*:refs/tags/*'];
  git(root, [...ignoringUserSettings('fetch'), '--quiet', ...depth, '--', 'origin', ...refs]);
}

/** Points `branch` to `commit`, and checks it out. git refuses if an uncommitted edit would be lost. */
export function moveBranch(root: string, branch: string, commit: string): void {
  git(root, ['checkout', '--quiet', '-B', branch, commit, '--']);
}

/** Replaces the remote's `branch` with HEAD, but only if it is still at `expected`. `undefined` stands for no such branch. */
export function replaceRemoteBranch(root: string, branch: string, expected: string | undefined): void {
  const ref = `refs/heads/${branch}`;
  const lease = `--force-with-lease=${ref}:${expected ?? ''}`;
  git(root, [...ignoringUserSettings('push'), '--quiet', lease, '--', 'origin', `HEAD:${ref}`]);
}

export function readCommitterAndSubject(root: string, commit: string): { committer: string; subject: string } {
  const lines = git(root, [...ignoringUserSettings('log'), '-1', '--format=%cn%n%s', commit, '--']);
  const [committer = '', subject = ''] = lines.split('\n');
  return { committer, subject };
}

/** The name is empty for a lightweight tag. */
export function readTaggerName(root: string, tag: string): string {
  return git(root, ['for-each-ref', '--format=%(taggername)', `refs/tags/${tag}`]).trim();
}
