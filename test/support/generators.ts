/** Seeded inputs for the property tests. SEED and RUNS in the environment widen a search. */
import fc from 'fast-check';
import { release } from './files';

export function sample(arbitrary, runs) {
  return fc.sample(arbitrary, { seed: Number(process.env.SEED ?? 132), numRuns: Number(process.env.RUNS ?? runs) });
}

const joined = (parts, separators, maxLength) =>
  fc
    .array(fc.tuple(fc.constantFrom(...parts), fc.constantFrom(...separators)), {
      minLength: 1,
      maxLength,
      size: 'max',
    })
    .map((pairs) => pairs.flat().join(''));

// prettier-ignore
const MARKS = [
  '*', '**', '`', '``', '_', '__', '|', '\\', ':', '::', '(', ')', '[', ']', '<', '>', '"', "'", '-', '--', '.', '..', ',',
  '#', '#12', '!3', '1.', 'a)', '>>>', '+', '=', '----', '@', '/', '&', '~', 'é', '速', '«', '»', '—', '🤖',
  'word', 'a', 'x_y', 'gain_', '*args', '**kw', '|x|', '\\d', ':bug:', '[1]_', 'https://example.org/a_', 'me@example.org',
];

/** One line of text, full of what RST takes for markup. */
export const trickyLine = joined(MARKS, ['', '', ' '], 8).map((text) => text.trim());

// prettier-ignore
const PACKAGING_TRAPS = [
  '%', '%%', '%{name}', '%{', '%(echo ran)', '%(', '%[1+2]', '%{lua:print(1)}', '%if 0', '%endif', '%include x', '%files', '%dnl',
  '#', '#12', '*', '--', '-- see <a@b.c>  now', 'Closes:', 'closes: #123', 'help: #12', 'vim:', 'Local variables:', '\\',
  'bar (1) x; urgency=low', '\x1b[31m', '\x0c', '\x85', '\u2028', '\u00a0', 'word', 'longer-word-that-fills-the-line', 'é速🤖', '7',
];

/** Text of several lines, full of what dpkg and rpm take for something else. */
export const trickyChange = joined(PACKAGING_TRAPS, ['', ' ', ' ', '\n'], 25);

// prettier-ignore
const INLINE = [
  'Fix the drift', 'more text', 'Add *emphasis* and **strong**', 'Use ``code``', 'Accept *args', 'Pass **kw', 'A `tick', 'Reset gain_',
  'Print |x| norm', 'See `a <https://example.org/1>`_', 'See `a <https://example.org/2>`_', 'See `the docs`_', 'Use a__', '2 * 3 | 4',
  'Use :ref:`x`', 'Use :code:`x`', 'std::', 'Note [1]_', '|name| here', '(*) and "`"', 'See `b<https://example.org>`_',
];
// prettier-ignore
const STARTS = ['', '', '', '* ', '* ', '* ', '* ', '- ', '1. ', '2. ', '#. ', 'a) ', ':field: ', '--flag  ', '| ', '>>> ', '.. ', '.. note:: ', '.. [1] '];
// prettier-ignore
const WHOLE = [
  '', '', '', '', '', '', '*', '::', '..', '~~~~~~~~~~~~~~~~~~~~', '~~~', '.. _the docs: https://example.org', '__ https://example.org',
  '.. |name| replace:: Sonar', '.. unknown:: text', '.. code:: sh\n\n   ls', '\n===  ===\na    b\n===  ===\n', '+---+---+\n| a | b |\n+---+---+',
];

const fragment = fc
  .tuple(
    fc.constantFrom(0, 0, 0, 0, 0, 1, 2, 2, 2, 3, 4),
    fc.oneof(
      {
        weight: 2,
        arbitrary: fc
          .tuple(
            fc.constantFrom(...STARTS),
            fc.oneof(fc.constantFrom(...INLINE.slice(0, 4)), fc.constantFrom(...INLINE)),
          )
          .map((parts) => parts.join('')),
      },
      { weight: 1, arbitrary: fc.constantFrom(...WHOLE) },
    ),
  )
  .map(([indent, text]) => text.replace(/^(?=.)/gm, ' '.repeat(indent)));

/** A release whose body is made of RST fragments at any indentation. */
export const rstDocument = fc
  .array(fragment, { minLength: 1, maxLength: 8, size: 'max' })
  .map((lines) => release(...lines));
