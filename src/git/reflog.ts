/** Reads from a reflog what a branch once had. */
import { git } from './run';

/** The commits that `ref` has or once had, and that `tip` lacks. `ref` has to exist. */
export function listPastCommitsNotIn(root: string, ref: string, tip: string): Set<string> {
  // Without --stdin, git 2.25 prints its usage if the reflog is empty.
  const entries = git(root, ['rev-list', '--walk-reflogs', '--stdin', ref, '--']).match(/.+/g) ?? [];
  // "git clone" writes no entry. A date before the first entry gives the commit that this entry replaced.
  const beforeFirstEntry = entries.length > 0 ? [`${ref}@{1980-01-01}`] : [];
  const args = ['rev-list', '--ignore-missing', '--stdin', ref, ...beforeFirstEntry, `^${tip}`, '--'];
  return new Set(git(root, args, entries.map((id) => `${id}\n`).join('')).match(/.+/g));
}
