/** Adds to an existing debian/changelog. */
import type { Changelog } from '../../changelog/model';
import { DAY, mailDate } from '../../changelog/timestamp';
import { requireConvertible } from '../../check/caveats';
import { insertAbove, insertBelow, replaceLines } from '../../rst/edits';
import { lineEnd, lineStart, readSource, rowAt, type Source } from '../../rst/source';
import { applyEdits, type Edit } from '../../text/edit';
import { debianContext, debianText, type DebianContext, type DebianEntry } from './debian';
import { DEBIAN_HEADER, storedEntries, type StoredEntry } from './debian-file';
import { NO_CHANGES } from './entries';
import type { DebianOptions, UpdateOptions } from './options';
import { isPlaceholder, releaseKeyOf, remarksOn, trimmedLines, type Remarks } from './update-common';
import { bloomSuffixOf, contextAfter } from './update-debian-context';
import { compareDebianVersions, splitVersion } from './version-order';

/** One update: the file as it is, and the entries that it should have. */
interface DebianUpdate {
  source: Source;
  stored: StoredEntry[];
  top: StoredEntry;
  context: DebianContext;
  packaged: DebianEntry;
  options: DebianOptions;
  remarks: Remarks;
}

/** A new entry, and the index of the stored one that it goes above. */
interface Addition {
  entry: DebianEntry;
  at: number;
}

