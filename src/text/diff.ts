import type * as Diff from 'diff';
import { showControls } from './strings';

/** What a command did to a file or, in a dry run, would do. */
export interface Rewrite {
  path: string;
  /** `null` for a new file. */
  before: string | null;
  after: string;
}

/**
 * With more changed lines than this, finding the shortest diff takes too long, so the whole file is shown as replaced.
 */
const MAX_CHANGED_LINES = 3000;

function prefixLines(text: string, prefix: '-' | '+'): string[] {
  if (text === '') return [];
  const lines = text.replace(/\n$/, '').split('\n');
  return lines.map((line) => prefix + line);
}

/** A patch that removes every old line and adds every new one. */
function wholeFilePatch(oldFileName: string, newFileName: string, before: string, after: string): Diff.StructuredPatch {
  const removed = prefixLines(before, '-');
  const added = prefixLines(after, '+');
  const hunk = {
    oldStart: 1,
    oldLines: removed.length,
    newStart: 1,
    newLines: added.length,
    lines: removed.concat(added),
  };
  return { oldFileName, newFileName, oldHeader: undefined, newHeader: undefined, hunks: [hunk] };
}

/** Formats a change as a unified diff that is safe to show on a terminal. */
export function unifiedDiff({ path, before, after }: Rewrite): string {
  const { structuredPatch, formatPatch, FILE_HEADERS_ONLY } = require('diff') as typeof Diff;
  const oldName = before === null ? '/dev/null' : `a/${path}`;
  const newName = `b/${path}`;
  const options = { context: 3, maxEditLength: MAX_CHANGED_LINES };
  const shortest =
    before === null ? undefined : structuredPatch(oldName, newName, before, after, undefined, undefined, options);
  const patch = shortest ?? wholeFilePatch(oldName, newName, before ?? '', after);
  // The carriage return of a Windows line ending is a control character too, but it has to stay.
  return formatPatch(patch, FILE_HEADERS_ONLY).split('\r\n').map(showControls).join('\r\n');
}
