/** Writes planned changes, and takes them back. */
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type * as Diff from 'diff';
import type { Rewrite } from '../text/diff';
import type { FileChange } from '../text/edit';
import { encode, newUtf8File } from '../text/encoding';
import { inFile, RunError, tryOrUndefined } from '../text/errors';
import { absolute, isLinkOutOf, makeUpwardSearch } from './paths';
import { readIfPresent } from './read';
import { writeFiles } from './write';

/** Writes all of the changes or none. Each file keeps its encoding. */
export function applyChanges(changes: FileChange[]): void {
  writeFiles(
    changes.map(({ path, before, after }) => ({
      path,
      bytes: inFile(path, () => encode({ ...(before ?? newUtf8File('')), text: after })),
    })),
  );
}

function readTextIfPossible(path: string): string | undefined {
  return tryOrUndefined(() => readIfPresent(path))?.text;
}

/** The files that no longer hold what their change was planned from. */
export function findEditedFiles(changes: FileChange[]): string[] {
  return changes.filter(({ path, before }) => readTextIfPossible(path) !== before?.text).map(({ path }) => path);
}

/** `text` without the change, where someone has edited the file again. Nothing if the two cannot be told apart. */
function withoutChange(text: string, { before, after }: FileChange): string | undefined {
  if (!before) return undefined;
  const { applyPatch, structuredPatch } = require('diff') as typeof Diff;
  const results = [3, 1, 0].map((context) => {
    const patch = structuredPatch('', '', after, before.text, undefined, undefined, { context });
    // With no context, lines that are only put back have nothing to find their place by.
    return patch.hunks.every(({ oldLines }) => oldLines > 0) && applyPatch(text, patch);
  });
  return results.find((result) => result !== false);
}

/** Takes back the changes and nothing else. It returns the files that stay as they are, since they were edited in the same place. */
export function revertChanges(changes: FileChange[]): string[] {
  return changes.flatMap((change) => {
    const { path, before, after } = change;
    const now = readTextIfPossible(path);
    if (now === undefined || now === before?.text) return [];
    const text = now === after ? before?.text : withoutChange(now, change);
    if (text !== undefined) applyChanges([{ path, before, after: text }]);
    else if (now === after) rmSync(absolute(path));
    else return [path];
    return [];
  });
}

/** The plan of a command that writes: new text for some files. */

export function changesText({ before, after }: FileChange): boolean {
  return before?.text !== after;
}

/** Refuses a file that a link takes out of its repository or, outside git, out of its folder and the working directory. */
export function requireOwnFile(path: string): void {
  const repository = makeUpwardSearch('.git')(dirname(path));
  if ((repository ? [repository] : [dirname(path), '.']).every((root) => isLinkOutOf(root, path))) {
    throw new RunError(
      'this is a link out of the repository, so it is not rewritten. Run the command where the file itself is.',
      { file: path },
    );
  }
}

/** The changes that change something, as a command returns them. */
export function toRewrites(changes: FileChange[]): Rewrite[] {
  return changes.filter(changesText).map(({ path, before, after }) => ({ path, before: before?.text ?? null, after }));
}
