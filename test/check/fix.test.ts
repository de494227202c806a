import { describe, expect, test } from 'vitest';
import { checkChangelog, fixChangelog, parseChangelog } from '../../src/index';
import { lostWords, release, section } from '../support/files';
import { rstDocument, sample, trickyLine } from '../support/generators';
import { docutils } from '../support/oracles';
import { testWith } from '../support/programs';

const lines = (text) => release(...text.split('\n'));

describe('mends', () => {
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
    ['a tab', '* One\n\tgoes on', '* One\n  goes on'],
    ['a gitmoji', '* :bug: Fix the drift', '* \\:bug: Fix the drift'],
    [
      'nested subsections',
      '\nAdded\n~~~~~\n* One\n\nDrivers\n"""""""\n* Two\n\nFixed\n~~~~~\n\nThree',
      '\n* Added\n\n  * One\n\n  * Drivers\n\n    * Two\n\n* Fixed\n\n  Three',
    ],
  ])('%s', (_, before, after) => {
    expect(fixChangelog(lines(before))).toBe(lines(after));
    expect(checkChangelog(lines(after))).toEqual([]);
  });

  test.each([
    ['[1.0.0] - 2024-01-10', '1.0.0 (2024-01-10)'],
    ['Version 1.0.0 (2024-01-10)', '1.0.0 (2024-01-10)'],
    ['1.0.0(2024-01-10)', '1.0.0 (2024-01-10)'],
    ['1.0.0\u00a0(2024-01-10)', '1.0.0 (2024-01-10)'],
    ['1.0.0 (unreleased)', '1.0.0 (forthcoming)'],
    ['Unreleased', 'Forthcoming'],
  ])('the heading %s', (before, after) => {
    expect(fixChangelog(section(before, '* One'))).toBe(section(after, '* One'));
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
    ['a silenced rule', lines('* *args\n\n.. rep132-disable: rst-unclosed-markup')],
  ])('%s', (_, text) => expect(fixChangelog(text)).toBe(text));
});

test('keeps the byte order mark and CRLF', () => {
  const windows = (text) => `\ufeff${lines(text).replaceAll('\n', '\r\n')}`;
  expect(fixChangelog(windows('* One\n * Sub'))).toBe(windows('* One\n\n  * Sub'));
});

testWith('python3-docutils')('loses no word, makes no sound file faulty, and a second run changes nothing', () => {
  const texts = [...sample(rstDocument, 700), ...sample(trickyLine, 500).map((line) => release(`* ${line}`))];
  const fixed = texts.map((text) => fixChangelog(text));
  const [before, after] = [docutils(texts), docutils(fixed)];
  texts.forEach((text, index) => {
    const note = `${text}\nbecame\n\n${fixed[index]}`;
    expect(fixChangelog(fixed[index]), note).toBe(fixed[index]);
    expect(lostWords(text, fixed[index]), note).toEqual([]);
    if (before[index]) expect(after[index].warnings.length, note).toBeLessThanOrEqual(before[index].warnings.length);
  });
});
