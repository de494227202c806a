import { describe, expect, test } from 'vitest';
import { sections } from '../../src/check/examples';
import { fixText } from '../../src/check/fix';
import { RULES } from '../../src/check/registry';
import { checkChangelog, fixChangelog, parseChangelog, parseManifest } from '../../src/index';
import { MAX_FILE_BYTES } from '../../src/text/limits';
import { manifest, release, section } from '../support/files';
import { testFixes } from './properties';

const NEWER = section('1.0.1 (2024-02-01)', '* New');
const lines = (text) => release(...text.split('\n'));

describe('fixes', () => {
  test.each([
    ['stars', '* Pass *args and\n  then **kw', '* Pass \\*args and\n  then \\*\\*kw'],
    ['an anonymous reference', '* Use a__ here', '* Use a\\_\\_ here'],
    ['a link with no space', '* See `docs<https://example.org>`_', '* See `docs <https://example.org>`_'],
    ['bullets indented below a bullet', '* One\n * Sub', '* One\n\n  * Sub'],
    ['bullets indented too far', '* One\n\n    * Sub', '* One\n\n  * Sub'],
    ['bullets taken for a definition', '* One\n    * Sub\n    * More', '* One\n\n  * Sub\n  * More'],
    ['a wrapped line indented too far', '* One\n    goes on', '* One\n  goes on'],
    ['a wrapped line indented too little', '* One\n goes on', '* One\n  goes on'],
    ['a wrapped line that is not indented', '* One\ngoes on\n* Two', '* One\n  goes on\n* Two'],
    [
      'ragged sub-bullets',
      '* Merge\n  * first\n  * second\n     goes on\n* Next',
      '* Merge\n\n  * first\n  * second\n    goes on\n* Next',
    ],
    ['a wrapped line that is a number', '*  Tried (on\n  2)\n* Next', '*  Tried (on\n   2)\n* Next'],
    ['a number that is not indented', '* Tried (on\n2)\n* Next', '* Tried (on\n  2)\n* Next'],
    ['two wrapped lines, both wrong', '* One\ngoes\n  on', '* One\n  goes\n  on'],
    ['sub-bullets below a bad wrap', '* a\nb\n* c\n  * d', '* a\n  b\n* c\n\n  * d'],
    ['a link behind a word', '* PR`#7 <https://e.org/7>`_', '* PR\\ `#7 <https://e.org/7>`_'],
    [
      'a link before a word',
      '* `#7 <https://e.org/7>`_s and `a <https://e.org>`_',
      '* `#7 <https://e.org/7>`_\\ s and `a <https://e.org>`_',
    ],
    ['a link with no underscore', '* (`#8\n  <https://e.org/8>`)', '* (`#8\n  <https://e.org/8>`_)'],
    ['a link whose underscore slipped', '* (`#8 <https://e.org/8>`)_', '* (`#8 <https://e.org/8>`_)'],
    ['a link with a backquote too many', '* (``#8 <https://e.org/8>`_)', '* (`#8 <https://e.org/8>`_)'],
    ['a link that starts with a space', '* See` a <https://e.org>`_', '* See `a <https://e.org>`_'],
    ['a Markdown link', '* x[the `Foo` class](https://e.org/a_(b)).', '* x\\ `the Foo class <https://e.org/a_(b)>`_.'],
    [
      'Markdown links of one name',
      '* [a](https://e.org/1) [a](https://e.org/2)',
      '* `a <https://e.org/1>`_ `a <https://e.org/2>`__',
    ],
    ['a tab', '* One\n\tgoes on', '* One\n  goes on'],
    ['a gitmoji', '* :bug: Fix the drift', '* \\:bug: Fix the drift'],
    [
      'nested subsections',
      '\nAdded\n~~~~~\n* One\n\nDrivers\n"""""""\n* Two\n\nFixed\n~~~~~\n\nThree',
      '\n* Added\n\n  * One\n\n  * Drivers\n\n    * Two\n\n* Fixed\n\n  Three',
    ],
  ])('%s', (_, before, after) => {
    expect(fixChangelog(lines(before), { rules: { 'sub-bullet-spacing': 'info' } })).toBe(lines(after));
    expect(checkChangelog(lines(after))).toEqual([]);
  });

  test.each([
    ['[1.0.0] - 2024-01-10', '1.0.0 (2024-01-10)'],
    ['Version 1.0.0 (2024-01-10)', '1.0.0 (2024-01-10)'],
    ['1.0.0(2024-01-10)', '1.0.0 (2024-01-10)'],
    ['1.0.0\u00a0(2024-01-10)', '1.0.0 (2024-01-10)'],
    ['1.0.0 (unreleased)', '1.0.0 (forthcoming)'],
    ['Unreleased', 'Forthcoming'],
    ['1.0.0 (2024-1-5)', '1.0.0 (2024-01-05)'],
    ['v1.0.0 (Tues 9 January 2024)', '1.0.0 (2024-01-09)'],
  ])('the heading %s', (before, after) => {
    expect(fixChangelog(section(before, '* One'))).toBe(section(after, '* One'));
  });

  test('a short underline, and a short overline with it', () => {
    expect(fixChangelog('1.0.0 (2024-01-10)\n-----\n')).toBe(release());
    expect(fixChangelog('====\nChanges\n====\n')).toBe('=======\nChanges\n=======\n');
  });

  test.each([
    ' 1.0.0 (2024-01-10)\n------------------',
    '  1.0.0 (2024-01-10)\n------------------',
    '  1.0.0 (2024-01-10)\n  ------------------',
    '1.0.0 (2024-01-10)\n  ------------------',
  ])('the indented heading %j, with or without a blank line above', (heading) => {
    for (const gap of ['\n', ''])
      expect(fixChangelog(`${NEWER}${gap}${heading}\n* One\n`)).toBe(`${NEWER}\n${release('* One')}`);
  });

  test('a heading that exposes faults, along with those', () => {
    expect(fixChangelog(section('v1.0.0 (2024-01-10)', ' * One'))).toBe(release('* One'));
  });

  test('the first of two headings that would be one version, and the faults below both', () => {
    const twice = (first, mark) => `${section(first, `* ${mark}a`)}\n${section('v1.0.0 (2024-01-09)', `* ${mark}b`)}`;
    expect(fixChangelog(twice('v1.0.0 (2024-01-10)', '*'))).toBe(twice('1.0.0 (2024-01-10)', '\\*'));
  });

  test('any number of bad wraps in the same few rounds', () => {
    let rounds = 0;
    const counter = {
      id: 'counter',
      severity: 'info',
      fix: { stage: 'characters' },
      checkChangelog: () => (rounds++, []),
    };
    const list = (indent) => release(...Array(500).fill(`* Change\n${indent}wrapped`));
    expect(fixText(list(''), {}, { rules: [counter, ...RULES] })).toBe(list('  '));
    expect(rounds).toBeLessThanOrEqual(3);
  });

  test('a heading that the paragraph above swallows', () => {
    const fixed = fixChangelog(section('1.0.1 (2024-02-01)', 'Some text') + release('* One'));
    expect(parseChangelog(fixed).releases.map(({ version }) => version)).toEqual(['1.0.1', '1.0.0']);
  });
});

