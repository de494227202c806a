/** What people write by hand: other titles, dates with the day first, and fixes that must be declined. */
import { describe, expect, test } from 'vitest';
import { sections } from '../../src/check/examples';
import { release as releaseCommand } from '../../src/commands';
import { checkChangelog, fixChangelog, parseChangelog, parseManifest, renderDebian, renderRpm } from '../../src/index';
import { manifest, release, section } from '../support/files';
import { call, packageFiles, repository } from '../support/repository';

const OLD = release('* First');
const NEW = section('1.1.0 (2024-03-01)', '* Second');
const join = (...parts) => parts.join('\n');
const titled = (title, adornment, ...body) => `${[title, adornment.repeat(title.length), ...body].join('\n')}\n`;
const rulesIn = (text, options) => checkChangelog(text, options).map(({ rule }) => rule);

describe('a section that is not read as a release', () => {
  test.each([
    ['above the releases', join(section('Work of this sprint', '* Tune'), OLD)],
    ['among them', join(NEW, section('Hotfix', 'For the wheels:', '', '* Tune'), OLD)],
    ['with a label', join(section('Soon', 'Added:', '', '* Tune'), OLD)],
    ['with subsections', join(section('Soon'), titled('Added', '~', '* Tune'), OLD)],
    ['above a series', join(titled('Soon', '=', '* Tune'), titled('1.0', '='), OLD)],
    ['that holds the releases', join(titled('Next release', '=', '* Tune'), OLD)],
    ['below an empty release', join(release(), section('Added', '* Tune'))],
    ['in sentences, above the releases', join(section('Soon', 'Added a lidar.'), OLD)],
    ['in sentences, with a date', join(NEW, section('Hotfix 2024-02-01', 'No more crash on start.'), OLD)],
    ['with no space after the dash', join(section('Soon', '-Tune', '-Count'), OLD)],
    ['as a group below the last release', join(OLD, section('Bug fixes', '* Tune'))],
    ['as bullets below the title', join(titled('Changelog', '=', '* Tune'), OLD)],
    ['beside a pending section', join(section('Next release', '* Tune'), section('Forthcoming'), OLD)],
  ])('is reported %s, and left as it is', (_, text) => {
    expect(rulesIn(text)).toEqual(['section-skipped']);
    expect(parseChangelog(text).caveats).toMatchObject([{ rule: 'section-skipped' }]);
    expect(fixChangelog(text)).toBe(text);
  });

  test.each([
    [
      'an introduction',
      join(section('About', 'This file follows these two guides:', '', '* REP 132', '* SemVer'), OLD),
    ],
    ['a table of contents', join(titled('Changelog', '=', '* `1.0.0 <https://example.org/1>`_'), OLD)],
    ['a series', join(titled('Jazzy', '=', '* Needs Noble'), NEW, titled('Humble', '=', '* Needs Jammy'), OLD)],
    ['a remark among the releases', join(NEW, section('Older versions', 'These are for ROS 1.'), OLD)],
    ['a list at the end', join(OLD, section('Links', '* https://example.org'))],
    ['a label in a release', release('Upcoming changes', '', '* Tune')],
  ])('%s is not reported', (_, text) => expect(rulesIn(text)).toEqual([]));

  test('a title that is almost right is reported once', () => {
    expect(rulesIn(join(section('Unreleased'), titled('Added', '~', '* Tune'), OLD))).toEqual(['heading-near-miss']);
  });

  test.each([
    ['Pending Release', 'Forthcoming'],
    ['Upcoming changes', 'Forthcoming'],
    ['2024-03-01 (1.1.0)', '1.1.0 (2024-03-01)'],
    ['1.0.1 - 1.0.3', '1.0.1 - 1.0.3'],
    ['1 March 2024 - v1.1.0', '1.1.0 (2024-03-01)'],
  ])('%s becomes %s', (before, after) => {
    expect(fixChangelog(join(section(before, '* Tune'), OLD))).toBe(join(section(after, '* Tune'), OLD));
  });
});

test.each([
  ['**1.0.1** (2024-02-01)', true],
  ['Version 1.0.1:', false],
  ['1.0.1', false],
])('the line %s above bullets is taken for a heading', (line, fixable) => {
  expect(checkChangelog(join(NEW, line, '', '* Tune', '', OLD))).toMatchObject([
    { rule: 'heading-not-a-title', fixable },
  ]);
});

