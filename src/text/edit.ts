import type { Decoded } from './encoding';

/** Replaces the text from offset `start` up to, but not including, `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function insert(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

/** Applies edits that do not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const parts: string[] = [];
  let copiedUpTo = 0;
  for (const edit of [...edits].sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < copiedUpTo) throw new Error(`edits overlap at offset ${edit.start}`);
    parts.push(text.slice(copiedUpTo, edit.start), edit.text);
    copiedUpTo = edit.end;
  }
  parts.push(text.slice(copiedUpTo));
  return parts.join('');
}

/** New text for a file. */
export interface FileChange {
  path: string;
  /** `undefined` for a new file. */
  before: Decoded | undefined;
  after: string;
}
