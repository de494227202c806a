/** Reads the version and date from a heading of another format. */
import { agreedDateOrder } from '../changelog/date-order';
import { FORTHCOMING } from '../changelog/heading';
import type { Timestamp } from '../changelog/model';
import { formatHeadingDate, parseTimestamp, type DateOrder } from '../changelog/timestamp';
import { versionKey } from '../changelog/version';
import { collapseWhitespace } from '../text/strings';

export interface ImportedHeading {
  /** The same for two headings of one release. */
  key: string;
  title: string;
  /** The words of the heading that its title has no room for, such as "[YANKED]". */
  rest: string;
  dated: boolean;
  /** Its date, in seconds since 1970. */
  epoch?: number;
  /** What stands before the version, such as the `Humble` of `Humble v2.1.0`. */
  name?: string;
  /** If the version had to be changed to be X.Y.Z. */
  rewritten?: { from: string; to: string };
  /** The heading may be a topic and not a release, such as "Gazebo 11.0.0". */
  mayBeTopic?: boolean;
  /** It has no date, and so many other words that only its place can show that it is a release. */
  isWordy?: boolean;
}

const MAX_HEADING_LENGTH = 200;

/** Captures the numbers, any `+build` part, and any other suffix. It skips the digit of a word such as `ros2`. */
const VERSION =
  /(?:(?<![\da-z])v\.?|(?<![\d.]|[a-z](?=\d+\.\d+\.\d+\.)))(\d+\.\d+(?:\.\d+)?)(\+\w[\w.+-]*)?([-~._]?[a-z][\w.+-]*|[-.]\d+(?![\d-])[\w.]*)?/i;
const DATES = [
  /(?<!\d|\d\.)\d{4}[-/.]\d\d?[-/.]\d\d?(?!\d)(?:[T ]\d\d:\d\d(?::\d\d)?(?: ?(?:Z|UTC|[+-]\d\d:?\d\d))?)?/g,
  /\b[a-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}/gi,
  /(?<!\d\.)\b\d\d?(?:st|nd|rd|th)?[ ./-](?:[a-z]{3,9}\.?,?|\d\d?)[ ./-]\d{4}/gi,
];

