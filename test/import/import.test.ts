import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convert, detectFormat } from '../../src/import/convert';
import { checkChangelog, parseChangelog } from '../../src/index';
import { folderWith, lostWords, manifest, read, release, ROOT, section } from '../support/files';
import { catkin } from '../support/oracles';
import { rep132, testWith } from '../support/programs';
import { changelog } from '../support/repository';

const imported = (text) => convert(text, detectFormat(text), 'sonar', '');
const warningLines = (text) => imported(text).warnings.map(({ line }) => line);

testWith('python3-catkin-pkg')('Keep a Changelog', () => {
  const { text, warnings } = imported(read(ROOT, 'samples/import/CHANGELOG.md'));
  expect(text).toBe(
    changelog(
      'sonar',
      section('Forthcoming', '* Add a ``frame_id`` parameter'),
      section(
        '1.1.0 (2024-06-20)',
        '`1.1.0 <https://example.org/rover/rover/compare/1.0.0...1.1.0>`_\n',
        '* Added\n\n  * Publish the **temperature** of each transducer (`#31 <https://example.org/rover/rover/issues/31>`_)\n',
        '* Fixed\n\n  * Reset gain\\_ on start',
      ),
      section('1.0.0 (2023-11-05)', '* First release'),
    ),
  );
  expect([warnings, checkChangelog(text)]).toEqual([[], []]);
  expect(catkin([text])[0].map(({ version }) => version)).toEqual(['1.1.0', '1.0.0']);
});

test('release-please, whose patch releases are one level deeper', () => {
  const { text } = imported(
    '# Changelog\n\n### [1.0.1](https://e.org/c) (2024-02-01)\n\n### Bug Fixes\n\n* **core:** b ([abc](https://e.org/abc))\n\n## 1.0.0 (2024-01-10)\n\n### ⚠ BREAKING CHANGES\n\n* a\n',
  );
  expect(text).toContain('* Bug Fixes\n\n  * **core:** b (`abc <https://e.org/abc>`_)');
  expect(text).toContain(release('* ⚠ BREAKING CHANGES\n\n  * a'));
});

test.each([
  ['[unreleased]', 'Forthcoming'],
  ['v1.2.0 - January 5, 2024', '1.2.0 (2024-01-05)'],
  ['2024-01-05, Version 1.2.0', '1.2.0 (2024-01-05)'],
  ['sonar-v1.2.0 (2024-01-05)', '1.2.0 (2024-01-05)'],
  ['1.2 / 2024-01-05', '1.2.0 (2024-01-05)'],
  ['1.2.0 - Unreleased', '1.2.0 (forthcoming)'],
])('reads the heading %s', (heading, title) => {
  expect(imported(`## ${heading}\n\n- a\n`).text).toContain(section(title));
});

test('keeps every word of what has no place, and names its line', () => {
  const source =
    '## 2.0.0-rc1\n\n- a\n\n## 1.0.0 - 2024-01-10 [YANKED]\n\n> quoted <b>bold</b>\n\n```\nsome code\n```\n\n<!-- note -->\n\n## 1.0.0\n\n- again\n\n## 0.9.0\n\n[spare]: https://e.org/spare\n';
  const { text } = imported(source);
  expect(lostWords(source, text)).toEqual([]);
  expect(warningLines(source)).toEqual([1, 7, 7, 9, 15, 19, 21]);
  expect(checkChangelog(text).filter(({ severity, rule }) => severity === 'error' || rule.startsWith('rst-'))).toEqual(
    [],
  );
});

test('an unreleased heading with a released version makes no second section for it', () => {
  expect(imported('## 1.0.0 - Unreleased\n\n## 1.0.0 - 2024-01-10\n').text).toContain(
    `${section('Forthcoming', '1.0.0')}\n${release()}`,
  );
});

test('a control character does not indent a title', () => {
  expect(imported('## 1.0.0\n\n## \x01Notes\n').text).toContain(section('Notes'));
});

test('git-cliff, whose contributors are as deep as the release', () => {
  expect(imported('## [1.0.0] - 2024-01-10\n\n## New Contributors ❤️\n\n* @a\n').text).toContain(
    release('* New Contributors ❤️\n\n  * @a'),
  );
});

test('debian/changelog, with several uploads of one version', () => {
  const entry = (version, text) =>
    `sonar (${version}) unstable; urgency=low\n\n${text}\n\n -- A B <a@e.org>  Wed, 10 Jan 2024 10:00:00 +0100\n\n`;
  const source = `${entry('1:1.2+dfsg-2', '  [ C D ]\n  * Fix *it*\n    - inner')}${entry('1:1.2+dfsg-1', '  * New')}${entry('1.0~rc1-1', '  * Try')}Old Changelog:\n`;
  const { text } = imported(source);
  expect(parseChangelog(text).releases).toMatchObject([
    { version: '1.2.0', timestamp: { iso: '2024-01-10T10:00:00+01:00' }, releasedBy: { name: 'A B' } },
  ]);
  expect(text).toContain('* Fix \\*it*\n\n  * inner');
  expect(new Set(lostWords(source, text))).toEqual(new Set(['Wed', 'Jan']));
  expect(warningLines(source)).toEqual([9, 15, 21]);
});

test('a ChangeList page of the ROS wiki', () => {
  const source =
    "<<TableOfContents(2)>>\n= 1.0 =\n== 1.0.0 (2024-01-10) ==\n * [[roscpp]]\n  * Fix `x` in !NodeHandle <<Ticket(ros 12)>>\n * '''See''' [[https://e.org|this]] <<Odd(1)>>\n";
  expect(imported(source).text).toContain(
    release(
      '* `roscpp <https://wiki.ros.org/roscpp>`_\n\n  * Fix ``x`` in NodeHandle `#12 <https://code.ros.org/trac/ros/ticket/12>`_\n',
      '* **See** `this <https://e.org>`_ <<Odd(1)>>',
    ),
  );
  expect(warningLines(source)).toEqual([6]);
});

test('writes beside the file, and overwrites only with --force', () => {
  const cwd = folderWith({
    'a/package.xml': manifest(),
    'a/CHANGELOG.md': '## 1.0.0 - 2024-01-10\n',
    'a/CHANGELOG.rst': 'mine',
    'notes.md': 'No releases.',
  });
  expect(rep132(cwd, 'import a/CHANGELOG.md')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(read(cwd, 'a/CHANGELOG.rst')).toBe('mine');
  expect(rep132(cwd, 'import a/CHANGELOG.md --force').status).toBe(0);
  expect(read(cwd, 'a/CHANGELOG.rst')).toBe(changelog('sonar', release()));
  expect(rep132(cwd, 'import notes.md')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^notes.md: error: .*no release heading/),
  });
});

test.each(['render', 'debian'])('%s and back keeps every version, date and word', (command) => {
  const folder = join(ROOT, 'samples/rover/sonar_driver');
  const [before, after] = [read(folder, 'CHANGELOG.rst'), imported(rep132(folder, command).stdout).text].map(
    (text) => parseChangelog(text).releases,
  );
  const dated = (releases) => releases.map(({ version, timestamp }) => [version, timestamp.epoch]);
  const textOf = ({ body }) =>
    JSON.stringify(body)
      .match(/(?<="(?:text|url)":")[^"]*/g)
      .join(' ');
  expect(dated(after)).toEqual(dated(before));
  before.forEach((each, index) => expect(lostWords(textOf(each), textOf(after[index]))).toEqual([]));
});
