/** The plan of a command that writes: new text for some files. */
import type * as Diff from 'diff';
import { dirname } from 'node:path';
import { leadsOutOf, upwardSearch } from '../host/paths';
import { writeFiles, type Undo } from '../host/write';
import { encode, newText, type Decoded } from '../text/encoding';
import { inFile, RunError } from '../text/errors';
import { showControls } from '../text/strings';

export interface FileChange {
  path: string;
  /** Nothing for a new file. */
  before: Decoded | undefined;
  after: string;
}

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

/** Writes all of the changes or none. Each file keeps its encoding. */
export function applyChanges(changes: FileChange[]): Undo {
  return writeFiles(
    changes.map(({ path, before, after }) => ({
      path,
      bytes: inFile(path, () => encode({ ...(before ?? newText('')), text: after })),
    })),
  );
}

/** Past this many changed lines the shortest diff takes too long to find, so the whole file is shown as replaced. */
const MOST_EDITS = 3000;

export function diffOf({ path, before, after }: FileChange): string {
  const { structuredPatch, formatPatch, FILE_HEADERS_ONLY } = require('diff') as typeof Diff;
  const [from, to] = [before ? `a/${path}` : '/dev/null', `b/${path}`];
  const old = before?.text ?? '';
  const marked = (text: string, mark: string): string[] =>
    text === ''
      ? []
      : text
          .replace(/\n$/, '')
          .split('\n')
          .map((line) => mark + line);
  const whole = (): Diff.StructuredPatch => {
    const [removed, added] = [marked(old, '-'), marked(after, '+')];
    const hunk = {
      oldStart: 1,
      oldLines: removed.length,
      newStart: 1,
      newLines: added.length,
      lines: removed.concat(added),
    };
    return { oldFileName: from, newFileName: to, oldHeader: undefined, newHeader: undefined, hunks: [hunk] };
  };
  const patch =
    before && structuredPatch(from, to, old, after, undefined, undefined, { context: 3, maxEditLength: MOST_EDITS });
  return formatPatch(patch ?? whole(), FILE_HEADERS_ONLY)
    .split('\r\n')
    .map(showControls)
    .join('\r\n');
}