describe('leaves alone', () => {
  test.each([
    ['a quotation', lines('As the manual says:\n\n  Never unplug it.')],
    ['a version of two numbers', section('1.0 (2024-01-10)', '* One')],
    ['a near miss whose version is taken', `${section('v1.0.0 (2024-01-10)')}\n${release()}`],
    ['text between sub-bullets', lines('* One\n  * sub\n  body\n  * sub')],
    ['the inside of a table', lines('+----+\n| *a |\n+----+')],
    ['a merge in progress', lines('<<<<<<< HEAD\n* *args\n=======\n* b\n>>>>>>> x')],
    ['a version in a sentence', lines('As in\n0.9.5 (2024-01-01)\nbefore.')],
    ['a version that starts a sentence', lines('\n0.9.5 (2024-01-01)\nwas bad.')],
    ['a line that may be a heading or a wrap', lines('* Revert to\n0.9.5 (2024-01-01)\n* Two')],
    ['an indented heading whose version is taken', lines('* One\n\n  1.0.0 (2024-01-09)\n  ------------------')],
    ['old versions that were never released', `${NEWER}\n${sections('1.0.0 (unreleased)', '0.9.0 (unreleased)')}`],
    ['a heading over a series', `${NEWER}\n1.0.x\n=====\n\nA rewrite.\n\n${release()}`],
    ['a heading over older versions', `${NEWER}\nOlder versions\n==============\n\nSee the wiki.\n`],
    ['a heading that would bring an error', section('v1.0.0 (2024-01-10)', '::', '', '  code')],
    ['a heading with a date that does not exist', section('v1.0.0 (2024-02-30)')],
    ['a name before the version', section('Jazzy v1.0.0 (2024-01-10)', '* One')],
    ['links that lack their first backquote', lines('* (#1 <https://e.org/1>`_, #2 <https://e.org/2>`_)')],
    ['a zone by name', section('1.0.0 (2024-1-5 06:35 MSK)')],
    ['links that are quoted or escaped', lines('* ``[a](https://e.org)`` \\[a](https://e.org) `vector <int>`')],
    ['a silenced rule', lines('* *args\n\n.. rep132-disable: rst-unclosed-markup')],
  ])('%s', (_, text) => expect(fixChangelog(text)).toBe(text));
});

