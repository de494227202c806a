import { expect, test } from 'vitest';
import { parseRst } from '../../src/rst/parse';
import { columnWidth } from '../../src/text/width';
import { must, PYTHON, testWith } from '../support/programs';

/** Prints a seeded sample of assigned characters, and of combining ones, each with its width in docutils. */
const SAMPLE = `
import json, random, unicodedata
from docutils.utils import column_width
random.seed(132)
codes = random.sample(range(0x10000), 2000) + random.sample(range(0x10000, 0x32000), 2000)
chars = [chr(code) for code in codes if unicodedata.category(chr(code)) not in ('Cn', 'Cs')]
chars += random.sample([chr(code) for code in range(0x10000) if unicodedata.combining(chr(code))], 200)
print(json.dumps([[char, column_width(char)] for char in chars]))
`;

/** These symbols are wide in the library's version of Unicode, and narrow in that of an older Python. */
const WIDENED = /[\u2630-\u2637\u268a-\u268f\u4dc0-\u4dff\u{1d300}-\u{1d376}]/u;

testWith('python3-docutils')('characters are as wide as docutils counts them', () => {
  const sample = JSON.parse(must(PYTHON, ['-c', SAMPLE])).filter(([char]) => !WIDENED.test(char));
  expect(sample.length).toBeGreaterThan(3000);
  expect(sample.filter(([char, width]) => columnWidth(char) !== width)).toEqual([]);
});

test.each([
  ['plain text', 'Fix the driver', 14],
  ['Japanese', '修正 v2', 7],
  ['a wide symbol', '\u23f0', 2],
  ['a narrow letter outside the basic plane', '\u{1d400}', 1],
  ['a combining accent', 'e\u0301', 1],
  ['a Thai tone mark', '\u0e01\u0e48', 1],
  ['a mark without a combining class', '\u0e01\u0e31', 2],
  ['a Tibetan vowel that decomposes into combining marks', '\u0f73', 1],
])('the width of %s', (_, text, width) => {
  expect(columnWidth(text)).toBe(width);
});

test('an underline is measured against the width of its title', () => {
  const faults = (title) => parseRst(`${title}\n-----\n`).faults.map(({ kind }) => kind);
  expect(faults('Time\u23f0')).toEqual(['short-underline']);
  expect(faults('Bold\u{1d400}')).toEqual([]);
});
