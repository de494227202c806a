/** What Debian and RPM entries have in common: which versions there are, with a date and a signer for each. */
import type { Changelog, Content, Person, Release } from '../../changelog/model';
import { signingProblem } from '../../changelog/people';
import { formatMoment, type Moment } from '../../changelog/timestamp';
import { compareVersions } from '../../changelog/version';
import { InputError, RunError, type Warning } from '../../text/errors';
import { quote } from '../../text/strings';
import { requireKind } from '../../text/option-kinds';
import { plainLines, type PlainStyle } from '../plain';
import { warnAboutEntry, type EntryOptions } from './entry-warnings';
import { parseDateOption, parseMaintainer } from './option-values';
import type { PackagingOptions, SnapshotCommit } from './options';
import { singleBullet, orderedReleases } from './release-order';
import { chooseSnapshotVersion, describeSnapshot } from './snapshot';

export interface PackagingEntry {
  version: string;
  moment: Moment;
  signer: Person;
  body: Content[];
  /** The line of its heading in CHANGELOG.rst. A placeholder has none. */
  line: number | undefined;
}

type UnsignedEntry = Pick<Release, 'version' | 'releasedBy' | 'body'> & { timestamp: Moment | null; line?: number };

export const NO_CHANGES = 'No changes in this package.';
export const NO_SECTION = 'No changelog entry for this version.';

/**
 * Formats the text of an entry. It always has words in it: otherwise dpkg warns, and rpm takes the next header for
 * text.
 */
export function entryLines({ body }: PackagingEntry, style: PlainStyle): string[] {
  if (body.length === 0) return [`${style.bullet} ${NO_CHANGES}`];
  const lines = plainLines(body, style);
  return lines.some((line) => /\w/.test(line))
    ? lines
    : lines.concat(plainLines(singleBullet(lines.length > 0 ? 'New release.' : NO_CHANGES), style));
}

function placeholderEntry(
  version: string,
  changelog: Changelog | null,
  { onWarning }: PackagingOptions,
): UnsignedEntry {
  const cause = changelog
    ? `there is no section for ${version}, the version in package.xml`
    : 'there is no CHANGELOG.rst';
  onWarning?.({
    message: `${cause}, so its entry is a placeholder. "rep132 generate${changelog ? '' : ' --all'}" drafts one from git.`,
  });
  return { version, timestamp: null, releasedBy: null, body: singleBullet(NO_SECTION) };
}

function snapshotEntry(version: string, commit: SnapshotCommit, changelog: Changelog | null): UnsignedEntry {
  const { body = [], line } = changelog?.pending ?? {};
  return {
    version,
    timestamp: { epoch: commit.time, offsetMinutes: 0 },
    releasedBy: null,
    body: body.length > 0 ? body : singleBullet(describeSnapshot(commit)),
    line,
  };
}

/** Lists the entries newest first, with the version being packaged on top. */
function collectUnsignedEntries(changelog: Changelog | null, options: EntryOptions): UnsignedEntry[] {
  const { manifest, snapshot } = options;
  const found: UnsignedEntry[] = orderedReleases(changelog?.releases ?? [], options);
  const [top] = found;
  const version = manifest?.version ?? top?.version ?? (snapshot && changelog?.pending?.version);
  if (!version) {
    throw new InputError(
      'there is no release here, and no package.xml to take a version from. Add a section "X.Y.Z (YYYY-MM-DD)".',
    );
  }
  const hasSection = !!top && compareVersions(top.version, version) === 0;
  const releasedEntries = (): UnsignedEntry[] =>
    hasSection ? found : [placeholderEntry(version, changelog, options), ...found];
  if (!snapshot) return releasedEntries();

  const chosen = chooseSnapshotVersion(version, snapshot, changelog, options);
  return [snapshotEntry(chosen.version, snapshot, changelog), ...(chosen.isBaseReleased ? releasedEntries() : found)];
}

