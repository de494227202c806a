/** Adds to the %changelog of an existing spec. */
import type { Changelog } from '../../changelog/model';
import { calendarDay } from '../../changelog/timestamp';
import { requireConvertible } from '../../check/caveats';
import { insertAbove, insertBelow, replaceLines } from '../../rst/edits';
import { lineStart, readSource, type Source } from '../../rst/source';
import { applyEdits, type Edit } from '../../text/edit';
import type { PackagingOptions, UpdateOptions } from './options';
import { rpmDate, rpmText, type RpmContext, type RpmEntry } from './rpm';
import { entriesFrom, NOON, specChangelogs, type Gap, type SpecChangelog, type SpecEntry } from './spec-changelog';
import { linesIn, specOutline } from './spec-outline';
import { readPreamble, TAG } from './spec-preamble';
import { isPlaceholder, releaseKeyOf, remarksOn, trimmedLines, type Remarks } from './update-common';
import { contextFor } from './update-spec-context';
import { compareRpmVersions, splitVersion } from './version-order';

/** One update: the spec as it is, and the entries that it should have. */
interface SpecUpdate {
  source: Source;
  context: RpmContext;
  packaged: RpmEntry;
  options: PackagingOptions;
  remarks: Remarks;
}

/** Packagers often leave the epoch or the release out of an entry, or add the `.el9` of their system. */
function isEntryOf({ version }: SpecEntry, packaged: RpmEntry): boolean {
  const [stored, own] = [splitVersion(version), splitVersion(packaged.version)];
  const releases = [stored.revision || own.revision, stored.revision.replace(/\.[a-z]+\d[\d_]*$/, '')];
  const spelled = (release: string): string => `${stored.epoch || own.epoch}${stored.upstream}-${release}`;
  return version !== '' && releases.some((release) => compareRpmVersions(spelled(release), packaged.version) === 0);
}

/** Whether the version being packaged is on top already. It must be higher than what follows it. */
function isOnTop({ packaged, remarks }: SpecUpdate, { entries, leading, alwaysLeads }: SpecChangelog): boolean {
  const own = leading.filter((entry) => isEntryOf(entry, packaged));
  if (own[0] && (!alwaysLeads || own.length < leading.length)) {
    throw remarks.refusal(
      `rpm sees this entry for ${packaged.version} on top only under a condition. Move it above the %if.`,
      own[0].line,
    );
  }
  const onTop = own.length > 0;
  const next = entries.find((entry) => entry.version && !own.includes(entry));
  for (const below of [...(onTop ? [] : leading), ...(next ? [next] : [])]) {
    // Several entries for one version are common, where the release was not raised for each.
    if (onTop && isEntryOf(below, packaged)) continue;
    if (below.version && compareRpmVersions(packaged.version, below.version) <= 0) {
      throw remarks.refusal(
        `${packaged.version} belongs on top, but rpm does not order it above ${below.version}. Raise Epoch, Version or Release, or correct this entry.`,
        below.line,
      );
    }
  }
  return onTop;
}

/** The entry being packaged, dated no earlier than any of `others`. rpm keeps days only, and allows the same one twice. */
function notBefore({ packaged, options, remarks }: SpecUpdate, others: SpecEntry[]): RpmEntry {
  const [latest] = [...others].sort((a, b) => b.epoch - a.epoch);
  if (!latest || latest.epoch <= packaged.epoch + NOON) return packaged;
  const epoch = calendarDay({ epoch: latest.epoch + NOON - 1, offsetMinutes: 0 });
  const [date, fault] = [rpmDate(epoch), `this entry is dated after ${packaged.version}`];
  if (options.date !== undefined) throw remarks.refusal(`${fault}. Give a --date from ${date} on.`, latest.line);
  remarks.warn(`${fault}, so that one is moved to ${date} to stay on top.`, latest.line);
  return { ...packaged, epoch, date };
}

/** Gives each placeholder the text of its release. Its header stays, as the record of who built it and when. */
function placeholderEdits({ source, context, packaged }: SpecUpdate, stored: SpecEntry[]): Edit[] {
  const texts = new Map(context.entries.map((entry) => [releaseKeyOf(entry.upstreamVersion), entry.changes]));
  texts.delete(undefined);
  return stored.flatMap((entry) => {
    const changes = isEntryOf(entry, packaged) ? packaged.changes : texts.get(releaseKeyOf(entry.version));
    const [only, ...more] = entry.body;
    if (!changes || isPlaceholder(changes) || !only || more.length > 0 || !isPlaceholder(only.text)) return [];
    return replaceLines(source, only.line, only.line, changes.split('\n'));
  });
}

/** Gives the `date` option to a placeholder on top, which bloom dates by the clock. */
function redatingEdits(update: SpecUpdate, { entries, leading }: SpecChangelog): Edit[] {
  if (update.options.date === undefined) return [];
  const others = entries.filter((entry) => !leading.includes(entry));
  return leading
    .filter(({ body }) => isPlaceholder(body.map(({ text }) => text).join('\n')))
    .map((entry) => {
      const { date, epoch } = notBefore(update, others);
      // The older releases are placed by this date.
      entry.epoch = epoch + NOON;
      const start = lineStart(update.source, entry.line);
      return { start, end: start + entry.dateEnd, text: `* ${date}` };
    });
}

