/** Edits a file so that all new text is UTF-8, while each old line keeps its bytes. */
import { applyEdits, type Edit } from './edit';
import { encode, type Decoded } from './encoding';
import { splitLines } from './strings';

export function encodeWithEdits(before: Decoded, edits: Edit[]): Buffer {
  const text = applyEdits(before.text, edits);
  if (!before.spellings) return encode({ ...before, encoding: 'utf-8', text });
  // A new line can read the same as an old one with stray bytes, and must not take them over.
  const spellings = new Map([...before.spellings].map(([row, known]) => [row, [...known]]));
  for (const { start, text: added } of [...edits].sort((a, b) => b.start - a.start)) {
    for (const row of splitLines(added).filter((each) => spellings.has(each))) {
      const above = splitLines(before.text.slice(0, start)).filter((each) => each === row).length;
      spellings.get(row)?.splice(above, 0, Buffer.from(row).toString('latin1'));
    }
  }
  return encode({ ...before, encoding: 'utf-8', text, spellings });
}
