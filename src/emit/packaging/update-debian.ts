/** Adds the missing entries and the missing text to an existing debian/changelog. */
import type { Changelog } from '../../changelog/model';
import { DAY, formatMailDate } from '../../changelog/timestamp';
import { requireConvertible } from '../../check/caveats';
import { insertAbove, insertBelow, replaceLines } from '../../rst/edits';
import { lineEnd, lineStart, splitSource, rowAt, type Source } from '../../rst/source';
import { applyEdits, type Edit } from '../../text/edit';
import { hasBloomDate } from './bloom-version';
import { debianContext, formatDebian, type DebianEntry } from './debian';
import { DEBIAN_HEADER, parseEntryDate, parseStoredEntries, type StoredEntry } from './debian-file';
import { reportHeldWarnings, type EntryOptions } from './entry-warnings';
import { hasOwnWords } from './entry-words';
import { applyLimit } from './option-values';
import type { DebianOptions, UpdateOptions } from './options';
import { isSnapshotBefore } from './snapshot';
import {
  isBloomPlaceholder,
  isPlaceholder,
  upstreamReleaseKey,
  makeDiagnostics,
  requireReadableText,
  trimmedLines,
  type Diagnostics,
} from './update-common';
import { debianUpdateContext } from './update-debian-context';
import { completeDebianTexts, sliceEntry, storedReleaseKey, type DebianFileAndEntries } from './update-debian-text';
import { compareDebianVersions, splitVersion } from './version-order';

interface DebianUpdate extends DebianFileAndEntries {
  /** Whether `top` is bloom's placeholder for a version that is not released yet, and becomes the snapshot's entry. */
  replacesTop: boolean;
  options: DebianOptions & EntryOptions;
}

/** A new entry, and the index of the stored one that it goes above. */
interface Addition {
  entry: DebianEntry;
  at: number;
}

/**
 * Returns the entries that dpkg certainly reads. It may ignore everything after an unindented line that is not a
 * header.
 */
