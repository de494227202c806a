import { expect, test } from 'vitest';
import { checkChangelog } from '../../src/index';
import { release, section } from '../support/files';
import { testWith } from '../support/programs';
import { bloom, forecast, testForecast } from './properties';

const OLD = section('0.9.0 (2023-01-01)', '* Old');
const TITLE = '^^^^^^^^^\nChangelog\n^^^^^^^^^\n';
/** A valid release above one with these lines. */
const inHistory = (...lines) => `${release('* New')}\n${OLD}${lines.join('\n')}\n`;
const dated = (date) => `${section(`1.0.0 (${date})`, '* New')}\n${OLD}`;

const CRASHES = [
  ['rst-misplaced-title', inHistory('  ---------', '  Co-authored-by: Bob')],
  ['rst-misplaced-title', inHistory('', '  ---------')],
  ['rst-misplaced-title', inHistory('', '.. footer:: Sonar', '   -----')],
  ['rst-malformed-title', `^^^^^^^^^^\nChangelog\n^^^^^^^^^\n\n${release()}`],
  ['rst-malformed-title', `A\n====\n\n${release()}\nB\n====\n\nC\n~~~~\n`],
  ['rst-file-inclusion', inHistory('', '.. include:: absent.rst')],
  ['rst-file-inclusion', inHistory('', '.. raw:: html', '   :file: absent.html')],
  ['version-duplicate', inHistory('', OLD)],
  ['version-duplicate', inHistory('', section('0.9.0 (2022)'))],
  ['date-overflow', dated('1704844800000')],
  ['file-encoding', Buffer.from(inHistory('* Zoë'), 'latin1')],
  ['file-encoding', Buffer.from(`\ufeff${inHistory()}`, 'utf16le')],
  ['file-encoding', inHistory('* a\u2028  -----')],
];

const LOSSES = [
  ['section-numbering', `${TITLE}\n.. sectnum::\n\n${inHistory()}`],
  ['invisible-character', `\ufeff${inHistory()}`],
  ['invisible-character', `\ufeff${TITLE}${inHistory()}`],
  ['file-encoding', Buffer.from(inHistory(), 'utf16le')],
  ...['Tues 9 Jan 2024', '2024-01-10 06:35 utc', '2024\u201101\u201110'].map((date) => [
    'date-unreadable',
    dated(date),
  ]),
];

const SOUND = [
  `\ufeff${TITLE}\n${inHistory()}`,
  `.. contents::\n\n${inHistory('* a\u2028  b')}`,
  ...['2024-01-10 06:35 MSK', 'Wed Jan 10 06:35:00 CEST 2024', 'January 10th, 2024', '2024-1-5', '13/04/2024'].map(
    dated,
  ),
];

testWith('python3-catkin-pkg')('names each cause for which bloom crashes or loses a release, and no other', () => {
  const theirs = bloom([...CRASHES, ...LOSSES].map(([, bytes]) => bytes).concat(SOUND));
  for (const [rule, bytes] of CRASHES) {
    expect(theirs.shift(), String(bytes)).toHaveProperty('crash');
    expect(forecast(bytes), String(bytes)).toMatchObject({ blocks: true, rules: expect.arrayContaining([rule]) });
  }
  for (const [rule, bytes] of LOSSES) {
    expect(theirs.shift().versions, String(bytes)).not.toContain('1.0.0');
    expect(forecast(bytes), String(bytes)).toMatchObject({ rules: [rule], versions: ['1.0.0', '0.9.0'] });
  }
  for (const text of SOUND) {
    expect(theirs.shift().versions, text).toEqual(['0.9.0', '1.0.0']);
    expect(forecast(text), text).toMatchObject({ rules: [], versions: ['1.0.0', '0.9.0'] });
  }
});

test('warns of a byte order mark before the pending section, which is the next release', () => {
  expect(checkChangelog(`\ufeff${section('Forthcoming')}\n${OLD}`)).toMatchObject([{ rule: 'invisible-character' }]);
});

test('an include keeps its released finding, and one that docutils ships is no error', () => {
  expect(forecast(release('.. include:: a.rst')).rules).toEqual(['rst-unknown-directive', 'rst-file-inclusion']);
  expect(forecast(release('.. include:: <isonum.txt>')).blocks).toBe(false);
});

testForecast(30);
