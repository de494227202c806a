/** Chooses the sections that notes show. */
import { readTimestamp } from '../../changelog/timestamp';
import { compareVersions, isVersion, versionKey } from '../../changelog/version';
import { InputError, RunError, type Warning } from '../../text/errors';
import { compareText, quote } from '../../text/strings';
import { dayOf, type NotesSource, type SourceSection } from './sources';

export interface NotesSelection {
  /** A version, `latest` or `forthcoming`. */
  release?: string;
  /** A version, or a day as `YYYY-MM-DD`. Both ends are included. */
  from?: string;
  to?: string;
}

export interface NotesWarning extends Warning {
  /** Which changelog it is about. */
  file?: string;
}

/** One end of a range. An open end has neither. */
interface RangeEnd {
  version?: string;
  day?: string;
}

export type Choice =
  | { kind: 'all' | 'latest' }
  | { kind: 'one'; version: string | null; written: string }
  | { kind: 'range'; from: RangeEnd; to: RangeEnd };

function versionIn(value: string): string | undefined {
  const version = value.replace(/^v/, '');
  return isVersion(version) ? versionKey(version) : undefined;
}

function rangeEnd(option: string, value: string | undefined): RangeEnd {
  if (value === undefined) return {};
  // A date with full stops is a version.
  const day = /^\d{4}-\d\d?-\d\d?$/.test(value) ? readTimestamp(value).timestamp?.iso : undefined;
  const version = versionIn(value);
  if (version ?? day) return { version, day };
  throw new RunError(`${quote(value)} is no version or date for --${option}. Use X.Y.Z or YYYY-MM-DD.`);
}

/** Reads the options, so that a wrong one is refused before any file is read. */
export function readSelection({ release, from, to }: NotesSelection): Choice {
  const isRange = from !== undefined || to !== undefined;
  if (release === undefined)
    return isRange ? { kind: 'range', from: rangeEnd('from', from), to: rangeEnd('to', to) } : { kind: 'all' };
  if (isRange)
    throw new RunError(
      `the options release and ${from === undefined ? 'to' : 'from'} exclude each other. Leave one out.`,
    );
  if (release.toLowerCase() === 'latest') return { kind: 'latest' };
  const version = release.toLowerCase() === 'forthcoming' ? null : versionIn(release);
  if (version !== undefined) return { kind: 'one', version, written: release };
  throw new RunError(`${quote(release)} is no version for --release. Use X.Y.Z, latest or forthcoming.`);
}

type ReleasedSection = SourceSection & { version: string };

function releasesOf({ sections }: NotesSource): ReleasedSection[] {
  return sections.filter((section): section is ReleasedSection => section.version !== null);
}

function inRange(
  source: NotesSource,
  { from, to }: Extract<Choice, { kind: 'range' }>,
  onWarning: ((warning: NotesWarning) => void) | undefined,
): SourceSection[] {
  const releases = releasesOf(source);
  const isEarly = (section: SourceSection): boolean => !!from.day && (dayOf(section) ?? from.day) < from.day;
  const isLate = (section: SourceSection): boolean => !!to.day && (dayOf(section) ?? to.day) > to.day;
  const [firstEarly, lastLate] = [releases.findIndex(isEarly), releases.findLastIndex(isLate)];
  return releases.filter((section, index) => {
    const { version, timestamp, line } = section;
    if (compareVersions(version, from.version ?? version) < 0 || compareVersions(version, to.version ?? version) > 0)
      return false;
    if (timestamp || !(from.day ?? to.day)) return !isEarly(section) && !isLate(section);
    // The releases around it can show that it is outside the range.
    if (index > lastLate && (firstEarly < 0 || index < firstEarly)) {
      const message = `${version} has no date, so it is left out of this range of dates. Add one to its heading.`;
      onWarning?.({ message, line, file: source.file });
    }
    return false;
  });
}

/** What `latest` compares: nothing, so that each package gives its own, or their versions, or their days. */
export type Latest = 'each' | 'version' | 'day';

function latestOf(sources: NotesSource[], latest: Latest): SourceSection[] {
  const highest = sources.flatMap((source) =>
    releasesOf(source).filter(({ version }, _, [first]) => version === first?.version),
  );
  if (latest === 'each') return highest;
  const compare = (a: ReleasedSection, b: ReleasedSection): number =>
    latest === 'day' && (a.timestamp ?? b.timestamp)
      ? compareText(dayOf(b) ?? '', dayOf(a) ?? '')
      : compareVersions(b.version, a.version);
  const [top] = [...highest].sort(compare);
  return highest.filter((section) => top && compare(section, top) === 0);
}

function nothingChosen(sources: NotesSource[], choice: Choice): InputError {
  const releases = sources.flatMap(releasesOf);
  const byDay = choice.kind === 'range' && (choice.from.day ?? choice.to.day) !== undefined;
  const known = byDay
    ? releases.flatMap((section) => dayOf(section) ?? []).sort()
    : releases.map(({ version }) => version).sort(compareVersions);
  const missing =
    choice.kind === 'range'
      ? 'release in that range'
      : `section for ${quote(choice.kind === 'one' ? choice.written : 'latest')}`;
  const mend =
    known.length > 0 ? `Choose one from ${known[0]} to ${known.at(-1)}.` : 'Add a section "X.Y.Z (YYYY-MM-DD)".';
  return new InputError(`there is no ${missing}. ${mend}`);
}

/** In the order of the sources. It is an error if something was asked for and nothing is there. */
export function select(
  sources: NotesSource[],
  choice: Choice,
  latest: Latest,
  onWarning?: (warning: NotesWarning) => void,
): SourceSection[] {
  const all = sources.flatMap(({ sections }) => sections);
  if (choice.kind === 'all') return all;
  const chosen =
    choice.kind === 'range'
      ? sources.flatMap((source) => inRange(source, choice, onWarning))
      : choice.kind === 'one'
        ? all.filter(({ version }) => version === choice.version)
        : latestOf(sources, latest);
  if (chosen.length === 0) throw nothingChosen(sources, choice);
  return chosen;
}
