import dayjs from 'dayjs';
import customParseFormat from 'dayjs/plugin/customParseFormat';
import utc from 'dayjs/plugin/utc';
import { memoize } from '../text/collections';
import type { Timestamp } from './model';

dayjs.extend(customParseFormat);
dayjs.extend(utc);

/** Which of the two numbers comes first in a date such as 06-02-2025. */
export type DateOrder = 'dayFirst' | 'monthFirst';

/** One meaning of a date. */
export interface DateReading {
  timestamp: Timestamp;
  /** A name such as MSK that stands in for an offset. */
  zone?: string;
}

/**
 * The result of parsing a date. `iso` is the form that the REP asks for, and `other` is another form with one meaning.
 * It has an `order` if its numbers allow only that one. `ambiguous` has several meanings, and becomes `settled` if the
 * other dates of its file decide. `impossible` is like 30 February, and `text` is not a date at all.
 */
export type ParsedDate =
  | (DateReading & { form: 'iso' | 'other' | 'settled'; order?: DateOrder })
  | { form: 'ambiguous'; timestamp?: undefined; readings?: Record<DateOrder, DateReading> }
  | { form: 'impossible' | 'text'; timestamp?: undefined };

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
const ISO = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?: ?(?:Z|[+-]\d\d(?::?\d\d)?))?)?$/;
const TIME =
  /(?:(?<=\d)t|\bat |\b)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: ?([ap])\.?m\b\.?)?(?: ?(z|utc|gmt)\b)?(?: ?([+-])(\d\d)(?::?(\d\d))?)?/;
/** A word after the time or its offset, which may be the name of a time zone. */
const AFTER_TIME =
  /(?<=\d:\d\d(?:[.,]\d+)?(?: ?[ap]\.?m\.?)?(?: ?[+-]\d\d(?::?\d\d)?)?) ?(?:([a-z]{2,5})\b|\(([a-z]{3,5})\))/gi;
const WEEKDAY = /\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b/;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

function pad(number: number | string): string {
  return String(number).padStart(2, '0');
}

/** The month (1 to 12) for an English name or its abbreviation, or 0 for any other word. */
function monthNumber(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((name) => name.startsWith(word)) + 1;
}

/**
 * Whether a word looks like a time zone: upper case as in "MSK", or ending in t as in "cet". UTC and GMT are excluded,
 * because their offset is known.
 */
function isZoneName(word: string): boolean {
  const lower = word.toLowerCase();
  if (monthNumber(lower) > 0 || WEEKDAY.test(lower) || ['am', 'pm', 'utc', 'gmt'].includes(lower)) return false;
  return word === word.toUpperCase() || /^[a-z]{1,3}t$/.test(lower);
}

/** The start of an ISO day in seconds, or NaN if the calendar has no such day. */
function dayStart(day: string): number {
  // `Date` turns 30 February into a day in March, so the result is compared with the input. dayjs is too slow here,
  // since this runs for each release.
  const year = Number(day.slice(0, 4));
  const month = Number(day.slice(5, 7)) - 1;
  const date = new Date(Date.UTC(year, month, Number(day.slice(8))));
  return date.getUTCMonth() === month && date.getUTCFullYear() === year ? date.getTime() / 1000 : NaN;
}

/** An ISO day. It has an `order` if the other order would give another day. */
interface PossibleDay {
  day: string;
  order?: DateOrder;
}

/**
 * The ISO days that a date in another form can mean. Returns 'ambiguous' if a part is missing, and 'text' if it is not
 * a date.
 */
function possibleDays(text: string): PossibleDay[] | 'text' | 'ambiguous' {
  const parts: string[] =
    text
      .replace(WEEKDAY, '')
      .replace(/(?<=\d)(?:st|nd|rd|th)\b|\bof\b/g, '')
      .match(/[a-z]+|\d+|[^\s,./-]/g) ?? [];
  if (parts.length === 1 && /^\d{8}$/.test(text.trim()))
    parts.splice(0, 1, ...(/(\d{4})(\d\d)(\d\d)/.exec(text)?.slice(1) ?? []));
  const month = parts.map(monthNumber).find((number) => number > 0);
  const year = parts.findIndex((part) => /^\d{4}$/.test(part));
  const small = parts.filter((part) => /^\d\d?$/.test(part)).map(Number);
  const known = small.length + (month ? 1 : 0) + (year >= 0 ? 1 : 0);
  if (known !== parts.length || known > 3 || known < (year >= 0 ? 2 : 3)) return 'text';
  if (known < 3 || year < 0) return 'ambiguous';

  const [a = 0, b = 0] = small;
  const toDay = (monthOfYear: number, dayOfMonth: number): string =>
    `${parts[year]}-${pad(monthOfYear)}-${pad(dayOfMonth)}`;
  // Two numbers can be month and day in either order, unless the year comes first.
  const hasTwoOrders = !month && year !== 0 && a !== b;
  const days: PossibleDay[] = hasTwoOrders
    ? [
        { day: toDay(a, b), order: 'monthFirst' },
        { day: toDay(b, a), order: 'dayFirst' },
      ]
    : [{ day: month ? toDay(month, a) : toDay(a, b) }];
  return days.filter(({ day }) => dayjs.utc(day, 'YYYY-MM-DD', true).isValid());
}

