import { memoize } from '../text/collections';
import { collapseWhitespace } from '../text/strings';
import { parseTimestamp, type ParsedDate } from './timestamp';
import { sortKey } from './version';

export const FORTHCOMING = 'Forthcoming';

/**
 * What a section title means. A `nearMiss` looks like a release or pending section but does not follow REP 132.
 * `standard` is the title as the REP writes it, if that is unambiguous.
 */
export type Heading =
  | {
      kind: 'release';
      version: string;
      /** The `sortKey` of the version. */
      order: string;
      /** The text in the parentheses. */
      written: string | undefined;
      date: ParsedDate | undefined;
      standard: string;
    }
  | { kind: 'pending'; version: string | undefined; standard: string }
  | {
      kind: 'nearMiss';
      standard: string | undefined;
      /** For `Jazzy v1.0.0`: the name before the version, and the standard form of the rest. */
      named?: { name: string; rest: string | undefined };
    }
  | {
      kind: 'other';
      /** The title is a series such as `1.0.x`, or a date. */
      numbered?: true;
      standard?: undefined;
    };

const RELEASE = /^(\d+\.\d+\.\d+)(?: ?\( ?(.*?) ?\))?$/;
const UNRELEASED =
  /^\[?(?:unreleased|upcoming|forthcoming|forthcomming|forth[ -]coming|fortcoming|forthcomings?)\]?:?$/i;
const VERSION_FIRST =
  /^\[?(?:(?:version|release|ver\.?) )?v?\.?(\d+(?:\.\d+)+)([-+~_.]?[a-z][\w.]*|-\d{1,2}\b)?\]?(.*)$/i;

