import { encode, type Decoded } from './encoding';
import { splitLines } from './strings';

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

/** Edits a file so that all new text is UTF-8, while each old line keeps its bytes. */
export function encodeWithEdits(before: Decoded, edits: Edit[]): Buffer {
  const text = applyEdits(before.text, edits);
  if (!before.originalBytes) return encode({ ...before, encoding: 'utf-8', text });
  // A new line can have the same text as an old line with invalid bytes. It gets an entry of its own, so that it does
  // not take the old line's bytes.
  const originalBytes = new Map([...before.originalBytes].map(([row, known]) => [row, [...known]]));
  for (const { start, text: added } of [...edits].sort((a, b) => b.start - a.start)) {
    for (const row of splitLines(added).filter((each) => originalBytes.has(each))) {
      const above = splitLines(before.text.slice(0, start)).filter((each) => each === row).length;
      originalBytes.get(row)?.splice(above, 0, Buffer.from(row).toString('latin1'));
    }
  }
  return encode({ ...before, encoding: 'utf-8', text, originalBytes });
}
