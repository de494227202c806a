/** Tells what a heading of another format means. */
import { FORTHCOMING } from '../changelog/heading';
import type { Timestamp } from '../changelog/model';
import { headingForm, readTimestamp } from '../changelog/timestamp';
import { versionKey } from '../changelog/version';
import { collapseWhitespace } from '../text/strings';

export interface ImportedHeading {
  /** The same for two headings of one release. */
  key: string;
  title: string;
  /** The words of the heading that its title has no room for, such as "[YANKED]". */
  rest: string;
  dated: boolean;
  /** What stands before the version, such as the `Humble` of `Humble v2.1.0`. */
  name?: string;
  /** If the version had to be changed to be X.Y.Z. */
  rewritten?: { from: string; to: string };
  /** It could be a topic as well, such as "Gazebo 11.0.0". */
  doubtful?: boolean;
}

/** Numbers that are not the end of a word such as `ros2`, then any build, and then any other suffix. */
const VERSION =
  /(?:(?<![\da-z])v\.?|(?<![\d.]|[a-z](?=\d+\.\d+\.\d+\.)))(\d+\.\d+(?:\.\d+)?)(\+\w[\w.+-]*)?([-~._]?[a-z][\w.+-]*|[-.]\d+(?![\d-])[\w.]*)?/i;
const DATES = [
  /(?<!\d|\d\.)\d{4}[-/.]\d\d?[-/.]\d\d?(?!\d)(?:[T ]\d\d:\d\d(?::\d\d)?(?: ?(?:Z|UTC|[+-]\d\d:?\d\d))?)?/g,
  /\b[a-z]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4}/gi,
  /(?<!\d\.)\b\d\d?(?:st|nd|rd|th)?[ ./-](?:[a-z]{3,9}\.?,?|\d\d?)[ ./-]\d{4}/gi,
];

/** Words that only say that this is a release. */
const FILLER = /\b(?:release[ds]?|notes|version|ver|tag|change(?:s|log)|date|in|for|on|of)\b/gi;
const PENDING = /^\W*(?:unreleased|forthcoming|upcoming)\W*$/i;

function trimPunctuation(text: string): string {
  return collapseWhitespace(text.replace(/\(\s*\)|\[\s*\]/g, ' ')).replace(/^[\s,:/|–—-]+|[\s,:/|–—-]+$/g, '');
}

/** The text, unless it has no word to speak of. */
function unlessFiller(text: string): string {
  return /[\p{L}\p{N}]/u.test(text.replace(FILLER, '')) ? text : '';
}

/** `2023.1.2` reads as a date and as a version. It is the date only if another version stands beside it. */
function splitDate(text: string): { timestamp?: Timestamp; undated: string } {
  const isDotted = (found: RegExpExecArray): boolean => /^[\d.]+$/.test(found[0]);
  const found = DATES.flatMap((pattern) => [...text.matchAll(pattern)]);
  for (const each of [...found.filter((date) => !isDotted(date)), ...found.filter(isDotted).reverse()]) {
    const { timestamp } = readTimestamp(each[0]);
    const [before, after] = [text.slice(0, each.index), text.slice(each.index + each[0].length)];
    const hasVersion =
      VERSION.test(before) || (!/v$/i.test(before) && /^\W*(?:(?:version|release) )?v?\d+\.\d/i.test(after));
    if (timestamp && (!isDotted(each) || hasVersion)) return { timestamp, undated: `${before} ${after}` };
  }
  return { undated: text };
}

/** The release or pending section that a heading starts; `'odd'` for a version that is not X.Y.Z, such as 2.0.0-rc1. */
export function readImportedHeading(given: string): ImportedHeading | 'odd' | undefined {
  const text = collapseWhitespace(given);
  if (text.length > 200) return undefined;
  const pending = /^\[?(?:unreleased|forthcoming|upcoming)\b\]?/i.exec(text)?.[0];
  if (pending) {
    const rest = unlessFiller(trimPunctuation(text.slice(pending.length)));
    return { key: FORTHCOMING, title: FORTHCOMING, rest, dated: true };
  }

  const { timestamp, undated } = splitDate(text);
  const found = VERSION.exec(undated);
  if (!found || found.index > 60) return undefined;
  const [whole, numbers = '', build = '', suffix] = found;
  const [before, after] = [undated.slice(0, found.index), undated.slice(found.index + whole.length)];
  const name = unlessFiller(trimPunctuation(before.replace(/[[(_@]\s*$/, '')));
  const rest = unlessFiller(trimPunctuation(/[[(]\s*$/.test(before) ? after.replace(/^\s*[\])]/, '') : after));
  const isShort = numbers.split('.').length === 2;
  // "Upgrading to 2.0" is a topic. With no date, only one word may stand before the version.
  const doubtful = !timestamp && name !== '' && !/[@/_-]$/.test(before);
  if (doubtful && (isShort || /\s/.test(name) || (rest !== '' && !PENDING.test(rest)))) return undefined;
  if (suffix) return suffix.toLowerCase() === '.x' || doubtful ? undefined : 'odd';

  const version = isShort ? `${numbers}.0` : numbers;
  const rewritten = version === numbers + build ? undefined : { from: numbers + build, to: version };
  const common = { name: name || undefined, rewritten, doubtful };
  if (!timestamp && PENDING.test(rest))
    return { ...common, key: FORTHCOMING, title: `${version} (forthcoming)`, rest: '', dated: true };
  const title = timestamp ? `${version} (${headingForm(timestamp)})` : version;
  return { ...common, key: versionKey(version), title, rest, dated: !!timestamp };
}
