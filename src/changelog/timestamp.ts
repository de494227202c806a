import dayjs from 'dayjs';
import customParseFormat from 'dayjs/plugin/customParseFormat';
import utc from 'dayjs/plugin/utc';
import { memoize } from '../text/collections';
import type { Timestamp } from './model';

dayjs.extend(customParseFormat);
dayjs.extend(utc);

/**
 * `iso` is the form that the REP asks for, and `other` another spelling with one meaning. `ambiguous` has several
 * meanings, `impossible` has the form of a date but none, and `text` is no date at all.
 */
export type Reading =
  | {
      form: 'iso' | 'other';
      timestamp: Timestamp;
      /** A name such as MSK that stands in for an offset. */ zone?: string;
    }
  | { form: 'ambiguous' | 'impossible' | 'text'; timestamp?: undefined };

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
const ISO = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?: ?(?:Z|[+-]\d\d(?::?\d\d)?))?)?$/;
const TIME =
  /(?:(?<=\d)t|\bat |\b)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: ?([ap])\.?m\b\.?)?(?: ?(z|utc|gmt)\b)?(?: ?([+-])(\d\d)(?::?(\d\d))?)?/;
/** A word behind the time, or behind its offset. */
const AFTER_TIME =
  /(?<=\d:\d\d(?:[.,]\d+)?(?: ?[ap]\.?m\.?)?(?: ?[+-]\d\d(?::?\d\d)?)?) ?(?:([a-z]{2,5})\b|\(([a-z]{3,5})\))/gi;
const WEEKDAY = /\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b/;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

function pad(number: number | string): string {
  return String(number).padStart(2, '0');
}

function monthOf(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((name) => name.startsWith(word)) + 1;
}

/** Capitals as in MSK, or small letters that end like "cet". UTC and GMT are no names here, since their offset is known. */
function isZoneName(word: string): boolean {
  const lower = word.toLowerCase();
  if (monthOf(lower) > 0 || WEEKDAY.test(lower) || ['am', 'pm', 'utc', 'gmt'].includes(lower)) return false;
  return word === word.toUpperCase() || /^[a-z]{1,3}t$/.test(lower);
}

/** The start of an ISO day in seconds, or NaN if the calendar has no such day. */
function dayStart(day: string): number {
  // 30 February rolls over, so the day must come back as it went in. This runs for each release, where dayjs is too slow.
  const year = Number(day.slice(0, 4));
  const month = Number(day.slice(5, 7)) - 1;
  const date = new Date(Date.UTC(year, month, Number(day.slice(8))));
  return date.getUTCMonth() === month && date.getUTCFullYear() === year ? date.getTime() / 1000 : NaN;
}

/** The ISO days that a date in another spelling can mean, or why there is none. */
function meanings(text: string): string[] | 'text' | 'ambiguous' {
  const parts: string[] =
    text
      .replace(WEEKDAY, '')
      .replace(/(?<=\d)(?:st|nd|rd|th)\b|\bof\b/g, '')
      .match(/[a-z]+|\d+|[^\s,./-]/g) ?? [];
  if (parts.length === 1 && /^\d{8}$/.test(text.trim()))
    parts.splice(0, 1, ...(/(\d{4})(\d\d)(\d\d)/.exec(text)?.slice(1) ?? []));
  const month = parts.map(monthOf).find((number) => number > 0);
  const year = parts.findIndex((part) => /^\d{4}$/.test(part));
  const small = parts.filter((part) => /^\d\d?$/.test(part)).map(Number);
  const known = small.length + (month ? 1 : 0) + (year >= 0 ? 1 : 0);
  if (known !== parts.length || known > 3 || known < (year >= 0 ? 2 : 3)) return 'text';
  if (known < 3 || year < 0) return 'ambiguous';

  const [a, b] = small;
  const candidates = month
    ? [[month, a]]
    : year === 0
      ? [[a, b]]
      : [
          [a, b],
          [b, a],
        ];
  const days = candidates.map(([m = 0, d = 0]) => `${parts[year]}-${pad(m)}-${pad(d)}`);
  return [...new Set(days)].filter((day) => dayjs.utc(day, 'YYYY-MM-DD', true).isValid());
}

