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

/** Takes the change out of a text that someone has edited since. It gives `undefined` if both edited the same lines. */
function withoutChange(text: string, { before, after }: FileChange): string | undefined {
  if (!before) return undefined;
  const { applyPatch, structuredPatch } = require('diff') as typeof Diff;
  const results = [3, 1, 0].map((context) => {
    const patch = structuredPatch('', '', after, before.text, undefined, undefined, { context });
    // A hunk that only adds lines and has no context could be applied anywhere, so it is not used.
    return patch.hunks.every(({ oldLines }) => oldLines > 0) && applyPatch(text, patch);
  });
  return results.find((result) => result !== false);
}

/** Takes back one change, and returns whether it could. */
function revertChange(change: FileChange): boolean {
  const { path, before, after } = change;
  const current = readTextIfPossible(path);
  if (current === undefined || current === before?.text) return true;
  if (current === after && !before) {
    rmSync(absolute(path));
    return true;
  }
  const text = current === after ? before?.text : withoutChange(current, change);
  if (text !== undefined) applyChanges([{ path, before, after: text }]);
  return text !== undefined;
}

/** Takes back the changes and keeps any later edit. It returns the files where that is impossible, which stay as they are. */
export function revertChanges(changes: FileChange[]): string[] {
  return changes.filter((change) => !revertChange(change)).map(({ path }) => path);
}

export function changesText({ before, after }: FileChange): boolean {
  return before?.text !== after;
}

/**
 * Refuses to rewrite a file that is a link to a place outside its repository. Outside git, the link has to stay in the
 * file's folder or in the working directory.
 */
export function requireOwnFile(path: string): void {
  const repository = makeUpwardSearch('.git')(dirname(path));
  if ((repository ? [repository] : [dirname(path), '.']).every((root) => isLinkOutOf(root, path))) {
    throw new RunError(
      'this is a link out of the repository, so it is not rewritten. Run the command in the folder that the link points to.',
      { file: path },
    );
  }
}

/** The changes that give a file another text, in the form that a command returns. */
export function toRewrites(changes: FileChange[]): Rewrite[] {
  return changes.filter(changesText).map(({ path, before, after }) => ({ path, before: before?.text ?? null, after }));
}
