/** Adds the missing entries to the %changelog of an existing spec. */
import type { Changelog } from '../../changelog/model';
import { calendarDay } from '../../changelog/timestamp';
import { requireConvertible } from '../../check/caveats';
import { insertAbove, insertBelow, replaceLines } from '../../rst/edits';
import { lineStart, rowAt, splitSource, type Source } from '../../rst/source';
import { applyEdits, type Edit } from '../../text/edit';
import { reportHeldWarnings, type EntryOptions } from './entry-warnings';
import { applyLimit } from './option-values';
import type { PackagingOptions, UpdateOptions } from './options';
import { rpmDate, formatRpm, type RpmContext, type RpmEntry } from './rpm';
import {
  adjacentEntries,
  NOON,
  parseSpecChangelogs,
  type Gap,
  type SpecChangelog,
  type SpecEntry,
} from './spec-changelog';
import { flattenLines, parseSpecOutline } from './spec-outline';
import { parsePreamble, TAG, type Preamble } from './spec-preamble';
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
import { specUpdateContext } from './update-spec-context';
import { completeSpecTexts, isForVersion, specEntryText } from './update-spec-text';
import { compareRpmVersions, splitVersion } from './version-order';

/** The existing spec, and the entries that it should have. */
interface SpecUpdate {
  source: Source;
  context: RpmContext;
  /** The entry of the version being packaged. */
  packaged: RpmEntry;
  /** bloom's placeholder for a version that is not released yet, if the snapshot takes its place. */
  replaced: SpecEntry | undefined;
  options: EntryOptions;
  diagnostics: Diagnostics;
}

/** A new entry, and the place where it is inserted. */
type Addition = [RpmEntry, Gap];

/**
 * Whether the version being packaged is on top already. Throws unless it is higher than the entry that follows it.
 */
function isOnTop({ packaged, diagnostics }: SpecUpdate, { entries, topEntries, alwaysHasTop }: SpecChangelog): boolean {
  const matching = topEntries.filter((entry) => isForVersion(entry, packaged));
  if (matching[0] && (!alwaysHasTop || matching.length < topEntries.length)) {
    throw diagnostics.error(
      `rpm sees this entry for ${packaged.version} on top only under a condition. Move it above the %if.`,
      matching[0].line,
    );
  }
  const onTop = matching.length > 0;
  const next = entries.find((entry) => entry.version && !matching.includes(entry));
  for (const below of [...(onTop ? [] : topEntries), ...(next ? [next] : [])]) {
    // Several entries for one version are common, where the release was not raised for each.
    if (onTop && isForVersion(below, packaged)) continue;
    if (below.version && compareRpmVersions(packaged.version, below.version) <= 0) {
      throw diagnostics.error(
        `${packaged.version} belongs on top, but rpm does not order it above ${below.version}. Raise Epoch, Version or Release, or correct this entry.`,
        below.line,
      );
    }
  }
  return onTop;
}

/**
 * Returns the entry being packaged, dated no earlier than any of `others`. rpm allows two entries on the same day.
 */
function notBefore({ packaged, options, diagnostics }: SpecUpdate, others: SpecEntry[]): RpmEntry {
  const [latest] = [...others].sort((a, b) => b.epoch - a.epoch);
  if (!latest || latest.epoch <= packaged.epoch + NOON) return packaged;
  const epoch = calendarDay({ epoch: latest.epoch + NOON - 1, offsetMinutes: 0 });
  const date = rpmDate(epoch);
  const problem = `this entry is dated after ${packaged.version}`;
  if (options.date !== undefined)
    throw diagnostics.error(`${problem}. Give a --date that is ${date} or later.`, latest.line);
  // bloom dates its entries with the day of its run, so it is no surprise that the new entry is older.
  if (!isBloomPlaceholder(specEntryText(latest)))
    diagnostics.warn(`${problem}, so ${packaged.version} gets the date ${date} to stay on top.`, latest.line);
  return { ...packaged, epoch, date };
}