function readableEntries(source: Source, diagnostics: Diagnostics): [StoredEntry, ...StoredEntry[]] {
  const all = parseStoredEntries(source);
  if (all.length === 0) {
    throw diagnostics.error(
      'this is not a debian/changelog: no line has the form "name (version) distribution; urgency=…". Check the path.',
      1,
    );
  }
  const stopsDpkg = (row: string): boolean => /^(?!# |\/\*.*\*\/|\$\w+:.*\$)\S/.test(row) && !DEBIAN_HEADER.test(row);
  const end = source.rows.findIndex(stopsDpkg) + 1 || Infinity;
  const [top, ...rest] = all.filter(({ endLine }) => endLine < end);
  if (!top)
    throw diagnostics.error('dpkg cannot read this line. Indent it by two spaces inside an entry, or remove it.', end);
  if (!/^\d/.test(splitVersion(top.version).upstream))
    throw diagnostics.error(`dpkg does not accept the version ${top.version}. Make it start with a digit.`, top.line);
  if (!parseEntryDate(top)) {
    throw diagnostics.error(
      'the top entry has no date that dpkg can read. End it with " -- Name <name@example.org>  Tue, 02 Jan 2024 10:00:00 +0000".',
      top.endLine,
    );
  }
  return [top, ...rest];
}

function withDate(entry: DebianEntry, epoch: number): DebianEntry {
  return epoch === entry.epoch ? entry : { ...entry, epoch, date: formatMailDate({ ...entry, epoch }) };
}

/**
 * Whether the top entry is already for the version being packaged. Throws if it is not, and no new entry can go
 * above it.
 */
function isOnTop({ top, stored, packaged, context, options, diagnostics }: DebianUpdate): boolean {
  const order = compareDebianVersions(packaged.version, top.version);
  if (order === 0) return true;
  // The version of bloom's entry can have more than we would write, such as the time of a build on the build farm.
  const keepsForm = options.increment === undefined && context.distribution === top.distribution;
  const bothNativeOrNeither = !splitVersion(packaged.version).revision === !splitVersion(top.version).revision;
  if (keepsForm && bothNativeOrNeither && top.bloom?.upstream === packaged.upstreamVersion) return true;
  // If no option sets the revision, any revision of the same release is accepted.
  const { upstream, revision } = splitVersion(packaged.version);
  const hasDefaultRevision = upstream === packaged.upstreamVersion && /^1?$/.test(revision) && !top.bloom;
  const acceptsAnyRevision = hasDefaultRevision && options.increment === undefined && bothNativeOrNeither;
  if (acceptsAnyRevision && !options.snapshot && storedReleaseKey(top) === upstreamReleaseKey(upstream)) return true;
  if (order < 0) {
    throw diagnostics.error(
      `${packaged.version} would go on top, but dpkg orders it below ${top.version}. Raise the version or --increment, or remove this entry.`,
      top.line,
    );
  }
  const withoutEpoch = (version: string): string => version.slice(splitVersion(version).epoch.length);
  const duplicate = stored.find(
    ({ source, version }) => source === context.source && withoutEpoch(version) === withoutEpoch(packaged.version),
  );
  if (duplicate)
    throw diagnostics.error(
      `${duplicate.version} was used before, and a version must not be used twice. Raise --increment.`,
      duplicate.line,
    );
  return false;
}

/** Places each missing older release above the first stored entry with a lower version, from the index `first` on. */
function olderAdditions({ stored, context, options }: DebianUpdate, first: number): Addition[] {
  const present = new Set(stored.map(storedReleaseKey));
  let at = first;
  const epochAt = (index: number): string => splitVersion(stored[index]?.version ?? '').epoch;
  return applyLimit(context.entries, options)
    .slice(1)
    .filter(({ upstreamVersion }) => !present.has(upstreamReleaseKey(upstreamVersion)))
    .map((given) => {
      for (; at < stored.length; at++) {
        // Where the epoch changes, the release can be on either side of the change.
        const version = [epochAt(at), epochAt(at - 1)]
          .map((epoch) => epoch + given.version)
          .find((each) => compareDebianVersions(each, stored[at]?.version ?? '') > 0);
        const above = stored[at - 1];
        if (!version || (above && compareDebianVersions(version, above.version) > 0)) continue;
        const after = parseEntryDate(stored[at])?.epoch ?? 0;
        const isWithinDayBefore = given.epoch <= after && after - given.epoch < DAY;
        return { entry: withDate({ ...given, version }, isWithinDayBefore ? after + 1 : given.epoch), at };
      }
      return { entry: given, at };
    });
}

/**
 * Returns `entry` with a date later than `below`, the time of the entry below it. A move of a day or more is
 * reported.
 */
function laterThan(
  entry: DebianEntry,
  below: number | undefined,
  line: number,
  options: DebianOptions,
  diagnostics: Diagnostics,
): DebianEntry {
  if (below === undefined || entry.epoch > below) return entry;
  const moved = withDate(entry, below + 1);
  if (below - entry.epoch < DAY) return moved;
  const problem = `${entry.version} is dated before the entry below it`;
  if (options.date !== undefined)
    throw diagnostics.error(`${problem}. Give a --date that is ${moved.date} or later.`, line);
  diagnostics.warn(`${problem}, so it gets the date ${moved.date} to stay on top.`, line);
  return moved;
}

/** Whether a tool wrote the top entry. An entry that a person wrote is never changed. */
function isTopGenerated({ source, top, packaged }: DebianUpdate): boolean {
  const text = sliceEntry(source, top);
  const isByBloom = !!top.bloom && (hasBloomDate(top) || !hasOwnWords(text, packaged.changes));
  return isByBloom || isPlaceholder(text) || text.trim() === packaged.changes.trim();
}

function requireGeneratedTop(update: DebianUpdate, problem: string, line: number): void {
  if (isTopGenerated(update)) return;
  throw update.diagnostics.error(
    `${problem}, but rep132 does not change an entry that a person wrote. Correct it by hand, or raise --increment to add a new entry.`,
    line,
  );
}

/** Rewrites the header of the top entry if the options ask for another name, version, distribution or urgency. */
function topHeaderEdits(update: DebianUpdate): Edit[] {
  const { source, top, context, options, replacesTop } = update;
  const { distribution = top.distribution, urgency = top.urgency } = options;
  const isSame = context.source === top.source && distribution === top.distribution && urgency === top.urgency;
  if (isSame && !replacesTop) return [];
  const header = `${context.source} (${top.version}) ${distribution}; urgency=${urgency || context.urgency}`;
  requireGeneratedTop(update, `the options ask for "${header}"`, top.line);
  return [replaceLines(source, top.line, top.line, [header])];
}

/** Rewrites the date of the top entry if the `date` option gives another, or if the entry below is not earlier. */
function topDateEdits(update: DebianUpdate): Edit[] {
  const { source, stored, top, packaged, options, diagnostics } = update;
  const { epoch = 0, offsetMinutes } = parseEntryDate(top) ?? {};
  const belowEpoch = parseEntryDate(stored[1])?.epoch;
  if (belowEpoch !== undefined && epoch <= belowEpoch)
    requireGeneratedTop(update, 'this entry is not later than the one below it', top.endLine);
  const getsOwnDate = update.replacesTop || (options.date !== undefined && isTopGenerated(update));
  const wanted = getsOwnDate ? packaged : { ...packaged, epoch, offsetMinutes: offsetMinutes ?? 0 };
  const moved = laterThan(wanted, belowEpoch, top.endLine, options, diagnostics);
  if (moved.epoch === epoch) return [];
  const start = lineStart(source, top.endLine) + rowAt(source, top.endLine).lastIndexOf(top.dateText);
  return [{ start, end: lineEnd(source, top.endLine), text: moved.date }];
}

/** The edits to a top entry that is already for the version being packaged. */
function topEdits(update: DebianUpdate): Edit[] {
  const { stored, top, diagnostics } = update;
  const below = stored[1];
  if (below && compareDebianVersions(top.version, below.version) <= 0)
    throw diagnostics.error(
      `${top.version} is not higher than ${below.version} below it. Correct one of the two, or add a higher one with --increment.`,
      top.line,
    );
  return [...topHeaderEdits(update), ...topDateEdits(update)];
}

/** Returns `entry` with a date earlier than that of the top entry. A move of more than a day is reported. */
function earlierThanTop({ top, packaged, options, diagnostics }: DebianUpdate, entry: DebianEntry): DebianEntry {
  const latest = Math.min(parseEntryDate(top)?.epoch ?? 0, options.date === undefined ? Infinity : packaged.epoch) - 1;
  if (entry.epoch <= latest) return entry;
  if (entry.epoch - latest > DAY)
    diagnostics.warn(
      `${entry.version} is dated after this entry, so it gets an earlier date to stay below it.`,
      top.line,
    );
  return withDate(entry, latest);
}

function insertionEdit(
  { source, stored, top, context, options, diagnostics }: DebianUpdate,
  { entry, at }: Addition,
): Edit {
  const lines = trimmedLines(formatDebian({ ...context, entries: [entry] }, options.template));
  const below = stored[at];
  if (below) return insertAbove(source, below.line, [...lines, '']);
  const last = stored.at(-1) ?? top;
  if (!last.signer)
    throw diagnostics.error(
      'this entry does not end with a line " -- Name <name@example.org>  DATE", so no entry can go below it. Add that line, or use --limit.',
      last.line,
    );
  return insertBelow(source, last.endLine, ['', ...lines]);
}

function collectEdits(update: DebianUpdate): Edit[] {
  const { top, packaged, options, diagnostics } = update;
  const onTop = isOnTop(update);
  const firstOlder = onTop ? 1 : 0;
  const additions = olderAdditions(update, firstOlder);
  // This is the new entry, if any, that comes directly below the version being packaged.
  const second = additions[0]?.at === firstOlder ? additions[0] : undefined;
  const { edits, packagedText } = completeDebianTexts(update, onTop);
  if (onTop) {
    edits.push(...topEdits(update));
    if (second) second.entry = earlierThanTop(update, second.entry);
  } else {
    const below = Math.max(second?.entry.epoch ?? 0, parseEntryDate(top)?.epoch ?? 0);
    const entry = { ...packaged, changes: packagedText };
    // bloom dates a placeholder with the time of its run, so it is no surprise that the new entry is older.
    const isBelowBloomsRun = isBloomPlaceholder(sliceEntry(update.source, top)) && options.date === undefined;
    const dated = isBelowBloomsRun ? withDate(entry, Math.max(entry.epoch, below + 1)) : entry;
    additions.unshift({ entry: laterThan(dated, below, top.line, options, diagnostics), at: 0 });
  }
  reportHeldWarnings(
    additions.map(({ entry }) => entry),
    options,
  );
  return edits.concat(additions.map((addition) => insertionEdit(update, addition)));
}

function newFileText(changelog: Changelog | null, options: DebianOptions, diagnostics: Diagnostics): string {
  const context = debianContext(changelog, options);
  const entries = context.entries.map((entry, index) =>
    index === 0 ? laterThan(entry, context.entries[1]?.epoch, 1, options, diagnostics) : entry,
  );
  return formatDebian({ ...context, entries }, options.template);
}

/** The edits that `updateDebian` makes. The caller must already have checked that the changelog can be converted. */
export function debianEdits(
  existing: string,
  changelog: Changelog | null,
  options: DebianOptions & UpdateOptions,
): Edit[] {
  const diagnostics = makeDiagnostics(options.file ?? 'debian/changelog', options);
  requireReadableText(existing, diagnostics);
  if (existing.trim() === '')
    return [{ start: 0, end: existing.length, text: newFileText(changelog, options, diagnostics) }];
  const source = splitSource(existing);
  const stored = readableEntries(source, diagnostics);
  const [top] = stored;
  const holding = { ...options, heldWarnings: new Map() };
  const context = debianUpdateContext(top, changelog, holding, diagnostics);
  const first = context.entries[0] as DebianEntry;
  const packaged = { ...first, version: splitVersion(top.version).epoch + first.version };
  const replacesTop =
    !!top.bloom &&
    isSnapshotBefore(first.upstreamVersion, top.bloom.upstream) &&
    isBloomPlaceholder(sliceEntry(source, top));
  if (replacesTop) top.version = packaged.version;
  return collectEdits({ source, stored, top, context, packaged, replacesTop, options: holding, diagnostics });
}

/**
 * Returns the text of a debian/changelog with the missing entries added, in the same form as the existing ones.
 * Throws unless the version being packaged can be on top, with a higher version and a later date than the entry
 * below it.
 */
export function updateDebian(
  existing: string,
  changelog: Changelog | null,
  options: DebianOptions & UpdateOptions,
): string {
  requireConvertible(changelog, 'packaging', options);
  return applyEdits(existing, debianEdits(existing, changelog, options));
}
