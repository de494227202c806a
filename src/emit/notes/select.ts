/** Chooses the sections that notes show. */
import { parseTimestamp } from '../../changelog/timestamp';
import { compareVersions, isVersion, versionKey } from '../../changelog/version';
import { InputError, RunError, type Warning } from '../../text/errors';
import { compareText, quote } from '../../text/strings';
import { releaseDay, type NotesSource, type SourceSection } from './sources';

export interface NotesSelection {
  /** A version, `latest` or `forthcoming`. */
  release?: string;
  /** A version, or a day as `YYYY-MM-DD`. Both ends are included. */
  from?: string;
  to?: string;
}

export interface NotesWarning extends Warning {
  /** The changelog that the warning is about. */
  file?: string;
}

/** One end of a range. An open end has neither. */
interface RangeEnd {
  version?: string;
  day?: string;
}

type Choice =
  | { kind: 'all' | 'latest' }
  | { kind: 'one'; version: string | null; written: string }
  | { kind: 'range'; from: RangeEnd; to: RangeEnd };

function parseVersionOption(value: string): string | undefined {
  const version = value.replace(/^v/, '');
  return isVersion(version) ? versionKey(version) : undefined;
}

function parseRangeEnd(option: string, value: string | undefined): RangeEnd {
  if (value === undefined) return {};
  // A date with full stops is a version.
  const day = /^\d{4}-\d\d?-\d\d?$/.test(value) ? parseTimestamp(value).timestamp?.iso : undefined;
  const version = parseVersionOption(value);
  if (version ?? day) return { version, day };
  throw new RunError(`${quote(value)} is not a valid version or date for --${option}. Use X.Y.Z or YYYY-MM-DD.`);
}

/** Parses and validates the options. It is called first, so that a wrong option fails before any file is read. */
export function parseSelection({ release, from, to }: NotesSelection): Choice {
  const isRange = from !== undefined || to !== undefined;
  if (release === undefined)
    return isRange
      ? { kind: 'range', from: parseRangeEnd('from', from), to: parseRangeEnd('to', to) }
      : { kind: 'all' };
  if (isRange)
    throw new RunError(
      `the options release and ${from === undefined ? 'to' : 'from'} exclude each other. Leave one out.`,
    );
  if (release.toLowerCase() === 'latest') return { kind: 'latest' };
  const version = release.toLowerCase() === 'forthcoming' ? null : parseVersionOption(release);
  if (version !== undefined) return { kind: 'one', version, written: release };
  throw new RunError(`${quote(release)} is not a valid version for --release. Use X.Y.Z, latest or forthcoming.`);
}

type ReleasedSection = SourceSection & { version: string };

function releasedSections({ sections }: NotesSource): ReleasedSection[] {
  return sections.filter((section): section is ReleasedSection => section.version !== null);
}

function sectionsInRange(
  source: NotesSource,
  { from, to }: Extract<Choice, { kind: 'range' }>,
  onWarning: ((warning: NotesWarning) => void) | undefined,
): SourceSection[] {
  const releases = releasedSections(source);
  const isEarly = (section: SourceSection): boolean => !!from.day && (releaseDay(section) ?? from.day) < from.day;
  const isLate = (section: SourceSection): boolean => !!to.day && (releaseDay(section) ?? to.day) > to.day;
  const [firstEarly, lastLate] = [releases.findIndex(isEarly), releases.findLastIndex(isLate)];
  return releases.filter((section, index) => {
    const { version, timestamp, line } = section;
    if (compareVersions(version, from.version ?? version) < 0 || compareVersions(version, to.version ?? version) > 0)
      return false;
    if (timestamp || !(from.day ?? to.day)) return !isEarly(section) && !isLate(section);
    // This release has no date. Warn, unless the dates of the releases around it show that it is outside the range.
    if (index > lastLate && (firstEarly < 0 || index < firstEarly)) {
      const message = `${version} has no date, so it is left out of this range of dates. Add one to its heading.`;
      onWarning?.({ message, line, file: source.file });
    }
    return false;
  });
}

/**
 * What `latest` means for several packages: the latest release of each, the highest version, or the most recent day.
 */
export type LatestMode = 'each' | 'version' | 'day';

function latestSections(sources: NotesSource[], latest: LatestMode): SourceSection[] {
  const highest = sources.flatMap((source) =>
    releasedSections(source).filter(({ version }, _, [first]) => version === first?.version),
  );
  if (latest === 'each') return highest;
  const compare = (a: ReleasedSection, b: ReleasedSection): number =>
    latest === 'day' && (a.timestamp ?? b.timestamp)
      ? compareText(releaseDay(b) ?? '', releaseDay(a) ?? '')
      : compareVersions(b.version, a.version);
  const [top] = [...highest].sort(compare);
  return highest.filter((section) => top && compare(section, top) === 0);
}

function noMatchError(sources: NotesSource[], choice: Choice): InputError {
  const releases = sources.flatMap(releasedSections);
  const byDay = choice.kind === 'range' && (choice.from.day ?? choice.to.day) !== undefined;
  const known = byDay
    ? releases.flatMap((section) => releaseDay(section) ?? []).sort()
    : releases.map(({ version }) => version).sort(compareVersions);
  const asked = choice.kind === 'one' ? choice.written : 'latest';
  const missing = choice.kind === 'range' ? 'release in that range' : `section for ${quote(asked)}`;
  const advice =
    known.length > 0 ? `Choose one from ${known[0]} to ${known.at(-1)}.` : 'Add a section "X.Y.Z (YYYY-MM-DD)".';
  return new InputError(`there is no ${missing}. ${advice}`);
}

/** Returns the chosen sections in the order of the sources. Throws if a requested release or range is not found. */
export function selectSections(
  sources: NotesSource[],
  choice: Choice,
  latest: LatestMode,
  onWarning?: (warning: NotesWarning) => void,
): SourceSection[] {
  const all = sources.flatMap(({ sections }) => sections);
  if (choice.kind === 'all') return all;
  let chosen: SourceSection[];
  if (choice.kind === 'range') chosen = sources.flatMap((source) => sectionsInRange(source, choice, onWarning));
  else if (choice.kind === 'one') chosen = all.filter(({ version }) => version === choice.version);
  else chosen = latestSections(sources, latest);
  if (chosen.length === 0) throw noMatchError(sources, choice);
  return chosen;
}
