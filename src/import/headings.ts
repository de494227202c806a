/** Tells what a heading of another format means. */
import { FORTHCOMING } from '../changelog/heading';
import { headingForm, readTimestamp } from '../changelog/timestamp';
import { versionKey } from '../changelog/version';
import { squeeze } from '../text/strings';

export interface ImportedHeading {
  /** The same for two headings of one release. */
  key: string;
  title: string;
  /** The words of the heading that its title has no room for, such as "[YANKED]". */
  rest: string;
  dated: boolean;
}

const VERSION =
  /^([^\d]{0,40}?|[a-z][\w@/-]{0,40}[ @/-])\[?v?(\d+\.\d+(?:\.\d+)?)([-+~.]?[a-z][\w.+-]*|[-.]\d+(?![\d-])[\w.]*)?\]?/i;
const DATES = [
  /\d{4}[-/.]\d\d?[-/.]\d\d?(?:[T ]\d\d:\d\d(?::\d\d)?(?: ?(?:Z|UTC|[+-]\d\d:?\d\d))?)?/,
  /\b[a-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}/i,
  /\b\d\d?(?:st|nd|rd|th)?[ ./-](?:[a-z]{3,9}\.?,?|\d\d?)[ ./-]\d{4}/i,
];

function trimPunctuation(text: string): string {
  return squeeze(text.replace(/\(\s*\)|\[\s*\]/g, ' ')).replace(/^[\s,:/|–—-]+|[\s,:/|–—-]+$/g, '');
}

/** The release or pending section that a heading starts; `'odd'` for a version that is not X.Y.Z, such as 2.0.0-rc1. */
export function readImportedHeading(given: string): ImportedHeading | 'odd' | undefined {
  const text = squeeze(given);
  if (text.length > 200) return undefined;
  const pending = /^\[?(?:unreleased|forthcoming|upcoming)\b\]?/i.exec(text)?.[0];
  if (pending)
    return { key: FORTHCOMING, title: FORTHCOMING, rest: trimPunctuation(text.slice(pending.length)), dated: true };

  const written = DATES.map((pattern) => pattern.exec(text)?.[0]).find(
    (found) => found && readTimestamp(found).timestamp,
  );
  const timestamp = written === undefined ? undefined : readTimestamp(written).timestamp;
  const undated = written === undefined ? text : text.replace(written, ' ');
  const [whole, before = '', numbers, suffix] = VERSION.exec(undated) ?? [];
  if (whole === undefined || numbers === undefined) return undefined;
  // "Upgrading to 2.0" is a topic. Other words may stand before the version only in a dated heading.
  if (!timestamp && !/^\W*(?:(?:version|release)\W*|[\w@/-]+[@/-])?$/i.test(before)) return undefined;
  if (suffix) return suffix.toLowerCase() === '.x' ? undefined : 'odd';

  const version = numbers.split('.').length === 2 ? `${numbers}.0` : numbers;
  const rest = trimPunctuation(`${before} ${undated.slice(whole.length)}`);
  if (!timestamp && /^\W*(?:unreleased|forthcoming|upcoming)\W*$/i.test(rest))
    return { key: FORTHCOMING, title: `${version} (forthcoming)`, rest: '', dated: true };
  return {
    key: versionKey(version),
    title: timestamp ? `${version} (${headingForm(timestamp)})` : version,
    rest,
    dated: !!timestamp,
  };
}
