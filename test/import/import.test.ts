import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { debian } from '../../src/commands/debian';
import { importCommand } from '../../src/commands/import';
import { render } from '../../src/commands/render';
import { importChangelog } from '../../src/import/import';
import { checkChangelog, parseChangelog } from '../../src/index';
import { folderWith, lostWords, manifest, read, release, ROOT, section } from '../support/files';
import { catkin } from '../support/oracles';
import { rep132, testWith } from '../support/programs';
import { changelog } from '../support/repository';
import { SLOW } from '../support/slow';

function imported(source) {
  const warnings = [];
  return { text: importChangelog(source, { name: 'sonar', onWarning: (warning) => warnings.push(warning) }), warnings };
}

const versions = (source) => parseChangelog(imported(source).text).releases.map(({ version }) => version);
const entry = (version, text = '  * New') =>
  `sonar (${version}) unstable; urgency=low\n\n${text}\n\n -- A B <a@e.org>  Wed, 10 Jan 2024 10:00:00 +0100\n\n`;
const warningLines = (text) => imported(text).warnings.map(({ line }) => line);

test('a Markdown table keeps its words, and gets a warning', () => {
  const source = '## 1.0.0 - 2024-01-10\n\n| old | new |\n| --- | :-: |\n| gain | factor |\n\nLeft | right\n';
  expect([warningLines(source), lostWords(source, imported(source).text)]).toEqual([[3], []]);
});

testWith('python3-catkin-pkg')('Keep a Changelog', SLOW, () => {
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
  ['2023.1.2 (2024-04-08)', '2023.1.2 (2024-04-08)'],
  ['[2023.1.2] - 2024.04.08', '2023.1.2 (2024-04-08)'],
  ['v2023.1.2', '2023.1.2'],
  ['2024.01.05 - 1.2.0', '1.2.0 (2024-01-05)'],
  ['1.13.2023 (2024-01-05)', '1.13.2023 (2024-01-05)'],
  ['1.2.0 (25.01.2024)', '1.2.0 (2024-01-25)'],
  ['Release v1.2.0 (2024-01-05)', '1.2.0 (2024-01-05)'],
  ['Release notes for 1.2.0', '1.2.0'],
  ['🚀 Version 1.2.0, released on 5 Jan 2024', '1.2.0 (2024-01-05)'],
  ['Sonar v1.2.0', '1.2.0'],
  ['sonar_1.2.0 (2024-1-5)', '1.2.0 (2024-01-05)'],
  ['sonar 1.2.0 (unreleased)', '1.2.0 (forthcoming)'],
  ['Unreleased changes', 'Forthcoming'],
])('reads the heading %s, and leaves nothing of it in the text', (heading, title) => {
  expect(imported(`## ${heading}\n\n- a\n`).text).toBe(changelog('sonar', section(title, '* a')));
});

test('the last number of a version is no day of a month', () => {
  expect(imported('## 1.2.3 Jan 2024\n').text).toContain(section('1.2.3', 'Jan 2024'));
});

test.each(['Humble v1.0.0', 'tros_1.0.0', 'ROS 2 Jazzy 1.0.0', 'ros2_rig-1.0.0', '@team/rig@1.0.0'])(
  'the name in %s stays as a comment, with one warning',
  (heading) => {
    const source = `## ${heading} (2024-01-10)\n\n- a\n\n## ${heading.replace('1.0.0', '0.9.0')} (2023-01-10)\n`;
    expect(imported(source).text).toContain(release('* a', '', '..', `   ${heading} (2024-01-10)`));
    expect([versions(source), warningLines(source)]).toEqual([['1.0.0', '0.9.0'], [1]]);
  },
);

test('a name and a version with no date are a release, unless they are inside one', () => {
  expect(versions('## winch v0.3.0\n\n## 0.2.0\n\n### Gazebo 11.0.0\n\n## Upgrading to 2.0.0\n')).toEqual([
    '0.3.0',
    '0.2.0',
  ]);
});