function formatOffset(minutes: number, colon: string): string {
  const size = Math.abs(minutes);
  return `${minutes < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}${colon}${pad(size % 60)}`;
}

/** Combines a day with a match of `TIME`. Returns `undefined` if the day or the time does not exist. */
function withTime(day: string, time: RegExpExecArray | null): Timestamp | undefined {
  const start = dayStart(day);
  if (Number.isNaN(start)) return undefined;
  if (!time) return { iso: day, precision: 'day', offsetMinutes: null, epoch: start };

  const [, hours, minutes, seconds, half, zone = '', sign, zoneHours = '0', zoneMinutes = '0'] = time;
  if (half && Number(hours) > 12) return undefined;
  const afternoon = half === 'p' ? 12 : 0;
  const hour = half ? (Number(hours) % 12) + afternoon : Number(hours);
  const limits: [number | string | undefined, number][] = [
    [hour, 23],
    [minutes, 59],
    [seconds, 59],
    [zoneHours, 23],
    [zoneMinutes, 59],
  ];
  if (limits.some(([value, most]) => Number(value ?? 0) > most)) return undefined;
  const size = Number(zoneHours) * 60 + Number(zoneMinutes);
  let offsetMinutes = zone ? 0 : null;
  // `-size` would give negative zero for "-0000".
  if (sign) offsetMinutes = sign === '-' ? 0 - size : size;
  const clock = `${pad(hour)}:${minutes}${seconds ? `:${seconds}` : ''}`;
  return {
    iso: `${day}T${clock}${offsetMinutes === null ? '' : formatOffset(offsetMinutes, ':')}`,
    precision: seconds ? 'second' : 'minute',
    offsetMinutes,
    epoch: start + hour * 3600 + (Number(minutes) - (offsetMinutes ?? 0)) * 60 + Number(seconds ?? 0),
  };
}

/** Writes a date in small ASCII letters, and takes out the name of its time zone. */
function normalizeDate(written: string): { text: string; zone: string | undefined } {
  let zone: string | undefined;
  const text = written
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\s+/g, ' ')
    // Names such as CST stand for several zones. Like catkin_pkg, we read them as no offset.
    .replace(AFTER_TIME, (whole: string, bare?: string, bracketed?: string) => {
      const word = bare ?? bracketed ?? '';
      if (!isZoneName(word)) return whole;
      zone = word;
      return '';
    })
    .toLowerCase();
  return { text, zone };
}

function toReading(day: string, time: RegExpExecArray | null, zone: string | undefined): DateReading | undefined {
  const timestamp = withTime(day, time);
  return timestamp && (zone && timestamp.offsetMinutes === null ? { timestamp, zone } : { timestamp });
}

/** Parses a timestamp without guessing. One with no offset is in UTC. */
export function parseTimestamp(written: string): ParsedDate {
  if (written.length > 80) return { form: 'text' };
  if (ISO_DAY.test(written)) {
    const timestamp = withTime(written, null);
    return timestamp ? { form: 'iso', timestamp } : { form: 'impossible' };
  }
  const { text, zone } = normalizeDate(written);
  const time = TIME.exec(text);
  const days = possibleDays(time ? text.replace(time[0], ' ') : text);
  if (typeof days === 'string') return { form: days };
  const [first, second] = days.map(({ day }) => toReading(day, time, zone));
  if (first && second) return { form: 'ambiguous', readings: { monthFirst: first, dayFirst: second } };
  if (!first) return { form: days.length > 1 ? 'ambiguous' : 'impossible' };
  return ISO.test(written) ? { form: 'iso', ...first } : { form: 'other', ...first, order: days[0]?.order };
}

/** The timestamp as the REP writes it in a heading: `2013-01-22 06:35 +0100`. */
export function formatHeadingDate({ iso, offsetMinutes }: Timestamp): string {
  if (offsetMinutes === null) return iso.replace('T', ' ');
  return `${iso.slice(0, -6).replace('T', ' ')} ${formatOffset(offsetMinutes, '')}`;
}

/** An instant, and the offset at which it is shown. */
export type Moment = Pick<Timestamp, 'epoch' | 'offsetMinutes'>;

/** Formats a moment in its own UTC offset and in English, whatever the machine's time zone and locale are. */
export function formatMoment({ epoch, offsetMinutes }: Moment, format: string): string {
  return dayjs.utc((epoch + (offsetMinutes ?? 0) * 60) * 1000).format(format);
}

const mailDay = memoize((epoch: number): string => formatMoment({ epoch, offsetMinutes: 0 }, 'ddd, DD MMM YYYY'));

/** Formats a moment as debian/changelog needs it (RFC 2822): `Tue, 02 Jan 2024 00:00:00 +0000`. */
export function formatMailDate(moment: Moment): string {
  const [day, offset] = [calendarDay(moment), moment.offsetMinutes ?? 0];
  const seconds = moment.epoch + offset * 60 - day;
  const clock = `${pad(Math.floor(seconds / 3600))}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}`;
  return `${mailDay(day)} ${clock} ${formatOffset(offset, '')}`;
}

export const DAY = 86_400;

/** Takes the date that a moment has in its own UTC offset, and returns midnight UTC of that date, in seconds. */
export function calendarDay({ epoch, offsetMinutes }: Moment): number {
  return Math.floor((epoch + (offsetMinutes ?? 0) * 60) / DAY) * DAY;
}
