/**
 * Helpers for the rules on dates. bloom reads dates with Python's dateutil, so most of this file predicts what
 * dateutil does. A test compares the predictions with the real dateutil.
 */
import type { ReleasePart } from '../../changelog/layout';
import { formatHeadingDate, type DateReading } from '../../changelog/timestamp';
import { retitle } from '../../rst/edits';
import type { Source } from '../../rst/source';
import type { Violation } from '../rule';
import { atHeading, isPlainTitle } from './violations';

const WEEKDAY = 'mon(?:day)?|tue(?:sday)?|wed(?:nesday)?|thu(?:rsday)?|fri(?:day)?|sat(?:urday)?|sun(?:day)?';
const MONTH =
  'jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?';
const KNOWN_WORD = new RegExp(`\\b(?:${WEEKDAY}|${MONTH}|at|on|and|of|st|nd|rd|th|[ap]m|[aphmstz])\\b`, 'gi');

/** A time with its zone. dateutil accepts the name of a zone only in capitals. */
const TIME =
  /\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[aApP](?:[mM]|\.m\.)(?![a-zA-Z]))?(?: ?(?:[A-Z]{2,5}|[Zz])\b)?(?: ?[+-]\d\d(?::?\d\d)?(?: \([A-Z]{3,5}\))?)?/;

const [YEAR, NUMBER, NAME] = ['\\d{4}', '\\d\\d?', `(?:${MONTH})`];
const DAY = `${NUMBER}(?:st|nd|rd|th)?`;
const DATES = [
  ...['-', '/', '\\.', ' ', '\\. '].map(
    (separator) =>
      `${YEAR}${separator}${NUMBER}${separator}${NUMBER}|${NUMBER}${separator}${NUMBER}${separator}${YEAR}`,
  ),
  ...['-', '/', '\\.'].map(
    (separator) =>
      `${NUMBER}${separator}${NAME}${separator}${YEAR}|${NAME}${separator}${NUMBER}${separator}${YEAR}|${YEAR}${separator}${NAME}${separator}${NUMBER}`,
  ),
  `(?:${DAY}(?: of|[.,])? ${NAME}\\.?|${NAME}[.,]? ${DAY})(?:, | )${YEAR}`,
  `${YEAR},? ${NAME}\\.? ${DAY}`,
  `${NUMBER}${NAME}${YEAR}`,
  '\\d{8}',
].join('|');

/** The forms that dateutil always reads correctly, with "@" for the time. Other forms are hard to predict. */
const RELIABLE_FORM = `^(?:@ )?(?:(?:${WEEKDAY})\\.?,? )?(?:(?:${DATES})(?:(?:,? | at | - |(?<=\\d)t)@)?|${NAME} ${NUMBER} @ ${YEAR})$`;

/** Whether dateutil knows each word and punctuation mark of a text. It may still find no date in them. */
export function dateutilKnowsAllWords(written: string): boolean {
  const words = written.replace(/\s/g, ' ').replace(TIME, ' ').replace(/\d+/g, ' ');
  return /^[ .,;/'-]*$/.test(words.replace(KNOWN_WORD, ''));
}

/** Whether dateutil is sure to read the same day as we do from a timestamp that has one meaning. */
export function dateutilReadsSameDay(written: string): boolean {
  return new RegExp(RELIABLE_FORM, 'i').test(written.replace(/\s+/g, ' ').replace(TIME, '@'));
}

/** Whether a text holds a number on which dateutil overflows. catkin_pkg does not catch that. */
export function overflowsDateutil(written: string): boolean {
  const numbers = written.match(/(?<![\d.])\d{10,}/g) ?? [];
  return (
    dateutilKnowsAllWords(written) &&
    numbers.some((digits) => Number(digits) >= 2 ** 31 && !/^(?:\d{12}|\d{14})$/.test(digits))
  );
}

/** Reports a date that has one meaning but is not in ISO form, and says how to write it. */
export function reportNonIsoDate(part: ReleasePart, date: DateReading, source: Source, cause: string): Violation {
  const { version } = part.heading;
  const iso = formatHeadingDate(date.timestamp);
  // Only the author knows which offset a zone's name stands for.
  if (date.zone) return atHeading(part, `${cause} Write "${iso} +HHMM", with the offset of ${date.zone}.`);
  const fix = isPlainTitle(part) ? [retitle(source, part.title, `${version} (${iso})`)] : undefined;
  return atHeading(part, `${cause} Write "${iso}".`, fix);
}
