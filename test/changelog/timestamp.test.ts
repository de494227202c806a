import { expect, test } from 'vitest';
import { parseTimestamp } from '../../src/changelog/timestamp';
import { section } from '../support/files';
import { catkin } from '../support/oracles';
import { testWith } from '../support/programs';
import { SLOW } from '../support/slow';

const ISO = [
  ['2024-01-10', '2024-01-10'],
  ['2024-01-10 08:35', '2024-01-10T08:35'],
  ['2024-01-10 06:35 +0100', '2024-01-10T06:35+01:00'],
  ['2024-01-10 23:30:15 -0700', '2024-01-10T23:30:15-07:00'],
  ['2024-01-10T06:35:00+05:30', '2024-01-10T06:35:00+05:30'],
  ['2024-01-10T06:35:00Z', '2024-01-10T06:35:00+00:00'],
];
const OTHER = [
  ...[
    '2024/01/10',
    '2024.1.10',
    '2024-1-10',
    '20240110',
    '10 Jan 2024',
    '10-JAN-2024',
    'January 10th, 2024',
    'Wed, 10 Jan 2024',
  ].map((text) => [text, '2024-01-10']),
  ['13/04/2024', '2024-04-13'],
  ['04/13/2024', '2024-04-13'],
  ['04.04.2024', '2024-04-04'],
  ['Sept 3 2024', '2024-09-03'],
  ['Wed Jan 10 12:05:09 2024', '2024-01-10T12:05:09'],
  ['Jan 10 2024 3:05 PM', '2024-01-10T15:05'],
  ['2024-01-10 06:35 MSK', '2024-01-10T06:35'],
  ['Wed Jan 10 06:35:00 CEST 2024', '2024-01-10T06:35:00'],
  ['2024-01-10 06:35 +0300 (MSK)', '2024-01-10T06:35+03:00'],
  ['06:35 Oct 10 2024', '2024-10-10T06:35'],
  ['2024-01-10 12:05 am UTC', '2024-01-10T00:05+00:00'],
];

test.each([...ISO.map((row) => [...row, 'iso']), ...OTHER.map((row) => [...row, 'other'])])(
  'reads %s',
  (text, iso, form) => {
    expect(parseTimestamp(text)).toMatchObject({ form, timestamp: { iso } });
  },
);

test('keeps precision and offset, and takes no offset for UTC', () => {
  expect(parseTimestamp('1970-01-02').timestamp).toEqual({
    iso: '1970-01-02',
    precision: 'day',
    offsetMinutes: null,
    epoch: 86400,
  });
  expect(parseTimestamp('1970-01-01 02:00 +0130').timestamp).toMatchObject({
    precision: 'minute',
    offsetMinutes: 90,
    epoch: 1800,
  });
});

test.each([
  ...['03/04/2024', '10.01.2024', '24-01-10', '2024-01', 'Jan 2024'].map((text) => [text, 'ambiguous']),
  ...['2024-02-30', '2023-02-29', '2024-13-01', '2024-00-10', '30 Feb 2024', '2024-01-10 25:00', '0024-01-10'].map(
    (text) => [text, 'impossible'],
  ),
  ...['soon', '2024-xx-xx', 'rc1', '2024-01-10 06:35 beta', ''].map((text) => [text, 'text']),
])('does not guess at "%s"', (text, form) => {
  const date = parseTimestamp(text);
  expect([date.form, date.timestamp]).toEqual([form, undefined]);
});

testWith('python3-catkin-pkg')('reads each spelling as catkin_pkg does', SLOW, () => {
  const rows = [...ISO, ...OTHER];
  const dates = catkin(rows.map(([text]) => section(`1.0.0 (${text})`, '* One'))).map(
    ([{ date }]) => Date.parse(/[+-]\d\d:\d\d$/.test(date) ? date : `${date}Z`) / 1000,
  );
  expect(rows.map(([text]) => parseTimestamp(text).timestamp.epoch)).toEqual(dates);
});
