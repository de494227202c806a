import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, test } from 'vitest';
import { toHtml } from '../../src/emit/notes/html';
import { toMarkdown } from '../../src/emit/notes/markdown';
import { renderNotes } from '../../src/emit/notes/notes';
import { plainLines } from '../../src/emit/plain';
import { parseChangelog, renderDebian, renderRpm } from '../../src/index';
import { release, words } from '../support/files';
import { sample } from '../support/generators';
import { SLOW } from '../support/slow';

const bodyOf = (text) => parseChangelog(release(text)).releases[0].body;

/** Content in short: a list in brackets, its items apart by commas, blocks by `;` and lines by `/`. */
function shape(body) {
  const item = ({ marker, body }) => (marker === '*' ? '' : `${marker}:`) + shape(body);
  return body
    .map((block) =>
      block.items ? `[${block.items.map(item).join(', ')}]` : block.spans.map(({ text }) => text).join(''),
    )
    .join('; ')
    .replaceAll('\n', '/');
}

test.each([
  ['sub-bullets as catkin writes them', '* T\n  * a\n  more\n  * b\n* U', '[T; [a/more, b], U]'],
  ['dashes below the commits of a squash', '* T\n  * a\n  - x\n  - y\n  * b', '[T; [a; [x, y], b]]'],
  ['a star among dashes', '* T\n  - x\n  * a\n  - y', '[T; [x, a, y]]'],
  [
    'the trailer of a squash',
    '* T\n  * a\n  Signed-off-by: A\n  * b\n  Co-authored-by: B',
    '[T; [a/Signed-off-by: A, b]; Co-authored-by: B]',
  ],
  ['labels between lists', '* T\n  Modified:\n  - x\n  Added:\n  - y', '[T/Modified:; [x]; Added:; [y]]'],
  ['numbers', '* T\n  1) a\n  2) b\n  - x', '[T; [1):a, 2):b; [x]]]'],
  ['a sum and a version that wrap', '* a\n  + b since\n  1. and\n  3. too', '[a/+ b since/1. and/3. too]'],
  ['an escaped mark', '* a\n  \\- b', '[a/- b]'],
  ['a mark inside a literal', '* ``a\n  - b``', '[a/- b]'],
  ['a sub-bullet that starts with a link', '* T\n  * `a <https://e.org>`_ b', '[T; [a b]]'],
  ['a wrapped sub-bullet', '* T\n  * a\n    more\n  * b', '[T; [a/more, b]]'],
  ['a third level', '* T\n  * a\n    * x\n  * b', '[T; [a; [x], b]]'],
  ['sub-bullets indented by four', '* T\n    * a\n        * x\n    * b\n* U', '[T; [a; [x], b], U]'],
  ['text indented by four', '* T\n    more', '[T/more]'],
  ['text that is not indented', '* T\nmore\n* U', '[T/more, U]'],
  ['a label that is not indented', '* T\nBug fixes:\n* U', '[T]; Bug fixes:; [U]'],
  ['a paragraph below a blank line', '* T\n\nText', '[T]; Text'],
  ['bullets directly below a paragraph', 'Text\n* a\n* b', 'Text; [a, b]'],
  ['a bullet that starts with one', '* * a\n  * b\n* U', '[a, b, U]'],
  ['an initial', '* A. Person helped', '[A. Person helped]'],
  ['"2)" indented too little', '*  T (Winch\n  2)\n* U', '[T (Winch/2), U]'],
  ['"2)" indented too far', '* T (Winch\n    2) now', '[T (Winch/2) now]'],
  ['"2)" not indented', '* T (Winch\n2)', '[T (Winch/2)]'],
  ['a list whose numbers skip', '1. a\n   more\n3. b', '[1.:a/more]; [3.:b]'],
  ['a real definition list', 'Term\n  text', '[Term; text]'],
])('reads %s as it was meant', (_, text, wanted) => {
  expect(shape(bodyOf(text))).toBe(wanted);
});

const SIGNED = { name: 'sonar', maintainer: { name: 'A', email: 'a@example.org' } };

test('every output nests sub-bullets, has one mark for each, and drops colour codes whole', () => {
  const changelog = parseChangelog(
    release('* Show \x1b[1;32mready\x1b(B\x1b[m now', '  * a', '* Fixes', '    * ``\x1b[0mb``'),
  );
  expect(renderDebian(changelog, SIGNED)).toContain('\n  * Show ready now\n    * a\n  * Fixes\n    * ``b``\n');
  expect(renderRpm(changelog, SIGNED)).toContain('\n- Show ready now\n  - a\n- Fixes\n  - ``b``\n');
  expect(renderNotes(changelog)).toContain('\n- Show ready now\n  - a\n- Fixes\n  - `b`\n');
  expect(renderNotes(changelog, { format: 'text' })).toContain('\n* Show ready now\n  * a\n* Fixes\n  * ``b``\n');
  expect(renderNotes(changelog, { format: 'rst' })).toContain('\n* Show ready now\n\n  * a\n\n* Fixes\n\n  * ``b``\n');
  expect(renderNotes(changelog, { format: 'html' })).toContain('<li><p>Show ready now</p>\n<ul>\n<li><p>a</p></li>');
});

test('a list keeps its numbers, its letters and its empty items', () => {
  const body = bodyOf('3) a\n#) b\n\n7.\n\n(a) c\n(b) d');
  expect(plainLines(body, { bullet: '*', width: 80 })).toEqual(['3) a', '4) b', '7.', '(a) c', '(b) d']);
  expect(toMarkdown(body)).toBe('3. a\n4. b\n\n7)\n\n- (a) c\n- (b) d');
  expect(toHtml(body).match(/<[ou]l[^>]*>|\(\w\)/g)).toEqual([
    '<ol start="3">',
    '<ol start="7">',
    '<ul>',
    '(a)',
    '(b)',
  ]);
});

test('a line is filled, but a word that must not start one takes the word before it along', () => {
  const lines = (width) => plainLines(bodyOf('one two  three #4 five'), { bullet: '*', width, unsafe: /^#/ });
  expect([8, 14, 17, 22].map(lines)).toEqual([
    ['one two', 'three #4', 'five'],
    ['one two', 'three #4 five'],
    ['one two  three #4', 'five'],
    ['one two  three #4 five'],
  ]);
});

test('however lines are marked and indented, each word is shown once and in order', SLOW, () => {
  const line = fc.tuple(
    fc.constantFrom('', '', ' ', '  ', '  ', '  ', '    ', '      '),
    fc.constantFrom('', '', '* ', '* ', '- ', '+ ', '* * ', '1. ', '2. ', '2) ', 'A. ', 'Signed-off-by: '),
    fc.constantFrom('', '', '', '', ':', '\n'),
  );
  const textIn = (node) => node.value ?? node.children.map(textIn).join(' ');
  const withoutNumbers = (text) => words(text).filter((word) => !/^\d$/.test(word));
  for (const lines of sample(fc.array(line, { minLength: 2, maxLength: 8, size: 'max' }), 80)) {
    const text = lines.map(([indent, mark, end], index) => `${indent}${mark}w${index}${end}`).join('\n');
    const body = bodyOf(text);
    expect(words(plainLines(body, { bullet: '*', width: 80 }).join(' ')), text).toEqual(words(text));
    expect(withoutNumbers(textIn(fromMarkdown(toMarkdown(body)))), text).toEqual(withoutNumbers(text));
  }
});