/** Up to four words, and then a version of three numbers. */
const NAME_FIRST =
  /^(\[?[a-z][\w.+/'-]*?(?: [\w.+/'-]+?){0,3}?\]?)(?::? | [-–—] |[_/@-])(\[?v?\d+\.\d+\.\d+(?!\.?\d).*)$/i;
/** A word that shows that the title only mentions the version after it, as in "Migrating to 2.0.0". */
const ONLY_MENTIONS_VERSION = /\b(?:to|from|since|before|after|until|than|with|and|of|on|pre|post)$/i;

/** Any text, and then a version of three numbers that ends the title. */
const VERSION_LAST = /^\[?(.*?\w)\]?[\s,:/([–—-]+(?:(?:version|release) )?v?(\d+\.\d+\.\d+)[)\]]?$/i;

/** Three short numbers beside a version, as in "1.0.1 - 1.0.3". Only the form 15.10.24 is taken for a date there. */
const SECOND_VERSION = /^(?!\d\d\.\d\d\.\d\d$)\d{1,3}\.\d{1,3}\.\d{1,3}$/;

/** Classifies a title that has its date before its version, such as "2024-03-01 (1.1.0)". */
function classifyDateFirstTitle(text: string): Heading | undefined {
  const [, written = '', version] = VERSION_LAST.exec(text) ?? [];
  if (!version || parseTimestamp(written).form === 'text') return undefined;
  return { kind: 'nearMiss', standard: `${version} (${written})` };
}

/** Classifies a title that may have a name before its version, such as "Jazzy v1.0.0". */
function classifyNamedTitle(text: string): Heading {
  const [, name, rest] = NAME_FIRST.exec(text) ?? [];
  if (name === undefined || rest === undefined || ONLY_MENTIONS_VERSION.test(name) || packageInTitle(text))
    return { kind: 'other' };
  const { standard } = classifyOtherTitle(rest);
  // If other words follow the version, the title counts as a release only if it also has a year.
  if (standard === undefined && !/\d{4}|^\S+$/.test(rest)) return { kind: 'other' };
  return { kind: 'nearMiss', standard: undefined, named: { name, rest: standard } };
}

/** Classifies a title that does not have the REP's form of a release or a pending section. */
function classifyOtherTitle(text: string): Heading {
  if (UNRELEASED.test(text)) return { kind: 'nearMiss', standard: FORTHCOMING };
  if (/^forthcoming\b/i.test(text)) return { kind: 'nearMiss', standard: undefined };
  const [, numbers, suffix, tail = ''] = VERSION_FIRST.exec(text) ?? [];
  if (numbers === undefined) {
    if (!/\d/.test(text)) return { kind: 'other' };
    if (parseTimestamp(text).timestamp) return { kind: 'other', numbered: true };
    return classifyDateFirstTitle(text) ?? classifyNamedTitle(text);
  }
  const rest = tail.replace(/^[\s,:/([（–—-]+|[\s:)\]）]+$/g, '');
  const dated = parseTimestamp(rest).form !== 'text' && !SECOND_VERSION.test(rest);
  const parts = numbers.split('.').length;
  // The REP allows series headings such as "0.1", and "1.0.x" is one too.
  if ((parts === 2 || suffix === '.x') && !dated && !/\d{4}-\d\d|forthcoming/i.test(rest))
    return { kind: 'other', numbered: true };
  if (parts !== 3 || suffix) return { kind: 'nearMiss', standard: undefined };
  if (UNRELEASED.test(rest)) return { kind: 'nearMiss', standard: `${numbers} (forthcoming)` };
  if (dated) return { kind: 'nearMiss', standard: `${numbers} (${rest})` };
  return { kind: 'nearMiss', standard: rest === '' ? numbers : undefined };
}

const parseShortHeading = memoize((title: string): Heading => {
  const text = collapseWhitespace(title);
  if (/^forthcoming$/i.test(text)) return { kind: 'pending', version: undefined, standard: text };
  const found = RELEASE.exec(text);
  const version = found?.[1];
  const written = found?.[2];
  if (version === undefined) return classifyOtherTitle(text);
  if (written === undefined)
    return { kind: 'release', version, order: sortKey(version), written, date: undefined, standard: version };

  const standard = `${version} (${written})`;
  if (/^forthcoming$/i.test(written)) return { kind: 'pending', version, standard };
  const date = parseTimestamp(written);
  return date.form === 'text'
    ? classifyOtherTitle(text)
    : { kind: 'release', version, order: sortKey(version), written, date, standard };
});

export function parseHeading(title: string): Heading {
  return title.length > 200 ? { kind: 'other' } : parseShortHeading(title);
}

const OTHER_PENDING_TITLES =
  /^\[?(?:(?:pending|upcoming|unreleased|next)(?: (?:release|version|changes?))?|not (?:yet )?released(?: yet)?|in development|changes since (?:the )?last release)\]?:?$/i;

/** Whether a title stands for the pending section, if it is above the releases. Inside one, it can mean other things. */
export function meansPending(title: string): boolean {
  return OTHER_PENDING_TITLES.test(title);
}

const GROUP_OF_CHANGES =
  /^[^\p{L}\p{N}]*(?:added|changed|deprecated|removed|fixed|security|(?:new )?features|(?:bug ?)?fixes|(?:breaking )?changes|improvements|what's changed)[^\p{L}\p{N}]*$/iu;

/** Whether a title is one of those under which teams sort the changes of a release, such as "Added". */
export function namesGroupOfChanges(title: string): boolean {
  return GROUP_OF_CHANGES.test(title);
}

/** The parts of a title that has the form which bloom looks for, whether or not the brackets hold a date. */
export function parseBloomHeading(title: string): { version: string; written: string } | undefined {
  const [, version, written] = /^(\d+\.\d+\.\d+) \((.+)\)$/.exec(title) ?? [];
  return version === undefined || written === undefined ? undefined : { version, written };
}

export function changelogTitle(packageName: string): string {
  return `Changelog for package ${packageName}`;
}

/** The package that a title such as "Changelog for package foo" names. */
export function packageInTitle(title: string): string | undefined {
  return /^change ?log for package (\S+)$/i.exec(collapseWhitespace(title))?.[1];
}