/** Words that only say that this is a release. */
const FILLER = /\b(?:release[ds]?|notes|version|ver|tag|change(?:s|log)|date|in|for|on|of)\b/gi;
/** More words that can stand beside a date. */
const DATE_FILLER = /\b(?:published|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?)\b/gi;
const PENDING = /^\W*(?:unreleased|forthcoming|upcoming)\W*$/i;
/** A last word which shows that a heading only mentions the version after it, as in "Upgrading to 2.0". */
const TOPIC_WORD = /\b(?:to|from|since|before|after|until|than|with)$/i;
/** All that stands before the second version of a range, as in "1.0.0 -> 1.1.0" or "Changes from 1.0 to 1.1". */
const RANGE_START = /^.*?\d\.\d+\]? ?(?:->|=>|→|to|\.{2,3}) ?(?=\[?v?\d+\.\d)/i;
/** A suffix which says that the version is no pre-release. */
const FINAL_SUFFIX = /^[-._](?:stable|final|release|lts)$/i;

function trimPunctuation(text: string): string {
  return collapseWhitespace(text.replace(/\(\s*\)|\[\s*\]/g, ' ')).replace(/^[\s,:/|–—-]+|[\s,:/|–—-]+$/g, '');
}

/** Returns an empty string if the text has only filler words and punctuation. */
function dropIfFiller(text: string): string {
  return /[\p{L}\p{N}]/u.test(text.replace(FILLER, '')) ? text : '';
}

interface HeadingDate {
  timestamp?: Timestamp;
  /** The order that the date proves, as 31-07-2024 does. */
  order?: DateOrder;
}

/** `fileOrder` settles a date that can have both orders, such as 06-02-2025. */
function parseDate(written: string, fileOrder: DateOrder | undefined): HeadingDate {
  const date = parseTimestamp(written);
  if (date.form !== 'ambiguous') return date;
  return { timestamp: fileOrder && date.readings?.[fileOrder].timestamp };
}

/** `2023.1.2` reads as a date and as a version. It is the date only if another version stands beside it. */
function splitDate(text: string, fileOrder?: DateOrder): HeadingDate & { undated: string } {
  const isDotted = (found: RegExpExecArray): boolean => /^[\d.]+$/.test(found[0]);
  const found = DATES.flatMap((pattern) => [...text.matchAll(pattern)]);
  const candidates = [...found.filter((date) => !isDotted(date)), ...found.filter(isDotted).reverse()];
  for (const match of candidates) {
    const { timestamp, order } = parseDate(match[0], fileOrder);
    const [before, after] = [text.slice(0, match.index), text.slice(match.index + match[0].length)];
    const hasVersion =
      VERSION.test(before) || (!/v$/i.test(before) && /^\W*(?:(?:version|release) )?v?\d+\.\d/i.test(after));
    if (timestamp && (!isDotted(match) || hasVersion)) return { timestamp, order, undated: `${before} ${after}` };
  }
  return { undated: text };
}

/** The order of day and month that the dates in a file's headings agree on. */
export function findDateOrder(headings: string[]): DateOrder | undefined {
  const texts = headings.map(collapseWhitespace).filter((text) => text.length <= MAX_HEADING_LENGTH);
  return agreedDateOrder(texts.flatMap((text) => splitDate(text).order ?? []));
}

/** Returns the date as it is written, if the line says nothing else. An example is "Released on March 14th, 2024". */
export function findOnlyDate(line: string): string | undefined {
  const text = collapseWhitespace(line);
  if (text.length > MAX_HEADING_LENGTH) return undefined;
  const dates = DATES.flatMap((pattern) => text.match(pattern) ?? []);
  return dates.find(
    (date) =>
      parseTimestamp(date).form !== 'text' && dropIfFiller(text.replace(date, '').replace(DATE_FILLER, '')) === '',
  );
}

function parsePendingHeading(text: string): ImportedHeading | undefined {
  const keyword = /^\[?(?:unreleased|forthcoming|upcoming)\b\]?/i.exec(text)?.[0];
  if (!keyword) return undefined;
  const rest = dropIfFiller(trimPunctuation(text.slice(keyword.length)));
  return { key: FORTHCOMING, title: FORTHCOMING, rest, dated: true };
}

/** Returns the words before and after a version, without the brackets and punctuation that belong to the version. */
function wordsAroundVersion(before: string, after: string): { name: string; rest: string } {
  const isInBrackets = /[[(【]\s*$/.test(before);
  return {
    name: dropIfFiller(trimPunctuation(before.replace(/[[(【_@]\s*$/, ''))),
    rest: dropIfFiller(trimPunctuation(isInBrackets ? after.replace(/^\s*[\])】]/, '') : after)),
  };
}

/**
 * Returns the release or pending section that a heading starts, or `undefined` for an ordinary heading. A version that
 * is not X.Y.Z, such as 2.0.0-rc1, gives `'unsupportedVersion'`.
 */
export function parseImportedHeading(
  heading: string,
  fileOrder?: DateOrder,
): ImportedHeading | 'unsupportedVersion' | undefined {
  const text = collapseWhitespace(heading);
  if (text.length > MAX_HEADING_LENGTH) return undefined;
  return parsePendingHeading(text) ?? parseVersionHeading(text, fileOrder);
}

/** Whether a line has a version and a date, and no other words. */
export function isOnlyVersionAndDate(line: string): boolean {
  const parsed = parseImportedHeading(line);
  return typeof parsed === 'object' && parsed.epoch !== undefined && !parsed.name && parsed.rest === '';
}

export function isUndatedVersion(heading: string): boolean {
  const parsed = parseImportedHeading(heading);
  return typeof parsed === 'object' && !parsed.dated;
}

function parseVersionHeading(
  text: string,
  fileOrder: DateOrder | undefined,
): ImportedHeading | 'unsupportedVersion' | undefined {
  const { timestamp, undated: words } = splitDate(text, fileOrder);
  // A range lists the changes of its last version. With words before it and no date, it is a guide to upgrading.
  const undated = timestamp || /^\W*v?\d/i.test(words) ? words.replace(RANGE_START, '') : words;
  const found = VERSION.exec(undated);
  if (!found || found.index > 60) return undefined;
  const [whole, numbers = '', build = '', suffix = ''] = found;
  const before = undated.slice(0, found.index);
  const { name, rest } = wordsAroundVersion(before, undated.slice(found.index + whole.length));
  const hasTwoNumbers = numbers.split('.').length === 2;
  const mayBeTopic = !timestamp && name !== '' && !/[@/_-]$/.test(before);
  if (mayBeTopic && TOPIC_WORD.test(name)) return undefined;
  const isWordy = mayBeTopic && (hasTwoNumbers || /\s/.test(name) || (rest !== '' && !PENDING.test(rest)));
  if (suffix && !FINAL_SUFFIX.test(suffix))
    return suffix.toLowerCase() === '.x' || mayBeTopic ? undefined : 'unsupportedVersion';

  const version = hasTwoNumbers ? `${numbers}.0` : numbers;
  const written = numbers + build + suffix;
  const rewritten = version === written ? undefined : { from: written, to: version };
  const common = { name: name || undefined, rewritten, mayBeTopic, isWordy };
  if (!timestamp && PENDING.test(rest))
    return { ...common, key: FORTHCOMING, title: `${version} (forthcoming)`, rest: '', dated: true };
  const title = timestamp ? `${version} (${formatHeadingDate(timestamp)})` : version;
  const remark = undated === words ? rest : trimPunctuation(words);
  return { ...common, key: versionKey(version), title, rest: remark, dated: !!timestamp, epoch: timestamp?.epoch };
}
