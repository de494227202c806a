import { expect, test } from 'vitest';
import { checkChangelog, parseChangelog } from '../../src/index';
import { release, section } from '../support/files';

const versions = (text) => parseChangelog(text).releases.map(({ version }) => version);
const spansOf = (...lines) => parseChangelog(release(...lines)).releases[0].body[0].spans;

test('gives the documented model', () => {
  const text = `Changelog for package sonar\n===========================\n\n${section('1.1.0 (forthcoming)')}\n${release('* Released by: "Doe, Jane" <jane@example.org>', '* Contributors: A B, C')}`;
  const item = (text) => ({ marker: '*', body: [{ type: 'paragraph', spans: [{ type: 'text', text }] }] });
  expect(parseChangelog(text)).toEqual({
    package: 'sonar',
    pending: { version: '1.1.0', line: 4, endLine: 6, contributors: [], body: [] },
    releases: [
      {
        version: '1.0.0',
        timestamp: { iso: '2024-01-10', precision: 'day', offsetMinutes: null, epoch: 1704844800 },
        releasedBy: { name: 'Doe, Jane', email: 'jane@example.org' },
        line: 7,
        endLine: 10,
        contributors: ['A B', 'C'],
        body: [
          {
            type: 'list',
            ordered: false,
            items: [item('Released by: "Doe, Jane" <jane@example.org>'), item('Contributors: A B, C')],
          },
        ],
      },
    ],
  });
});

test('finds releases at any depth and with any adornment, dated or not', () => {
  expect(
    versions(
      '1.1\n===\n\n1.1.0\n~~~~~\n\n1.0\n===\n\nOld\n~~~\n\n##################\n1.0.0 (2024-01-10)\n##################\n',
    ),
  ).toEqual(['1.1.0', '1.0.0']);
});

test('keeps a release that a different underline nests in another', () => {
  const text = `1.1.0 (2024-02-01)\n==================\n* New\n\n${release('* Old')}`;
  expect(versions(text)).toEqual(['1.1.0', '1.0.0']);
  expect(checkChangelog(text)).toMatchObject([{ rule: 'no-subsection', line: 5 }]);
});

test('keeps a release whose date is impossible, without the date', () => {
  expect(parseChangelog(section('1.0.0 (2024-02-30)')).releases).toMatchObject([{ version: '1.0.0', timestamp: null }]);
});

test.each([
  'v1.0.0 (2024-01-10)',
  '[1.0.0] - 2024-01-10',
  '1.0 (2024-01-10)',
  '1.0.0-rc1 (2024-01-10)',
  '1.0.0.1 (2024-01-10)',
  '1.0.0 (soon)',
  '1.0.0 2024-01-10',
  'winch v0.3.0',
  'Jazzy v0.2.0 (2024-01-10)',
  'ROS 2 Humble v1.3.0 beta (2023-10-03)',
  'tros_2.1.0 (2023-11-08)',
  '[winch] 1.0.0 - 2024-01-10',
])('warns of the heading %s', (title) => {
  expect(versions(section(title))).toEqual([]);
  expect(checkChangelog(section(title))).toMatchObject([{ rule: 'heading-near-miss', severity: 'warning', line: 1 }]);
});

test.each(['v5.3', '4.2.x', '2026-07-29'])('warns of the heading %s where it lists changes of its own', (title) => {
  expect(checkChangelog(`${section(title, '* One')}\n${release()}`)).toMatchObject([{ rule: 'heading-near-miss' }]);
  expect(checkChangelog(`${title}\n==========\n* One\n\n${release()}`)).toEqual([]);
});

test('warns of text with no release, but not of a changelog that is only new', () => {
  const rulesOf = (text) => checkChangelog(`Changelog\n=========\n\n${text}`).map(({ rule }) => rule);
  expect(rulesOf('We fixed the drift.\n')).toEqual(['releases-missing']);
  expect(rulesOf(`${section('Forthcoming')}\n${section('Spring', '* One')}`)).toEqual(['releases-missing']);
  expect(rulesOf('.. nothing yet\n')).toEqual([]);
  expect(rulesOf(`All changes.\n\n${section('Forthcoming', '* One')}`)).toEqual([]);
});

test.each(['1.0', '1.0.x', '1.0 series', 'Older versions', 'Migrating to 2.0.0', 'ROS 2', 'SDK 4.0.1 support'])(
  'takes the heading %s for free text',
  (title) => {
    expect(checkChangelog(section(title))).toEqual([]);
  },
);

test('resolves embedded, named, indirect and anonymous links, and substitutions', () => {
  const spans = spansOf(
    '`a <https://e.org/',
    'a>`_ b_ `c d`_ e__ |f|_',
    '',
    '.. _b: https://e.org/b',
    '.. _C  d: b_',
    '__ https://e.org/e',
    '.. |f| replace:: Sonar',
    '.. _f: https://e.org/f',
  );
  expect(spans.filter(({ type }) => type === 'link').map(({ text, url }) => `${text} ${url.slice(14)}`)).toEqual([
    'a a',
    'b b',
    'c d b',
    'e e',
    'Sonar f',
  ]);
});

test('keeps broken markup as it was typed', () => {
  expect(spansOf('*args, gain_, |x| and std::')).toEqual([{ type: 'text', text: '*args, gain_, |x| and std::' }]);
});