test('grows no file past the size that can be read', () => {
  const sized = (bytes) => release(`* *a ${'x'.repeat(bytes - release('* *a ').length)}`);
  expect([MAX_FILE_BYTES - 1, MAX_FILE_BYTES].map((bytes) => fixChangelog(sized(bytes)).length - bytes)).toEqual([
    1, 0,
  ]);
});

test('a fix that was held back gets its turn in the same run', () => {
  const fixed = fixChangelog(`Changelog\n=========\n\n1.1.0 (2024-01-10)\n${release('* One')}`);
  expect(parseChangelog(fixed).releases).toHaveLength(2);
});

test('makes no release that is newer than package.xml', () => {
  const text = section('v1.0.0 (2024-01-10)');
  const at = (version) => fixText(text, {}, { manifest: parseManifest(manifest({ version })) });
  expect([at('0.9.0'), at('1.0.0')]).toEqual([text, release()]);
});

describe('whatever a rule proposes, the fixer', () => {
  const TEXT = `${NEWER}* Also\n\n${release('* One', '* Two', '', 'Text', '')}Notes\n-----\nFree\n`;
  /** A rule that replaces one piece of text. */
  const replacing = (from, to) => ({
    id: from,
    severity: 'info',
    fix: { stage: 'blocks' },
    checkChangelog({ source: { text } }) {
      const start = text.indexOf(from);
      return start < 0
        ? []
        : [{ line: 1, column: 1, message: '', fix: [{ start, end: start + from.length, text: to }] }];
    },
  });

  test.each([
    ['adds no error', '* Two', '* :Two: x'],
    ['hides no text', 'Text', '.. TEXT'],
    ['invents no release', 'Text', section('0.5.0 (2020-01-01)').trim()],
    ['invents no release outside the others', 'Free', `\n${section('0.5.0 (2020-01-01)')}`],
    ['unmakes no release', '1.0.0 (2024', 'Old 1.0.0 or (2024'],
    ['changes no version', '1.0.0 (', '0.9.0 ('],
    ['changes no date', '2024-01-10', '2024-01-11'],
    ['moves no text out of a release', '* Two', '\nMore text\n---------'],
    ['moves no text into a release', 'Notes\n-----', 'The notes'],
    ['does not go round in circles', 'Two', 'Two Two'],
  ])('%s, and still makes the other fixes', (_, from, to) => {
    const rules = [
      replacing(from, to),
      replacing('Also', 'And more'),
      ...RULES.map((rule) => ({ ...rule, fix: undefined })),
    ];
    expect(fixText(TEXT, {}, { rules })).toBe(TEXT.replace('Also', 'And more'));
  });
});

test('keeps the byte order mark and CRLF', () => {
  const windows = (text) => `\ufeff${lines(text).replaceAll('\n', '\r\n')}`;
  expect(fixChangelog(windows('* One\n * Sub'))).toBe(windows('* One\n\n  * Sub'));
});

testFixes(15);