/** The entries that dpkg is sure to read. It may ignore all from the first unindented line that is no header. */
function readableEntries(source: Source, remarks: Remarks): [StoredEntry, ...StoredEntry[]] {
  const all = storedEntries(source);
  if (all.length === 0) {
    throw remarks.refusal(
      'this is not a debian/changelog: no line has the form "name (version) distribution; urgency=…". Check the path.',
      1,
    );
  }
  const isForeign = (row: string): boolean => /^(?!# |\/\*.*\*\/|\$\w+:.*\$)\S/.test(row) && !DEBIAN_HEADER.test(row);
  const end = source.rows.findIndex(isForeign) + 1 || Infinity;
  const [top, ...rest] = all.filter(({ endLine }) => endLine < end);
  if (!top)
    throw remarks.refusal('dpkg cannot read this line. Indent it by two spaces inside an entry, or remove it.', end);
  if (!/^\d/.test(splitVersion(top.version).upstream))
    throw remarks.refusal(`${top.version} is no version to dpkg. Make it start with a digit.`, top.line);
  if (!top.timestamp) {
    throw remarks.refusal(
      'the top entry has no date that dpkg can read. End it with " -- Name <name@example.org>  Tue, 02 Jan 2024 10:00:00 +0000".',
      top.endLine,
    );
  }
  return [top, ...rest];
}

function releaseOf(entry: StoredEntry): string | undefined {
  return releaseKeyOf(entry.version, bloomSuffixOf(entry));
}

function textOf({ rows }: Source, { line, endLine }: StoredEntry): string {
  return rows.slice(line, endLine - 1).join('\n');
}

function dated(entry: DebianEntry, epoch: number): DebianEntry {
  return epoch === entry.epoch ? entry : { ...entry, epoch, date: mailDate({ ...entry, epoch }) };
}

/** Whether the top entry is that of the version being packaged. If not, a new one must be able to go above it. */
function isOnTop({ top, stored, packaged, context, options, remarks }: DebianUpdate): boolean {
  const order = compareDebianVersions(packaged.version, top.version);
  if (order === 0) return true;
  // With no word on the revision, any upload of the release will do.
  const { upstream, revision } = splitVersion(packaged.version);
  const isPlain = upstream === packaged.upstreamVersion && /^1?$/.test(revision) && !bloomSuffixOf(top);
  const isOpen = isPlain && options.increment === undefined && !revision === !splitVersion(top.version).revision;
  if (isOpen && !options.snapshot && releaseOf(top) === releaseKeyOf(upstream)) return true;
  if (order < 0) {
    throw remarks.refusal(
      `${packaged.version} would go on top, but dpkg orders it below ${top.version}. Raise the version or --increment, or remove this entry.`,
      top.line,
    );
  }
  const bare = (version: string): string => version.slice(splitVersion(version).epoch.length);
  const twin = stored.find(
    ({ source, version }) => source === context.source && bare(version) === bare(packaged.version),
  );
  if (twin)
    throw remarks.refusal(`${twin.version} was used before, and must not come again. Raise --increment.`, twin.line);
  return false;
}

/** The older releases that the file lacks, each above the first entry that it is higher than. */
function olderAdditions({ stored, context }: DebianUpdate, first: number): Addition[] {
  const present = new Set(stored.map(releaseOf));
  let at = first;
  const epochAt = (index: number): string => splitVersion(stored[index]?.version ?? '').epoch;
  return context.entries
    .slice(1)
    .filter(({ upstreamVersion }) => !present.has(releaseKeyOf(upstreamVersion)))
    .map((given) => {
      for (; at < stored.length; at++) {
        // Where the epoch changes, the release can be on either side of the change.
        const version = [epochAt(at), epochAt(at - 1)]
          .map((epoch) => epoch + given.version)
          .find((each) => compareDebianVersions(each, stored[at]?.version ?? '') > 0);
        const above = stored[at - 1];
        if (!version || (above && compareDebianVersions(version, above.version) > 0)) continue;
        const after = stored[at]?.timestamp?.epoch ?? 0;
        const isCrowded = given.epoch <= after && after - given.epoch < DAY;
        return { entry: dated({ ...given, version }, isCrowded ? after + 1 : given.epoch), at };
      }
      return { entry: given, at };
    });
}

/** The entry being packaged, dated after the one below it. */
function laterThan(
  entry: DebianEntry,
  below: number | undefined,
  line: number,
  options: DebianOptions,
  remarks: Remarks,
): DebianEntry {
  if (below === undefined || entry.epoch > below) return entry;
  const moved = dated(entry, below + 1);
  if (below - entry.epoch < DAY) return moved;
  const fault = `${entry.version} is dated before the entry below it`;
  if (options.date !== undefined) throw remarks.refusal(`${fault}. Give a --date from ${moved.date} on.`, line);
  remarks.warn(`${fault}, so it is moved to ${moved.date} to stay on top.`, line);
  return moved;
}

/** Gives each placeholder the text of its release. For an empty section bloom writes no text, which dpkg warns of. */
function placeholderEdits({ source, stored, context, packaged, top }: DebianUpdate, onTop: boolean): Edit[] {
  const texts = new Map(context.entries.map((entry) => [releaseKeyOf(entry.upstreamVersion), entry.changes]));
  texts.delete(undefined);
  return stored.flatMap((entry) => {
    const isPackaged = onTop && entry === top;
    const [text, changes] = [textOf(source, entry), isPackaged ? packaged.changes : texts.get(releaseOf(entry))];
    if (changes === undefined || !entry.signer) return [];
    const isWanting =
      text.trim() === ''
        ? bloomSuffixOf(entry) && (isPackaged || changes.trim() !== `* ${NO_CHANGES}`)
        : isPlaceholder(text) && !isPlaceholder(changes);
    if (!isWanting) return [];
    const lines = ['', ...changes.split('\n'), '', ''];
    return {
      start: lineStart(source, entry.line + 1),
      end: lineStart(source, entry.endLine),
      text: lines.join(source.eol),
    };
  });
}

/** Brings a top entry that is there already in line with the options and the entry below. One by a person is refused. */
function topEdits(
  { source, top, packaged, context, options, remarks }: DebianUpdate,
  below: StoredEntry | undefined,
): Edit[] {
  const text = textOf(source, top);
  // Of the tools that write this file, only bloom gives its dates the zone -0000.
  const isGenerated =
    isPlaceholder(text) ||
    text.trim() === packaged.changes.trim() ||
    (!!bloomSuffixOf(top) && top.written.endsWith('-0000'));
  const refuse = (fault: string, line: number): never => {
    throw remarks.refusal(
      `${fault}, and an entry by a person is never changed. Correct it, or raise --increment to add one.`,
      line,
    );
  };
  if (below && compareDebianVersions(top.version, below.version) <= 0)
    throw remarks.refusal(
      `${top.version} is not higher than ${below.version} below it. Correct one of the two, or add a higher one with --increment.`,
      top.line,
    );

  const edits: Edit[] = [];
  const { distribution = top.distribution, urgency = top.urgency } = options;
  if (context.source !== top.source || distribution !== top.distribution || urgency !== top.urgency) {
    const header = `${context.source} (${top.version}) ${distribution}; urgency=${urgency || context.urgency}`;
    if (!isGenerated) refuse(`the options ask for "${header}"`, top.line);
    edits.push(replaceLines(source, top.line, top.line, [header]));
  }
  const { epoch = 0, offsetMinutes } = top.timestamp ?? {};
  const wanted =
    isGenerated && options.date !== undefined ? packaged : { ...packaged, epoch, offsetMinutes: offsetMinutes ?? 0 };
  const after = below?.timestamp?.epoch;
  if (!isGenerated && after !== undefined && epoch <= after)
    refuse('this entry is not later than the one below it', top.endLine);
  const moved = laterThan(wanted, after, top.endLine, options, remarks);
  if (moved.epoch !== epoch) {
    const start = lineStart(source, top.endLine) + rowAt(source, top.endLine).lastIndexOf(top.written);
    edits.push({ start, end: lineEnd(source, top.endLine), text: moved.date });
  }
  return edits;
}

function editsOf(update: DebianUpdate): Edit[] {
  const { source, stored, top, packaged, context, options, remarks } = update;
  const onTop = isOnTop(update);
  const additions = olderAdditions(update, onTop ? 1 : 0);
  const second = additions[0]?.at === (onTop ? 1 : 0) ? additions[0] : undefined;
  const edits = placeholderEdits(update, onTop);
  if (onTop) {
    edits.push(...topEdits(update, stored[1]));
    const latest = Math.min(top.timestamp?.epoch ?? 0, options.date === undefined ? Infinity : packaged.epoch) - 1;
    if (second && second.entry.epoch > latest) {
      if (second.entry.epoch - latest > DAY)
        remarks.warn(`${second.entry.version} is dated after this entry, so it is moved back to stay below.`, top.line);
      second.entry = dated(second.entry, latest);
    }
  } else {
    const below = Math.max(second?.entry.epoch ?? 0, top.timestamp?.epoch ?? 0);
    additions.unshift({ entry: laterThan(packaged, below, top.line, options, remarks), at: 0 });
  }
  return edits.concat(
    additions.map(({ entry, at }) => {
      const lines = trimmedLines(debianText({ ...context, entries: [entry] }, options.template));
      const below = stored[at];
      if (below) return insertAbove(source, below.line, [...lines, '']);
      const last = stored.at(-1) ?? top;
      if (!last.signer)
        throw remarks.refusal('this entry has no trailer, so none can follow it. Add one, or use --limit.', last.line);
      return insertBelow(source, last.endLine, ['', ...lines]);
    }),
  );
}

/** What `updateDebian` changes. The caller has weighed the changelog's caveats. */
export function debianEdits(
  existing: string,
  changelog: Changelog | null,
  options: DebianOptions & UpdateOptions,
): Edit[] {
  const remarks = remarksOn(existing, { ...options, file: options.file ?? 'debian/changelog' });
  if (existing.trim() === '') {
    const context = debianContext(changelog, options);
    const entries = context.entries.map((entry, index, [, second]) =>
      index === 0 ? laterThan(entry, second?.epoch, 1, options, remarks) : entry,
    );
    return [{ start: 0, end: existing.length, text: debianText({ ...context, entries }, options.template) }];
  }
  const source = readSource(existing);
  const stored = readableEntries(source, remarks);
  const [top] = stored;
  const context = contextAfter(top, changelog, options, remarks);
  const first = context.entries[0] as DebianEntry;
  const packaged = { ...first, version: splitVersion(top.version).epoch + first.version };
  return editsOf({ source, stored, top, context, packaged, options, remarks });
}

/**
 * The text of a debian/changelog with the entries that it lacks, in the form of those that it has. It throws unless the
 * version being packaged can be on top, higher and later than the entry below it.
 */
export function updateDebian(
  existing: string,
  changelog: Changelog | null,
  options: DebianOptions & UpdateOptions,
): string {
  requireConvertible(changelog, 'packaging', options);
  return applyEdits(existing, debianEdits(existing, changelog, options));
}
