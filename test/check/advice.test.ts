/** Each case does what a message says, by hand, and expects a clean file. */
import { describe, expect, test } from 'vitest';
import { sections } from '../../src/check/examples';
import { checkChangelog, parseManifest } from '../../src/index';
import { manifest, release, section } from '../support/files';

const findingMessages = (text, options) => checkChangelog(text, options).map(({ message }) => message);

test.each([
  [
    'wrapped sub-bullets',
    '* Rework\n  - Grip when the drum is\n  nearly empty\n  - Let go',
    /Add one, and where lines continue a bullet, indent them by 4 spaces/,
    '* Rework\n\n  - Grip when the drum is\n    nearly empty\n  - Let go',
  ],
  [
    'wrapped sub-bullets that are indented well',
    '* Rework\n  - Grip when the drum is\n    nearly empty\n  - Let go',
    /Add one|Put a blank line above line 4/,
    '* Rework\n\n  - Grip when the drum is\n    nearly empty\n  - Let go',
  ],
  [
    'sub-bullets with mixed marks',
    '* Rework\n  - Grip\n  * Let go',
    /Add one, start each bullet with "-"/,
    '* Rework\n\n  - Grip\n  - Let go',
  ],
  [
    'sub-bullets indented by four',
    '* Repairs\n    * Stop',
    /put a blank line below this line, and indent them by 2 spaces/,
    '* Repairs\n\n  * Stop',
  ],
  ['the same below a blank line', '* Repairs\n\n    * Stop', /indent them by 2 spaces/, '* Repairs\n\n  * Stop'],
  [
    'the same below a wrapped line',
    '* Repairs of\n  the drum\n    * Stop',
    /Put a blank line above/,
    '* Repairs of\n  the drum\n\n  * Stop',
  ],
  ['indented bullets', '  * Stop', /start them in the first column/, '* Stop'],
])('%s', (_, before, advice, after) => {
  const about = checkChangelog(release(before), { rules: { 'sub-bullet-spacing': 'info' } }).filter(
    ({ rule }) => rule !== 'rst-unexpected-unindent',
  );
  expect(about.length).toBeGreaterThan(0);
  for (const { message } of about) expect(message).toMatch(advice);
  expect(findingMessages(release(after))).toEqual([]);
});

describe('versions', () => {
  const history = (...versions) => sections(...versions.map((version, index) => `${version} (2024-01-2${9 - index})`));
  const at = (version) => ({ manifest: parseManifest(manifest({ version })) });

  test.each(['2.4.1', '23.1.0', '0.3.1'])('%s, mistyped deep in the history', (typo) => {
    const messages = findingMessages(history('2.3.2', typo, '2.3.0'), at('2.3.2'));
    expect(messages.length).toBeGreaterThan(0);
    for (const message of messages) {
      expect(message).toContain('one between 2.3.0 and 2.3.2');
      expect(message).not.toMatch(/forthcoming|Move it up|raise the version/i);
    }
    expect(findingMessages(history('2.3.2', '2.3.1', '2.3.0'), at('2.3.2'))).toEqual([]);
  });

  test('a release of an older series, in the order of dates, is not called mistyped', () => {
    expect(findingMessages(history('2.2.0', '1.2.0', '2.1.0', '1.1.0', '2.0.0', '1.0.0')).join()).not.toContain(
      'If 2.1.0',
    );
  });

  test('a top section that is ahead has three cures', () => {
    const [message] = findingMessages(history('2.0.0', '1.0.0'), at('1.0.0'));
    expect(message).toMatch(/raise the version in package.xml.*"2.0.0 \(forthcoming\)".*another branch, remove it/);
  });

  test('no advice makes a second pending section', () => {
    const ahead = `${section('Forthcoming')}\n${history('2.0.0', '1.0.0')}`;
    expect(findingMessages(ahead, at('1.0.0'))).toEqual([
      expect.stringContaining('move its text to the pending section'),
    ]);
    expect(findingMessages(sections('Forthcoming', 'Unreleased'))).toEqual([expect.stringContaining('merge the two')]);
    expect(findingMessages(sections('1.1.0 (2024-03-01)', '1.0.0 (unreleased)'))).toEqual([
      expect.stringContaining('write "1.0.0 (YYYY-MM-DD)"'),
    ]);
  });
});
