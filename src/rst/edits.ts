/** Edits to RST source that keep its line endings and every byte they do not need to change. */
import { insert, type Edit } from '../text/edit';
import { columnWidth } from '../text/width';
import { expandLine, lineEnd, lineStart, rowAt, type Source } from './source';
import type { Title } from './tree';

/** Replaces the lines from `first` to `last`, and keeps the line ending after them. */
export function replaceLines(source: Source, first: number, last: number, lines: string[]): Edit {
  return { start: lineStart(source, first), end: lineEnd(source, last), text: lines.join(source.eol) };
}

export function insertAbove(source: Source, line: number, lines: string[]): Edit {
  const { eol } = source;
  return insert(lineStart(source, line), lines.join(eol) + eol);
}

export function insertBelow(source: Source, line: number, lines: string[]): Edit {
  const { eol } = source;
  return insert(lineEnd(source, line), eol + lines.join(eol));
}

export function isBlank(source: Source, line: number): boolean {
  return rowAt(source, line).trim() === '';
}

/**
 * Changes the indentation of each non-blank line from `first` to `last`. `change` maps the old width to the new one.
 */
export function reindent(source: Source, first: number, last: number, change: (indent: number) => number): Edit[] {
  const edits: Edit[] = [];
  for (let line = first; line <= last; line++) {
    const raw = rowAt(source, line);
    const { text, indent } = expandLine(raw, line);
    if (text === '' || change(indent) === indent) continue;
    const start = lineStart(source, line);
    edits.push({ start, end: start + raw.search(/[^ \t]/), text: ' '.repeat(Math.max(change(indent), 0)) });
  }
  return edits;
}

/** Indents the lines from `first` up to the next blank line to `margin`, so that they continue the paragraph above. */
export function continueParagraph(source: Source, first: number, limit: number, margin: number): Edit[] {
  let last = first;
  while (last < limit && !isBlank(source, last + 1)) last++;
  return reindent(source, first, last, () => margin);
}

/** Replaces a title's text, and adjusts the length of its underline and overline. */
export function retitle(source: Source, title: Title, text: string): Edit {
  const rule = title.adornment.repeat(columnWidth(text));
  return replaceLines(source, title.line, title.endLine, title.overlined ? [rule, text, rule] : [text, rule]);
}