describe('the other dates of a file', () => {
  const dated = (...dates) => sections(...dates.map((date, index) => `1.${9 - index}.0 (${date})`));
  const firstDay = (text) => parseChangelog(text).releases[0].timestamp?.iso;

  test.each([
    [['31-07-2024'], '2025-02-06'],
    [['07/31/2024', '2024-01-10'], '2025-06-02'],
    [['31-07-2024', '06-23-2024'], undefined],
    [['07-07-2024', '31 July 2024', '2024-07-31'], undefined],
  ])('%j settle 06-02-2025 as %s', (others, day) => {
    const text = dated('06-02-2025', ...others);
    expect(firstDay(text)).toBe(day);
    expect(checkChangelog(text)[0]).toMatchObject({ rule: 'date-ambiguous', severity: 'warning', fixable: !!day });
    expect(fixChangelog(text)).toContain(`1.9.0 (${day ?? '06-02-2025'})`);
  });

  test('give the date to the converters', () => {
    const changelog = parseChangelog(dated('06-02-2025 14:30', '31-07-2024'));
    const pkg = parseManifest(manifest({ version: '1.9.0' }));
    expect(renderDebian(changelog, { manifest: pkg })).toContain('Thu, 06 Feb 2025 14:30:00');
    expect(renderRpm(changelog, { manifest: pkg })).toContain('Thu Feb 06 2025');
  });

  test('count also in a heading that is almost right', () => {
    expect(firstDay(join(dated('06-02-2025', '31-07-2024'), section('v1.0.0 (06-23-2024)')))).toBeUndefined();
    for (const text of [
      sections('v1.9.0 (06-02-2025)', '1.8.0 (31-07-2024)'),
      `${section('1.9.0 (06-02-2025)')}\n## 1.8.0 (31-07-2024)\n`,
    ])
      expect(fixChangelog(text)).toBe(dated('2025-02-06', '2024-07-31'));
  });

  test('are kept while the date that they settle is not fixed', () => {
    const text = (star) => `${dated('06-02-2025', '31-07-2024')}* ${star}args\n`;
    expect(fixChangelog(text('*'), { rules: { 'date-ambiguous': 'off' } })).toBe(text('\\*'));
  });
});

describe('a fix that is declined', () => {
  test.each([
    [section('v1.0.0 (2024-01-10)', '=== ===', 'a   b', '=== ==='), 'the fix would bring the error "no-table"'],
    [release('+----+', '| *a |', '+----+'), 'it is inside a table'],
    [release('<<<<<<< HEAD', '', '* *args'), 'the file breaks the rule "conflict-marker"'],
  ])('is not counted, and its message says why', (text, reason) => {
    const findings = checkChangelog(text);
    expect(findings.filter(({ fixable }) => fixable)).toEqual([]);
    expect(findings.map(({ message }) => message).join()).toContain(`--fix leaves it, because ${reason}.`);
  });
});

test('a finding that another fix clears is fixable', () => {
  expect(checkChangelog(section('v1.0.0 (2024-01-10)'), { manifest: parseManifest(manifest()) })).toMatchObject([
    { rule: 'heading-near-miss', fixable: true },
    { rule: 'version-missing', fixable: true },
  ]);
});

test('release warns of text that bloom leaves out, and stops for a note only if that is an error', async () => {
  const pending = section('Forthcoming', '* Tune', '', '.. note:: Needs firmware 9.');
  const repo = repository(packageFiles('', { sections: [section('Soon', '* Count'), pending, OLD] }));
  const dryRun = () => call(repo, releaseCommand, { dryRun: true, push: false });
  expect(await dryRun()).toMatchObject({
    exitCode: 0,
    said: expect.stringMatching(/\[section-skipped\][^]*\[text-dropped\]/),
  });
  repo.write({ '.rep132.json': '{"rules": {"text-dropped": "error"}}' });
  repo.git('add', '-A');
  repo.git('commit', '-m', 'Configure');
  expect(await dryRun()).toMatchObject({ exitCode: 1, said: expect.stringContaining('because of 1 error') });
});
