import type { ReleasePart } from '../changelog/layout';
import { headingForm } from '../changelog/timestamp';
import { retitle } from '../rst/edits';
import type { Source } from '../rst/source';
import type { Violation } from './rule';
import { atHeading, isPlainTitle } from './rule-helpers';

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
