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
const AROUND_LINKS = [
  ...['#1', '#1', 'A/b!2', '#1.', 'x_', '-'].flatMap((label) => ['1', '2#a', 'a_', 'b/'].map((path) => `\`${label} <https://e.org/${path}>\`_`)),
  'word', 'x_y', '(', ')', ',', '.', ':', '_', '*', '`', '\\', 'é', '[a](https://e.org)', ']',
];

/** Text with links as the catkin tools write them, and near misses of those. */
export const linkedLine = joined(AROUND_LINKS, ['', ' ', ' ', ' ', '\n'], 4).map((text) => text.trim());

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

const pick = (...values) => fc.constantFrom(...values);
/** Mostly the usual value, so that a fault is often the only one in its file. */
const rarely = (usual, odd, odds = 8) =>
  fc.oneof(
    { weight: odds, arbitrary: fc.constant(usual) },
    { weight: 1, arbitrary: Array.isArray(odd) ? pick(...odd) : odd },
  );
const glued = (...parts) => fc.tuple(...parts).map((pieces) => pieces.join(''));

const dayParts = fc
  .tuple(
    pick('2024', '2024', '1999'),
    pick('1', '01', '12', 'Jan', 'jan', 'JUNE', 'Sept', 'Sep.', 'Janu', 'October', 'Oct'),
    pick('5', '05', '23', '23rd', '5th', '1st of'),
    pick('-', '-', ' ', ' ', '/', '.', ', ', '. ', ' - ', '\u2011', '\u2013', '\u00a0', ',', ''),
    pick([0, 1, 2], [0, 1, 2], [2, 1, 0], [1, 2, 0], [0, 2, 1], [1, 0, 2], [2, 0, 1]),
  )
  .map(([year, month, day, between, order]) => order.map((at) => [year, month, day][at]).join(between));
const clock = glued(
  pick('06:35', '6:35', '18:35:07', '06:35:07.5', '06:35:07,5', '12:00', '0:10'),
  rarely('', [' pm', 'AM', ' a.m.', ' P.M.', 'pm'], 3),
  rarely('', [' UTC', ' utc', 'Z', 'z', ' Z', ' MSK', ' CEST', ' cet', ' Cet', ' GMT', ' AEDT', 'JST', ' CHADT'], 1),
  rarely('', [' +0100', '-07', '+05:30', ' -0000', ' +0300 (MSK)', ' +0300 MSK'], 2),
);

/** A date, with or without a time, in any order and spelling. */
export const spelledDate = fc
  .tuple(
    rarely('', ['Tue ', 'Tues ', 'Tuesday, ', 'Thurs. ', 'Wed., ', 'sat '], 3),
    dayParts,
    fc.option(clock, { freq: 2 }),
    pick(' ', ' ', 'T', 't', ' at ', ', ', ' - ', '-', 'first'),
  )
  .map(([weekday, day, time, between]) =>
    !time ? weekday + day : between === 'first' ? `${time} ${weekday}${day}` : weekday + day + between + time,
  );

// prettier-ignore
const ODD_HEADINGS = [
  'Forthcoming', 'Unreleased', 'V (forthcoming)', 'V (unreleased)', 'V', 'vV', 'vV (D)', '[V] - D', 'V  (D)', 'Version V (D)', 'Jazzy vV (D)',
  '2.0.x', '1.1', 'Added', 'Older versions', 'D', 'V (2024)', 'V (May)', 'V (1704844800000)', 'V (2024-02-30)', 'vV (2024-02-30)', '**V** (D)',
  '`V <https://example.org>`_ (D)', '[V](https://example.org) (D)', '1.0.0 (D)', 'v1.0.0 (D)', '1.00.0 (D)', '\ufeffV (D)',
];
// prettier-ignore
const ODD_LINES = [
  '  ---------', '\n  ---------', '\n----\n', '----', '====\n====', 'wrapped', ' wrapped', '    wrapped', '  2)', '  * Sub', '    * Sub', '\n    * Sub',
  '1.0.5 (2024-02-01)', '\nSee\n1.0.6 (2024-02-01)\nfor more', '\n.. sectnum::\n', '\n.. contents::\n', '\n.. include:: absent.rst\n',
  '\n.. raw:: html\n   :file: absent.html\n', '\n.. csv-table::\n   :file: absent.csv\n', '\n.. header:: a\n   ----\n', '\n.. |x| include:: absent\n',
  '\n.. note:: a\n\n   b\n   ----\n', '\n.. a comment\n', '* a\u2028----', '* a\x85b', '* a\x1c', '\x0c', '\u00a0 ----', '\n+---+\n| a |\n+---+\n',
  '* PR`#7 <https://example.org/7>`_', '* `#7 <https://example.org/8>`', '* [#7](https://example.org/9)x', '\n.. rep132-disable: no-table\n',
];

const oddSection = fc.record({
  heading: rarely('V (D)', ODD_HEADINGS, 3),
  date: rarely('2024-01-10', spelledDate),
  adornment: rarely('-', ['=', '~', '^']),
  shape: rarely(
    'T\nU',
    ['U\nT\nU', 'U-\nT\nU', 'U\nT', 'T', '## T', ' T\nU', ' T\n U', '  T\n  U', 'T\n  U', 'T\nS', 'T\n\nU'],
    5,
  ),
  gap: rarely('\n\n', ['\n']),
  body: fc.array(rarely('* Fix the drift', fc.oneof(pick(...ODD_LINES), fragment), 4), { maxLength: 4 }),
});

/** A whole changelog, with the slips that people make in headings and between them. */
export const handWritten = fc
  .tuple(
    pick(
      '',
      '',
      '^^^^^^^^^\nChangelog\n^^^^^^^^^',
      'Changelog\n=========',
      'Changelog\n---------',
      '.. a comment',
      'Notes',
    ),
    fc.array(oddSection, { minLength: 1, maxLength: 4 }),
  )
  .map(([top, sections]) => {
    const texts = sections.map(({ heading, date, adornment, shape, gap, body }, index) => {
      const title = heading.replace(/V(?!e)/, `1.${sections.length - index - 1}.0`).replace('D', date);
      const parts = { T: title, U: adornment.repeat(Math.max(title.length, 4)), S: adornment.repeat(3) };
      // Each bullet names its section, so that a test can tell where it ends up.
      const lines = body.map((line) => line.replace(/^\* Fix the drift$/, `* Fix drift${index}`));
      return gap + [shape.replace(/[TUS]/g, (name) => parts[name]), ...lines].join('\n');
    });
    return `${(top + texts.join('')).replace(/^\n+/, '')}\n`;
  });

/** The bytes of such a changelog, as editors save it. */
export const savedChangelog = fc
  .tuple(handWritten, rarely('utf8', ['bom', 'bom', 'bom', 'crlf', 'utf16', 'bare utf16', 'latin1'], 3))
  .map(([text, form]) => {
    if (form === 'latin1') return Buffer.from(`${text}\nZo\u00eb\n`.replace(/[^\0-\xff]/g, '-'), 'latin1');
    const marked = form === 'bom' || form === 'utf16' ? `\ufeff${text}` : text;
    return Buffer.from(
      form === 'crlf' ? text.replaceAll('\n', '\r\n') : marked,
      form.endsWith('utf16') ? 'utf16le' : 'utf8',
    );
  });
