/** What Python's dateutil, which reads the dates for bloom, makes of a spelling. A test holds this to the real one. */
import type { ReleasePart } from '../../changelog/layout';
import { headingForm } from '../../changelog/timestamp';
import { retitle } from '../../rst/edits';
import type { Source } from '../../rst/source';
import type { Violation } from '../rule';
import { atHeading, isPlainTitle } from './violations';

const WEEKDAY = 'mon(?:day)?|tue(?:sday)?|wed(?:nesday)?|thu(?:rsday)?|fri(?:day)?|sat(?:urday)?|sun(?:day)?';
const MONTH =
  'jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?';
const KNOWN_WORD = new RegExp(`\\b(?:${WEEKDAY}|${MONTH}|at|on|and|of|st|nd|rd|th|[ap]m|[aphmstz])\\b`, 'gi');

/** A time with its zone. dateutil takes a zone's name only in capitals. */
const TIME =
  /\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[aApP](?:[mM]|\.m\.)(?![a-zA-Z]))?(?: ?(?:[A-Z]{2,5}|[Zz])\b)?(?: ?[+-]\d\d(?::?\d\d)?(?: \([A-Z]{3,5}\))?)?/;

const [YEAR, NUMBER, NAME] = ['\\d{4}', '\\d\\d?', `(?:${MONTH})`];
const DAY = `${NUMBER}(?:st|nd|rd|th)?`;
const DATES = [
  ...['-', '/', '\\.', ' ', '\\. '].map(
    (mark) => `${YEAR}${mark}${NUMBER}${mark}${NUMBER}|${NUMBER}${mark}${NUMBER}${mark}${YEAR}`,
  ),
  ...['-', '/', '\\.'].map(
    (mark) =>
      `${NUMBER}${mark}${NAME}${mark}${YEAR}|${NAME}${mark}${NUMBER}${mark}${YEAR}|${YEAR}${mark}${NAME}${mark}${NUMBER}`,
  ),
  `(?:${DAY}(?: of|[.,])? ${NAME}\\.?|${NAME}[.,]? ${DAY})(?:, | )${YEAR}`,
  `${YEAR},? ${NAME}\\.? ${DAY}`,
  `${NUMBER}${NAME}${YEAR}`,
  '\\d{8}',
].join('|');

/** With "@" for the time. dateutil takes more shapes than these, but what it makes of them is hard to foresee. */
const SAFE_SHAPE = `^(?:@ )?(?:(?:${WEEKDAY})\\.?,? )?(?:(?:${DATES})(?:(?:,? | at | - |(?<=\\d)t)@)?|${NAME} ${NUMBER} @ ${YEAR})$`;

/** Whether dateutil knows each word and sign of a text. It may still find no date in them. */
export function inDateutilWords(written: string): boolean {
  const words = written.replace(/\s/g, ' ').replace(TIME, ' ').replace(/\d+/g, ' ');
  return /^[ .,;/'-]*$/.test(words.replace(KNOWN_WORD, ''));
}

/** Whether dateutil is sure to read the same day as we do from a timestamp that has one meaning. */
export function dateutilReads(written: string): boolean {
  return new RegExp(SAFE_SHAPE, 'i').test(written.replace(/\s+/g, ' ').replace(TIME, '@'));
}

/** Whether a text holds a number on which dateutil overflows. catkin_pkg does not catch that. */
export function overflowsDateutil(written: string): boolean {
  const numbers = written.match(/(?<![\d.])\d{10,}/g) ?? [];
  return (
    inDateutilWords(written) &&
    numbers.some((digits) => Number(digits) >= 2 ** 31 && !/^(?:\d{12}|\d{14})$/.test(digits))
  );
}

/** Reports a date that has one meaning but another spelling, with the way to write it. */
export function respellDate(part: ReleasePart, source: Source, cause: string): Violation | undefined {
  const { version, date } = part.heading;
  if (date?.form !== 'other') return undefined;
  const iso = headingForm(date.timestamp);
  // Only the author knows which offset a zone's name stands for.
  if (date.zone) return atHeading(part, `${cause} Write "${iso} +HHMM", with the offset of ${date.zone}.`);
  const fix = isPlainTitle(part) ? [retitle(source, part.title, `${version} (${iso})`)] : undefined;
  return atHeading(part, `${cause} Write "${iso}".`, fix);
}