/** Gives a placeholder on top the `date` option or the snapshot's date, because bloom dates it with the current time. */
function redatingEdits(update: SpecUpdate, { entries, topEntries }: SpecChangelog): Edit[] {
  if (update.options.date === undefined && !update.replaced) return [];
  const others = entries.filter((entry) => !topEntries.includes(entry));
  return topEntries
    .filter((entry) => isPlaceholder(specEntryText(entry)))
    .map((entry) => {
      const { date, epoch } = notBefore(update, others);
      // The older releases are placed by this date.
      entry.epoch = epoch + NOON;
      const start = lineStart(update.source, entry.line);
      return { start, end: start + entry.dateEnd, text: `* ${date}` };
    });
}

/** Places an older release in the gap at `at`. It may be dated back only if that is the first gap it could go in. */
function placeInGap(
  { diagnostics }: SpecUpdate,
  entry: RpmEntry,
  gaps: Gap[],
  at: number,
  isFirstGap: boolean,
): Addition {
  const cannotPlace = (cause: string, line: number): Error =>
    diagnostics.error(
      `${entry.version} cannot go below this entry, ${cause}. Add it by hand, or leave it out with --limit.`,
      line,
    );
  const gap = gaps[at];
  const above = adjacentEntries(gaps, at - 1, -1);
  if (!gap) throw cannotPlace('which several %changelog sections share', above[0]?.line ?? 1);
  const empty = above.find(({ body }) => body.length === 0);
  if (empty) throw cannotPlace('which has no text, so rpm would read the new entry as its text', empty.line);
  const [earliest] = above.filter(({ epoch }) => epoch < entry.epoch + NOON).sort((a, b) => a.epoch - b.epoch);
  if (!earliest) return [entry, gap];
  if (!isFirstGap || above.length > 1)
    throw cannotPlace('whose date is earlier, and it cannot go above it either', earliest.line);
  const epoch = calendarDay({ epoch: earliest.epoch - NOON, offsetMinutes: 0 });
  diagnostics.warn(
    `${entry.version} is dated after this entry, so it gets an earlier date to stay below it.`,
    earliest.line,
  );
  return [{ ...entry, epoch, date: rpmDate(epoch) }, gap];
}

/** Places each missing older release in the first gap that keeps the dates in order. */
function olderAdditions(update: SpecUpdate, { entries, gaps }: SpecChangelog, onTop: boolean): Addition[] {
  const present = new Set(entries.map(({ version }) => upstreamReleaseKey(version)));
  const first = onTop ? gaps.findIndex((gap) => gap.entries.length > 0) + 1 : 0;
  let at = first;
  return applyLimit(update.context.entries, update.options)
    .slice(1)
    .filter(({ upstreamVersion }) => !present.has(upstreamReleaseKey(upstreamVersion)))
    .map((entry) => {
      const noon = entry.epoch + NOON;
      const staysAbove = ({ epoch, version }: SpecEntry): boolean =>
        epoch > noon || (epoch === noon && compareRpmVersions(version, entry.version) >= 0);
      while (adjacentEntries(gaps, at, 1).some(staysAbove)) at++;
      return placeInGap(update, entry, gaps, at, at === first);
    });
}

function changelogEdits(update: SpecUpdate, section: SpecChangelog): Edit[] {
  const { source, context, options } = update;
  const onTop = isOnTop(update, section);
  const edits = onTop ? redatingEdits(update, section) : [];
  const additions = olderAdditions(update, section, onTop);
  if (!onTop) additions.unshift([notBefore(update, section.topEntries), section.gaps[0]]);
  const { misdated } = section;
  const isNextToTop = onTop && edits.length === 0 && misdated === section.entries[section.topEntries.length];
  if (misdated && (isNextToTop || additions.some(([, { line }]) => line > misdated.line)))
    throw update.diagnostics.error(
      'this entry is dated after the one above it, so rpm drops it and all entries below it. Correct its date.',
      misdated.line,
    );
  reportHeldWarnings(
    additions.map(([entry]) => entry),
    options,
  );
  return edits.concat(
    additions.map(([entry, { line, isAbove }], index) => {
      const lines = trimmedLines(
        formatRpm({ ...context, entries: [entry] }, options.template).replace(/^%changelog\s*\n/, ''),
      );
      if (isAbove) return insertAbove(source, line, [...lines, '']);
      return insertBelow(source, line, line === section.line && index === 0 ? lines : ['', ...lines]);
    }),
  );
}

