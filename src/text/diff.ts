import type * as Diff from 'diff';
import { showControls } from './strings';

/** What a command did to a file or, in a dry run, would do. */
export interface Rewrite {
  path: string;
  /** `null` for a new file. */
  before: string | null;
  after: string;
}

/** Past this many changed lines the shortest diff takes too long to find, so the whole file is shown as replaced. */
const MOST_EDITS = 3000;

export function unifiedDiff({ path, before, after }: Rewrite): string {
  const { structuredPatch, formatPatch, FILE_HEADERS_ONLY } = require('diff') as typeof Diff;
  const [from, to] = [before !== null ? `a/${path}` : '/dev/null', `b/${path}`];
  const old = before ?? '';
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
    before === null
      ? undefined
      : structuredPatch(from, to, old, after, undefined, undefined, { context: 3, maxEditLength: MOST_EDITS });
  return formatPatch(patch ?? whole(), FILE_HEADERS_ONLY)
    .split('\r\n')
    .map(showControls)
    .join('\r\n');
}