test.each([
  ['## 3.0.5+6-1 (2024-01-10)\n', '"3.0.5+6-1" becomes 3.0.5'],
  ['## v1.2 (2024-01-10)\n', '"1.2" becomes 1.2.0'],
  [entry('3.0.5+6-1'), '"3.0.5+6-1" becomes 3.0.5'],
  [entry('2022.1-1'), '"2022.1-1" becomes 2022.1.0'],
  [entry('1.04-1'), '"1.04-1" becomes 1.4.0'],
  [entry('2.0.0+really1.9.1-1'), '"2.0.0+really1.9.1-1" becomes 1.9.1'],
])('warns of a version that it rewrites, case %#', (source, message) => {
  expect(imported(source).warnings).toEqual([{ line: 1, message: expect.stringContaining(message) }]);
  expect(parseChangelog(imported(source).text).releases).toMatchObject([
    { version: message.split(' ').at(-1), timestamp: { iso: expect.stringContaining('2024-01-10') } },
  ]);
});

test('a Debian revision draws no warning, and a beta is no release', () => {
  expect(warningLines(entry('1:2.0.0-3'))).toEqual([]);
  expect(versions(entry('2.0.0~beta1-1') + entry('1.0.0-1'))).toEqual(['1.0.0']);
});

test('leaves out empty stock groups, but no heading that says something', () => {
  const source =
    '## 1.0.0 - 2024-01-10\n\n### Added\n\n-\n\n### 🐛 Bug Fixes\n\n### Fixed the brake\n\n### Added 速\n\n### Changed\n\n- Added\n';
  expect(imported(source).text).toBe(
    changelog('sonar', release('* Fixed the brake', '* Added 速', '* Changed', '', '  * Added')),
  );
});

test("leaves out Debian's trailing comments, says so, and keeps other text", () => {
  const source = `${entry('1.0.0-1')}# Older entries have been removed.\n# Use apt changelog.\n\nLocal variables:\nmode: debian-changelog\nEnd:\nThanks: all\n`;
  expect(imported(source).text).not.toMatch(/Older|apt|Local|mode|End/);
  expect(imported(source).text).toContain('Thanks: all');
  expect(warningLines(source)).toEqual([7, 13]);
});

test('warns of a section above the first release that is none', () => {
  expect(warningLines('# Winch\n\n## 2026-07-29\n\n- a\n\n## 1.0.0 - 2024-01-10\n')).toEqual([3]);
});

test('refuses a line that would take the Markdown reader too long, and names it', () => {
  expect(() => imported(`## 1.0.0\n\n${'[a](b'.repeat(101)}\n`)).toThrow(
    expect.objectContaining({ line: 3, message: expect.stringContaining('in a row') }),
  );
});

test('takes a byte order mark, colour codes and non-breaking spaces, and needs no name', () => {
  expect(importChangelog('\ufeff##\u00a01.0.0\n\n\x1b[32m-\u00a0One\x1b[0m\n')).toBe(
    '^^^^^^^^^\nChangelog\n^^^^^^^^^\n\n1.0.0\n-----\n* One\n',
  );
});

test('an escaped mark at the start of a line becomes no bullet', () => {
  const [{ body }] = parseChangelog(imported('## 1.0.0\n\nwidth\n\\- margin\n').text).releases;
  expect(body).toEqual([{ type: 'paragraph', spans: [{ type: 'text', text: 'width\n- margin' }] }]);
});