function offsetText(minutes: number, colon: string): string {
  const size = Math.abs(minutes);
  return `${minutes < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}${colon}${pad(size % 60)}`;
}

function withTime(day: string, time: RegExpExecArray | null): Timestamp | undefined {
  const start = dayStart(day);
  if (Number.isNaN(start)) return undefined;
  if (!time) return { iso: day, precision: 'day', offsetMinutes: null, epoch: start };

  const [, hours, minutes, seconds, half, zone = '', sign, zoneHours = '0', zoneMinutes = '0'] = time;
  if (half && Number(hours) > 12) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const limits: [number | string | undefined, number][] = [
    [hour, 23],
    [minutes, 59],
    [seconds, 59],
    [zoneHours, 23],
    [zoneMinutes, 59],
  ];
  if (limits.some(([value, most]) => Number(value ?? 0) > most)) return undefined;
  const size = Number(zoneHours) * 60 + Number(zoneMinutes);
  const offsetMinutes = sign ? (sign === '-' ? 0 - size : size) : zone ? 0 : null;
  const clock = `${pad(hour)}:${minutes}${seconds ? `:${seconds}` : ''}`;
  return {
    iso: `${day}T${clock}${offsetMinutes === null ? '' : offsetText(offsetMinutes, ':')}`,
    precision: seconds ? 'second' : 'minute',
    offsetMinutes,
    epoch: start + hour * 3600 + (Number(minutes) - (offsetMinutes ?? 0)) * 60 + Number(seconds ?? 0),
  };
}

/** Reads a timestamp without guessing. One with no offset is in UTC. */
export function readTimestamp(written: string): Reading {
  if (written.length > 80) return { form: 'text' };
  let day = written;
  let time: RegExpExecArray | null = null;
  let zone: string | undefined;
  if (!ISO_DAY.test(written)) {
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
    time = TIME.exec(text);
    const days = meanings(time ? text.replace(time[0], ' ') : text);
    if (typeof days === 'string') return { form: days };
    if (days.length > 1) return { form: 'ambiguous' };
    day = days[0] ?? '';
  }
  const timestamp = day ? withTime(day, time) : undefined;
  if (!timestamp) return { form: 'impossible' };
  if (day === written || ISO.test(written)) return { form: 'iso', timestamp };
  return zone && timestamp.offsetMinutes === null ? { form: 'other', timestamp, zone } : { form: 'other', timestamp };
}

/** The timestamp as the REP writes it in a heading: `2013-01-22 06:35 +0100`. */
export function headingForm({ iso, offsetMinutes }: Timestamp): string {
  if (offsetMinutes === null) return iso.replace('T', ' ');
  return `${iso.slice(0, -6).replace('T', ' ')} ${offsetText(offsetMinutes, '')}`;
}

/** An instant, and the offset at which it is shown. */
export type Moment = Pick<Timestamp, 'epoch' | 'offsetMinutes'>;

/** Formats a moment on its own clock, in English, whatever the machine's zone and locale. */
export function formatMoment({ epoch, offsetMinutes }: Moment, format: string): string {
  return dayjs.utc((epoch + (offsetMinutes ?? 0) * 60) * 1000).format(format);
}

const mailDay = memoize((epoch: number): string => formatMoment({ epoch, offsetMinutes: 0 }, 'ddd, DD MMM YYYY'));

/** `Tue, 02 Jan 2024 00:00:00 +0000` */
export function mailDate(moment: Moment): string {
  const [day, offset] = [calendarDay(moment), moment.offsetMinutes ?? 0];
  const seconds = moment.epoch + offset * 60 - day;
  return `${mailDay(day)} ${pad(Math.floor(seconds / 3600))}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)} ${offsetText(offset, '')}`;
}

export const DAY = 86_400;

/** The start, in UTC, of the calendar day that a moment has on its own clock. */
export function calendarDay({ epoch, offsetMinutes }: Moment): number {
  return Math.floor((epoch + (offsetMinutes ?? 0) * 60) / DAY) * DAY;
}