interface EntryDate {
  moment: Moment;
  /** Set if the date comes from the clock. */
  clockWarning?: Warning;
}

/** Takes the first date that is known. `above` is undefined for the top entry. */
function chooseDate(
  { version, timestamp, line }: UnsignedEntry,
  above: EntryDate | undefined,
  options: PackagingOptions,
): EntryDate {
  if (!above && options.date !== undefined) return { moment: parseDateOption(options.date) };
  if (timestamp) return { moment: timestamp };
  const tagged = options.tagDate?.(version);
  if (tagged !== undefined) {
    requireKind('tagDate(version)', tagged, 'string');
    return { moment: parseDateOption(tagged) };
  }
  if (above) return above;
  if (options.sourceDateEpoch !== undefined) return { moment: { epoch: options.sourceDateEpoch, offsetMinutes: 0 } };
  const message = `${version} has no date and no git tag, so it is dated now, and the output will differ next time. Use --date or SOURCE_DATE_EPOCH.`;
  return {
    moment: { epoch: Math.floor(options.now ?? Date.now() / 1000), offsetMinutes: 0 },
    clockWarning: { message, line },
  };
}

function defaultSigner({ maintainer, manifest }: PackagingOptions): Person {
  if (typeof maintainer === 'string') return parseMaintainer(maintainer);
  const maintainers = manifest?.maintainers ?? [];
  const signer = maintainer ?? maintainers.find((person) => !signingProblem(person)) ?? maintainers[0];
  const advice = 'Give one with --maintainer "Name <name@example.org>".';
  if (!signer) {
    const message = `there is no package.xml with a maintainer to sign the entries. ${advice}`;
    throw manifest ? new InputError(message) : new RunError(message);
  }
  const problem = signingProblem(signer);
  if (problem)
    throw new InputError(`the maintainer ${quote(signer.name)} ${problem}, and cannot sign the entries. ${advice}`);
  return signer;
}

/** The person who released this version, if the changelog or the releaser history names one who can sign. */
function chooseReleaser({ version, releasedBy, line }: UnsignedEntry, options: EntryOptions): Person | undefined {
  for (const person of [releasedBy, options.releasers?.[version]]) {
    if (!person) continue;
    const problem = signingProblem(person);
    if (!problem) return person;
    const message = `the releaser of ${version} ${problem}, so the maintainer signs it. Correct the name and address.`;
    warnAboutEntry(version, { message, line }, options);
  }
  return undefined;
}

/**
 * Lists the entries, newest version first. A date outside the years that the format can store is moved to the
 * nearest one inside.
 */
export function collectEntries(
  changelog: Changelog | null,
  options: EntryOptions,
  [firstYear, lastYear]: [number, number],
): PackagingEntry[] {
  const [earliest, latest] = [Date.UTC(firstYear, 0, 2) / 1000, Date.UTC(lastYear, 11, 30) / 1000];
  const entries: PackagingEntry[] = [];
  let fallback: Person | undefined;
  let above: EntryDate | undefined;
  for (const unsigned of collectUnsignedEntries(changelog, options)) {
    const { version, body, line } = unsigned;
    const date = chooseDate(unsigned, above, options);
    // An older entry can take the clock's date from the entry above it, and may be the only one that is written.
    if (date.clockWarning && (!above || options.heldWarnings)) warnAboutEntry(version, date.clockWarning, options);
    let { moment } = date;
    if (moment.epoch < earliest || moment.epoch > latest) {
      moment = { epoch: moment.epoch < earliest ? earliest : latest, offsetMinutes: 0 };
      const message = `the date of ${version} is outside the years ${firstYear} to ${lastYear}, so ${formatMoment(moment, 'YYYY-MM-DD')} is used. Correct it.`;
      warnAboutEntry(version, { message, line }, options);
    }
    above = { ...date, moment };
    entries.push({
      version,
      body,
      line,
      moment,
      signer: chooseReleaser(unsigned, options) ?? (fallback ??= defaultSigner(options)),
    });
  }
  return entries;
}