test('takes the name from the package.xml beside the source, wherever the output goes', async () => {
  const cwd = folderWith({
    'a/package.xml': manifest(),
    'a/CHANGELOG.md': '# Changelog for package other\n\n## 1.0.0 - 2024-01-10\n',
    'a/debian/changelog': entry('1.0.0-1').replace('sonar', 'ros-jazzy-sonar'),
    'b/package.xml': manifest().replace('sonar', 'winch'),
  });
  for (const path of ['a/CHANGELOG.md', 'a/debian/changelog']) {
    await importCommand(cwd, { path, output: 'b/CHANGELOG.rst', force: true });
    expect(parseChangelog(read(cwd, 'b/CHANGELOG.rst')).package).toBe('sonar');
  }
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
  const source = `${entry('1:1.2+dfsg-2', '  [ C D ]\n  * Fix *it*\n    - inner')}${entry('1:1.2+dfsg-1', '  * New')}${entry('1.0~rc1-1', '  * Try')}Old Changelog:\n`;
  const { text } = imported(source);
  expect(parseChangelog(text).releases).toMatchObject([
    { version: '1.2.0', timestamp: { iso: '2024-01-10T10:00:00+01:00' }, releasedBy: { name: 'A B' } },
  ]);
  expect(text).toContain('* Fix \\*it*\n\n  * inner');
  expect(new Set(lostWords(source, text))).toEqual(new Set(['Wed', 'Jan']));
  expect(warningLines(source)).toEqual([1, 9, 15, 21]);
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

test('writes beside the file, and overwrites only with --force', async () => {
  const cwd = folderWith({
    'a/package.xml': manifest(),
    'a/CHANGELOG.md': '## 1.0.0 - 2024-01-10\n',
    'a/CHANGELOG.rst': 'mine',
    'notes.md': 'No releases.',
  });
  const path = 'a/CHANGELOG.md';
  await expect(importCommand(cwd, { path })).rejects.toThrow(/--force/);
  await expect(importCommand(cwd, { path, output: path, force: true })).rejects.toThrow(/the file being imported/);
  await expect(importCommand(cwd, { path, output: '-', from: 'x' })).rejects.toMatchObject({
    name: 'RunError',
    file: undefined,
  });
  expect(read(cwd, 'a/CHANGELOG.rst')).toBe('mine');
  expect(rep132(cwd, 'import a/CHANGELOG.md --force').status).toBe(0);
  expect(read(cwd, 'a/CHANGELOG.rst')).toBe(changelog('sonar', release()));
  await expect(importCommand(cwd, { path: 'notes.md' })).rejects.toMatchObject({
    name: 'InputError',
    file: 'notes.md',
    message: expect.stringContaining('no release heading'),
  });
});

test.each(Object.entries({ render, debian }))('%s and back keeps every version, date and word', async (_, command) => {
  const folder = join(ROOT, 'samples/rover/sonar_driver');
  const [before, after] = [read(folder, 'CHANGELOG.rst'), imported((await command(folder)).text).text].map(
    (text) => parseChangelog(text).releases,
  );
  const dated = (releases) => releases.map(({ version, timestamp }) => [version, timestamp.epoch]);
  const bodyText = ({ body }) =>
    JSON.stringify(body)
      .match(/(?<="(?:text|url)":")[^"]*/g)
      .join(' ');
  expect(dated(after)).toEqual(dated(before));
  before.forEach((each, index) => expect(lostWords(bodyText(each), bodyText(after[index]))).toEqual([]));
});

const titles = (source) => imported(source).text.match(/^.+(?=\n-+$)/gm);

test.each([
  '### March 14th, 2024\n',
  '## 2024-03-14\n',
  '### 14.03.2024\n',
  '_Released on Thursday, 14 March 2024_\n',
  '**Release date:** 2024-03-14',
  '<!-- -->\n\n(2024-03-14)\n',
  '- Date: 2024-03-14',
])('takes the date from below a version: %j', (below) => {
  expect(imported(`## 1.1.0\n\n${below}\n- a\n`)).toEqual({
    text: changelog('sonar', section('1.1.0 (2024-03-14)', '* a')),
    warnings: [],
  });
});

test('keeps the lines after a date, and takes no date that is part of something else', () => {
  expect(imported('## 1.1.0\n2024-03-14\nFaster\n').text).toContain(section('1.1.0 (2024-03-14)', 'Faster'));
  for (const below of ['Support ends 2024-03-14', '[2024-03-14](https://e.org)', '- a\n\n2024-03-14'])
    expect(titles(`## 1.1.0\n\n${below}\n`)).toEqual(['1.1.0']);
  expect(imported('## 1.0.0 - 2024-01-10\n\n2024-03-14\n').text).toContain(release('2024-03-14'));
});

test('a release whose version looks like a date is not the date of the heading above it', () => {
  expect(titles('## 2024.2.1\n\n## 2024.1.3\n\n## Version 2024.1.2\n')).toEqual(['2024.2.1', '2024.1.3', '2024.1.2']);
});

test.each(['Thr', 'Mon', 'Thursday', 'Do'])('takes the date of a Debian trailer whose weekday is %s', (weekday) => {
  expect(titles(entry('1.0.0-1').replace('Wed', weekday))).toEqual(['1.0.0 (2024-01-10 10:00:00 +0100)']);
});

test.each(['Sonar driver 1.1.0', 'Driver 1.1', 'Hotfix 1.1.0 for Humble', "What's new in 1.1.0"])(
  '%s is a release at the level of the others, and not below it',
  (heading) => {
    const source = (marks) => `## 1.2.0\n\n${marks} ${heading}\n\n- a\n\n## 1.0.0\n`;
    expect([versions(source('##')), versions(source('###'))]).toEqual([
      ['1.2.0', '1.1.0', '1.0.0'],
      ['1.2.0', '1.0.0'],
    ]);
    expect(lostWords(heading, imported(source('##')).text)).toEqual([]);
  },
);

test('finds the level of the releases if all of them have many words', () => {
  expect(versions('# Sonar driver 2.0 notes\n\n## Sonar driver 1.1.0\n\n## Sonar driver 1.0.0\n')).toEqual([
    '1.1.0',
    '1.0.0',
  ]);
});

test('a version that is marked as stable is a release', () => {
  expect(titles('## Release - 1.1.0-stable\n\n## 1.0.0-rc1\n')).toEqual(['1.1.0', '1.0.0-rc1']);
});

describe('the order of the releases', () => {
  const source = (...headings) => headings.map((heading) => `## ${heading}\n\n- a\n\n`).join('');
  const [OLD, MIDDLE, NEW] = ['1.0.0 (2024-01-01)', '1.9.0 (2024-02-01)', '1.10.0 (2024-03-01)'];

  test('oldest first is turned round, and notes stay above and below', () => {
    const text = `# Log\n\n${source('About', OLD, MIDDLE, NEW, 'Unreleased', 'Thanks')}`;
    expect(titles(text)).toEqual(['About', 'Forthcoming', NEW, MIDDLE, OLD, 'Thanks']);
    expect(warningLines(source(OLD, MIDDLE, NEW))).toEqual([]);
  });

  test('the heading of a series stays above its releases', () => {
    const text = `# 1.0\n\n${source(OLD, '1.0.1')}# 1.9\n\n${source(MIDDLE, '1.9.1')}`;
    expect(titles(text)).toEqual(['1.9', '1.9.1', MIDDLE, '1.0', '1.0.1', OLD]);
  });

  test('one release out of place is moved, with a warning', () => {
    expect([titles(source(NEW, OLD, MIDDLE)), warningLines(source(NEW, OLD, MIDDLE))]).toEqual([
      [NEW, MIDDLE, OLD],
      [9],
    ]);
  });

  test('numbers that start again do not put an old release on top', () => {
    const text = source(OLD, '7.0.0 (2020-01-01)');
    expect([versions(text), warningLines(text)]).toEqual([['1.0.0', '7.0.0'], [5]]);
  });
});

test('refuses RST, by its name or its markup, unless it is said to be Markdown', async () => {
  const cwd = folderWith({
    'CHANGELOG.rst': release(),
    NEWS: release('* Fix `#1 <https://e.org/1>`_'),
    'plain.md': release(),
    'markdown.rst': '## 1.0.0 - 2024-01-10\n',
  });
  await expect(importCommand(cwd, { path: 'CHANGELOG.rst' })).rejects.toThrow('"rep132 check --fix CHANGELOG.rst"');
  await expect(importCommand(cwd, { path: 'NEWS' })).rejects.toMatchObject({
    name: 'InputError',
    file: 'NEWS',
    message: expect.stringContaining('Save it as CHANGELOG.rst'),
  });
  expect(() => imported(changelog('sonar', release()))).toThrow('check --fix');
  for (const options of [{ path: 'plain.md' }, { path: 'markdown.rst' }, { path: 'NEWS', from: 'markdown' }])
    expect((await importCommand(cwd, { ...options, output: '-' })).text).toContain('1.0.0 (2024-01-10)');
});

test('writes the import of debian/changelog beside package.xml', async () => {
  const cwd = folderWith({ 'a/package.xml': manifest(), 'a/debian/changelog': entry('1.0.0-1') });
  expect((await importCommand(cwd, { path: 'a/debian/changelog' })).written).toEqual(['a/CHANGELOG.rst']);
});

test.each([
  [['06-02-2025', '31-07-2024'], '1.1.0 (2025-02-06)'],
  [['06.02.2025', '31.07.2024'], '1.1.0 (2025-02-06)'],
  [['06/02/2025', '07/31/2024'], '1.1.0 (2025-06-02)'],
  [['06-02-2025', '2024-07-31'], '1.1.0'],
  [['06-02-2025', '31-07-2024', '06-23-2023'], '1.1.0'],
])('the other dates of a file settle the first of %j, as they do in CHANGELOG.rst', (dates, title) => {
  const fileOf = (format) => dates.map((date, index) => format(['1.1.0', '1.0.0', '0.9.0'][index], date)).join('\n');
  expect(titles(fileOf((version, date) => `## ${version} - ${date}\n`))[0]).toBe(title);
  expect(titles(fileOf((version, date) => `## ${version}\n\n${date}\n`))[0]).toBe(title);
  const [{ timestamp }] = parseChangelog(fileOf((version, date) => section(`${version} (${date})`))).releases;
  expect(timestamp ? `1.1.0 (${timestamp.iso})` : '1.1.0').toBe(title);
});

test.each([
  ['## 1.0.0 -> 1.1.0 (2024-03-01)', '1.1.0 (2024-03-01)\n------------------\n1.0.0 -> 1.1.0\n'],
  [
    '## Changes from 1.0.0 to 1.1.0 (2024-03-01)',
    '1.1.0 (2024-03-01)\n------------------\nChanges from 1.0.0 to 1.1.0\n',
  ],
  ['## 2.0.0 (2024-04-01)\n* Last\n##1.1.0 (2024-03-01)', '1.1.0 (2024-03-01)\n------------------\n* Tune'],
  ['**1.1.0 (2024-03-01)**', '1.1.0 (2024-03-01)\n------------------\n* Tune'],
  ['Version 1.1.0 (2024-03-01)', '1.1.0 (2024-03-01)\n------------------\n* Tune'],
  ['## 【1.1.0】 2024-03-01', '1.1.0 (2024-03-01)\n------------------\n* Tune'],
  ['## Pending Release', 'Forthcoming\n-----------\n* Tune'],
])('%j starts a section of its own', (heading, expected) => {
  const { text, warnings } = imported(`${heading}\n* Tune\n\n## 1.0.0 (2024-01-10)\n* First\n`);
  expect([text, warnings]).toEqual([expect.stringContaining(expected), []]);
});

test.each(['Added\n~~~~~\n* Tune', '* Tune :class:`Sonar`'])('RST with only %j is refused', (body) => {
  expect(() => imported(section('1.0.0 (2024-01-10)', '', body))).toThrow('this is RST already');
});

test('a file in a folder of a package becomes the changelog of that package', async () => {
  const cwd = folderWith({ 'package.xml': manifest(), 'docs/CHANGELOG.md': '## 1.0.0 - 2024-01-10\n' });
  expect((await importCommand(join(cwd, 'docs'), { path: 'CHANGELOG.md' })).written).toEqual(['../CHANGELOG.rst']);
});