/** The older releases that the section lacks, each in the first gap that keeps the dates in order. */
function olderAdditions(
  { context, remarks }: SpecUpdate,
  { entries, gaps }: SpecChangelog,
  onTop: boolean,
): [RpmEntry, Gap][] {
  const present = new Set(entries.map(({ version }) => releaseKeyOf(version)));
  let at = onTop ? gaps.findIndex((gap) => gap.entries.length > 0) + 1 : 0;
  const first = at;
  return context.entries
    .slice(1)
    .filter(({ upstreamVersion }) => !present.has(releaseKeyOf(upstreamVersion)))
    .map((given) => {
      const noon = given.epoch + NOON;
      const staysAbove = ({ epoch, version }: SpecEntry): boolean =>
        epoch > noon || (epoch === noon && compareRpmVersions(version, given.version) >= 0);
      while (entriesFrom(gaps, at, 1).some(staysAbove)) at++;
      const [gap, above] = [gaps[at], entriesFrom(gaps, at - 1, -1)];
      const refuse = (cause: string, line: number): never => {
        throw remarks.refusal(
          `${given.version} cannot go below this entry, ${cause}. Add it by hand, or leave it out with --limit.`,
          line,
        );
      };
      if (!gap) return refuse('which several %changelog sections share', above[0]?.line ?? 1);
      const empty = above.find(({ body }) => body.length === 0);
      if (empty) refuse('which has no text and would swallow it', empty.line);
      const [earliest] = above.filter(({ epoch }) => epoch < noon).sort((a, b) => a.epoch - b.epoch);
      if (!earliest) return [given, gap];
      if (at !== first || above.length > 1) refuse('whose date is earlier, nor above it', earliest.line);
      const epoch = calendarDay({ epoch: earliest.epoch - NOON, offsetMinutes: 0 });
      remarks.warn(`${given.version} is dated after this entry, so it is moved back to stay below.`, earliest.line);
      return [{ ...given, epoch, date: rpmDate(epoch) }, gap];
    });
}

function changelogEdits(update: SpecUpdate, section: SpecChangelog): Edit[] {
  const { source, context, options } = update;
  const onTop = isOnTop(update, section);
  const edits = onTop ? redatingEdits(update, section) : [];
  const additions = olderAdditions(update, section, onTop);
  if (!onTop) additions.unshift([notBefore(update, section.leading), section.gaps[0]]);
  const { misdated } = section;
  const isNextToTop = onTop && edits.length === 0 && misdated === section.entries[section.leading.length];
  if (misdated && (isNextToTop || additions.some(([, { line }]) => line > misdated.line)))
    throw update.remarks.refusal(
      'this entry is dated after the one above it, so rpm drops all from here on. Correct its date.',
      misdated.line,
    );
  return edits.concat(
    additions.map(([entry, { line, isAbove }], index) => {
      const lines = trimmedLines(
        rpmText({ ...context, entries: [entry] }, options.template).replace(/^%changelog\s*\n/, ''),
      );
      if (isAbove) return insertAbove(source, line, [...lines, '']);
      return insertBelow(source, line, line === section.line && index === 0 ? lines : ['', ...lines]);
    }),
  );
}

/** What `updateSpec` changes. The caller has weighed the changelog's caveats. */
export function specEdits(
  existing: string,
  changelog: Changelog | null,
  options: PackagingOptions & UpdateOptions,
): Edit[] {
  const remarks = remarksOn(existing, { ...options, file: options.file ?? 'spec' });
  const source = readSource(existing);
  const outline = specOutline(source.rows, remarks);
  const preamble = readPreamble(outline);
  const lines = linesIn(outline);
  if (lines.length > 0 && !preamble.tags.name && lines.every(({ type }) => type === 'text'))
    throw remarks.refusal('this is not a spec: it has no Name and no section. Check the path.', 1);
  const sections = specChangelogs(outline, preamble, remarks);
  // Sections in different arms can share entries.
  const stored = [...new Map(sections.flatMap(({ entries }) => entries).map((entry) => [entry.line, entry])).values()];
  const context = contextFor(preamble, stored, changelog, options, remarks);
  const update = { source, context, packaged: context.entries[0] as RpmEntry, options, remarks };

  // rpm takes the version from the tag, so a snapshot would else be built as the release.
  const versionLines = (options.snapshot && preamble.tags.version?.lines) || [];
  const edits = versionLines.map(({ line, text }) =>
    replaceLines(source, line, line, [`${TAG.exec(text)?.[1]}${update.packaged.upstreamVersion}`]),
  );
  if (sections.length > 0)
    return edits.concat(
      placeholderEdits(update, stored),
      ...sections.map((section) => changelogEdits(update, section)),
    );
  const [text, last] = [rpmText(context, options.template), source.rows.findLastIndex((row) => row.trim() !== '') + 1];
  if (last === 0) return [{ start: 0, end: existing.length, text }];
  return [...edits, insertBelow(source, last, ['', ...trimmedLines(text)])];
}

/**
 * The text of a spec with the entries that its %changelog lacks, under its Epoch, Version and Release. It throws unless
 * rpm would see the version being packaged on top, whichever arm of a conditional it takes.
 */
export function updateSpec(
  existing: string,
  changelog: Changelog | null,
  options: PackagingOptions & UpdateOptions,
): string {
  requireConvertible(changelog, 'packaging', options);
  return applyEdits(existing, specEdits(existing, changelog, options));
}
