import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findMissingWords } from '../../src/emit/packaging/entry-words';
import { sample } from '../support/generators';

const text = fc
  .array(fc.constantFrom('fix', 'the', 'fixthe', 'é', '12', ' ', ' ', '\n', '\n', '* ', '-'), { maxLength: 14 })
  .map((parts) => parts.join(''));

test('skipping the lines that both texts have finds the same words as counting every word', () => {
  const wordsOf = (each) => each.match(/[\p{L}\p{N}]+/gu) ?? [];
  for (const [before, shared, after, more] of sample(fc.tuple(text, text, text, text), 2000)) {
    const [entry, section] = [before + shared + after, shared + more];
    const missing = wordsOf(section);
    for (const word of wordsOf(entry)) if (missing.includes(word)) missing.splice(missing.indexOf(word), 1);
    expect(findMissingWords(entry, section).sort(), JSON.stringify({ entry, section })).toEqual(missing.sort());
  }
});