/** Sets the Version tag to that of a snapshot. Otherwise rpm would build the snapshot as the release. */
function snapshotVersionEdits({ source, packaged, options }: SpecUpdate, { tags }: Preamble): Edit[] {
  if (!options.snapshot || !tags.version) return [];
  return tags.version.lines.map(({ line, text }) =>
    replaceLines(source, line, line, [`${TAG.exec(text)?.[1]}${packaged.upstreamVersion}`]),
  );
}

/** Gives the snapshot's version to bloom's placeholder, also in `entry`, which later steps read. */
function replacePlaceholder(source: Source, entry: SpecEntry, snapshot: RpmEntry): Edit {
  const header = rowAt(source, entry.line);
  const start = lineStart(source, entry.line) + header.lastIndexOf(entry.version);
  const edit = { start, end: start + entry.version.length, text: snapshot.version };
  entry.version = snapshot.version;
  return edit;
}

/** The top entry, if it is bloom's placeholder for the version that the snapshot leads up to. */
function findPlaceholderToReplace(source: Source, [top]: SpecEntry[], packaged: RpmEntry): SpecEntry | undefined {
  if (!top || !isBloomPlaceholder(specEntryText(top)) || !rowAt(source, top.line).includes(top.version))
    return undefined;
  return isSnapshotBefore(packaged.upstreamVersion, splitVersion(top.version).upstream) ? top : undefined;
}

/** Adds a whole %changelog at the end of a spec that has none. */
function newSectionEdit({ source, context, options }: SpecUpdate, existing: string): Edit {
  const entries = applyLimit(context.entries, options);
  reportHeldWarnings(entries, options);
  const text = formatRpm({ ...context, entries }, options.template);
  const lastLine = source.rows.findLastIndex((row) => row.trim() !== '') + 1;
  if (lastLine === 0) return { start: 0, end: existing.length, text };
  return insertBelow(source, lastLine, ['', ...trimmedLines(text)]);
}

/** The edits that `updateSpec` makes. The caller must already have checked that the changelog can be converted. */
export function specEdits(
  existing: string,
  changelog: Changelog | null,
  options: PackagingOptions & UpdateOptions,
): Edit[] {
  const diagnostics = makeDiagnostics(options.file ?? 'spec', options);
  requireReadableText(existing, diagnostics);
  const source = splitSource(existing);
  const outline = parseSpecOutline(source.rows, diagnostics);
  const preamble = parsePreamble(outline);
  const lines = flattenLines(outline);
  if (lines.length > 0 && !preamble.tags.name && lines.every(({ type }) => type === 'text'))
    throw diagnostics.error('this is not a spec: it has no Name and no section. Check the path.', 1);
  const sections = parseSpecChangelogs(outline, preamble, diagnostics);
  // Sections in different branches can share entries, so each entry is taken once.
  const stored = [...new Map(sections.flatMap(({ entries }) => entries).map((entry) => [entry.line, entry])).values()];
  const holding = { ...options, heldWarnings: new Map() };
  const context = specUpdateContext(preamble, stored, changelog, holding, diagnostics);
  const wanted = context.entries as [RpmEntry, ...RpmEntry[]];
  const replaced = findPlaceholderToReplace(source, stored, wanted[0]);
  const edits = replaced ? [replacePlaceholder(source, replaced, wanted[0])] : [];
  const completed = completeSpecTexts(source, sections, stored, wanted, diagnostics);
  const packaged = { ...wanted[0], changes: completed.packagedText };
  const update = { source, context, packaged, replaced, options: holding, diagnostics };

  edits.push(...snapshotVersionEdits(update, preamble));
  if (sections.length === 0) return [...edits, newSectionEdit(update, existing)];
  return edits.concat(completed.edits, ...sections.map((section) => changelogEdits(update, section)));
}

/**
 * Returns the text of a spec with the missing entries added to its %changelog, using its Epoch, Version and Release.
 * Throws unless rpm would see the version being packaged on top, whichever branch of a conditional it takes.
 */
export function updateSpec(
  existing: string,
  changelog: Changelog | null,
  options: PackagingOptions & UpdateOptions,
): string {
  requireConvertible(changelog, 'packaging', options);
  return applyEdits(existing, specEdits(existing, changelog, options));
}
