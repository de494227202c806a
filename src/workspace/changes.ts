/** The plan of a command that writes: new text for some files. */
import { dirname } from 'node:path';
import { leadsOutOf, upwardSearch } from '../host/paths';
import type { Rewrite } from '../text/diff';
import type { FileChange } from '../text/file-change';
import { RunError } from '../text/errors';

export function isChange({ before, after }: FileChange): boolean {
  return before?.text !== after;
}

/** Refuses a file that a link takes out of its repository or, outside git, out of its folder and the working directory. */
export function requireOwnFile(path: string): void {
  const repository = upwardSearch('.git')(dirname(path));
  if ((repository ? [repository] : [dirname(path), '.']).every((root) => leadsOutOf(root, path))) {
    throw new RunError(
      'this is a link out of the repository, so it is not rewritten. Run the command where the file itself is.',
      { file: path },
    );
  }
}

/** The changes that change something, as a command returns them. */
export function rewritesOf(changes: FileChange[]): Rewrite[] {
  return changes.filter(isChange).map(({ path, before, after }) => ({ path, before: before?.text ?? null, after }));
}
