/** Reads from a reflog what a branch once had. */
import { git } from './run';

/** Names for the commit that `ref` points to, and for those that it pointed to before, newest first. `ref` has to exist. */
export function listPastTips(root: string, ref: string): string[] {
  // Without --stdin, git 2.25 prints its usage if the reflog is empty.
  const entries = git(root, ['rev-list', '--walk-reflogs', '--stdin', ref, '--']).match(/.+/g) ?? [];
  // "git clone" writes no entry. A date before the first entry gives the commit that this entry replaced.
  return entries.length > 0 ? [ref, ...entries, `${ref}@{1980-01-01}`] : [ref];
}

/** The commits that any of `tips` has, and that all of `others` lack. A tip whose commit is gone is ignored. */
export function listCommitsNotIn(root: string, tips: string[], others: string[]): Set<string> {
  const revisions = [...tips, ...others.map((other) => `^${other}`)];
  const input = revisions.map((revision) => `${revision}\n`).join('');
  return new Set(git(root, ['rev-list', '--ignore-missing', '--stdin', '--'], input).match(/.+/g));
}
