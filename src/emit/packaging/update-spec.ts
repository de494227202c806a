import { calendarDay, DAY, readTimestamp } from '../../changelog/timestamp';
import { compareVersions } from '../../changelog/version';
import { insertAbove, insertBelow, isBlank } from '../../rst/edits';
import { readSource, type Source } from '../../rst/source';
import { applyEdits, type Edit } from '../../text/edit';
import { InputError } from '../../text/errors';
import { rpmDate, rpmText, type RpmContext } from './rpm';
import { lacking, trimmedLines, numbersOf, type UpdateOptions } from './update';

interface SpecEntry {
  line: number;
  version: string;
  /** The latest time that rpm may take it for. */
  epoch: number;
}

/** rpm stores a date with no time as noon. */
const NOON = DAY / 2;
const SPEC_SECTION =
  /^%(?:package|description|prep|generate_buildrequires|conf|build|install|check|clean|files|(?:pre|post)(?:un|trans)?|\w*trigger\w*|verifyscript|patchlist|sourcelist|end)(?:\s|$)/;
const SPEC_HEADER = /^\*\s+\w{3}\s+(\w{3})\s+(\d\d?)\s+(?:(\d\d:\d\d:\d\d)\s+(\S+)\s+)?(\d{4})\s/;

function specEntries({ rows }: Source, first: number, last: number): SpecEntry[] {
  const entries: SpecEntry[] = [];
  for (let line = first; line <= last; line++) {
    const row = rows[line - 1] ?? '';
    if (!row.startsWith('*')) continue;
    const [header = '', month, day, time = '12:00:00', zone = 'UTC', year] = SPEC_HEADER.exec(row) ?? [];
    const { timestamp } = readTimestamp(`${day} ${month} ${year} ${time}`);
    if (!timestamp)
      throw new InputError(
        'rpm cannot read the date of this entry, and drops all from here on. Write it as "* Tue Jan 02 2024".',
        { line },
      );
    // Fedora allows the version at the end of the header, or alone in the first line of the text.
    const words = [
      row.slice(header.length).trim().split(/[\s>]/).at(-1),
      /^- (\S+)$/.exec(rows[line]?.trim() ?? '')?.[1],
    ];
    const version = words.find((word) => /^(?:\d+:)?\d+\.\d/.test(word ?? '')) ?? '';
    entries.push({ line, version, epoch: timestamp.epoch + (/^(?:UTC|GMT)$/.test(zone) ? 0 : NOON) });
  }
  return entries;
}

/** Adds the entries that a spec's %changelog lacks, each in its place by date. Its other bytes stay. */
export function updateSpec(existing: string, context: RpmContext, { template, onWarning }: UpdateOptions): string {
  const source = readSource(existing);
  const { rows } = source;
  const automatic = rows.findIndex((row) => /^%\{?\??autochangelog/.test(row)) + 1;
  if (automatic > 0) {
    throw new InputError(
      'this spec gets its entries from %autochangelog. Remove that line, or write a file for it with --output.',
      { line: automatic },
    );
  }
  const heading = rows.findIndex((row) => /^%changelog\s*$/i.test(row)) + 1;
  const following = rows.findIndex((row, index) => heading > 0 && index >= heading && SPEC_SECTION.test(row));
  let last = following < 0 ? rows.length : following;
  while (last > Math.max(heading, 1) && isBlank(source, last)) last--;
  if (heading === 0)
    return applyEdits(existing, [insertBelow(source, last, ['', ...trimmedLines(rpmText(context, template))])]);

  const stored = specEntries(source, heading + 1, last);
  let at = 0;
  const edits = lacking(
    context.entries,
    stored.map(({ version }) => version),
  ).map((given): Edit => {
    let entry = given;
    const staysAbove = ({ epoch, version }: SpecEntry): boolean =>
      epoch > given.epoch + NOON ||
      (epoch === given.epoch + NOON && compareVersions(numbersOf(version), given.upstreamVersion) >= 0);
    if (given !== context.entries[0]) {
      while (stored[at] && staysAbove(stored[at] as SpecEntry)) at++;
    } else if (stored[0] && stored[0].epoch > given.epoch + NOON) {
      const epoch = calendarDay({ epoch: stored[0].epoch + NOON - 1, offsetMinutes: 0 });
      entry = { ...given, epoch, date: rpmDate(epoch) };
      onWarning?.({
        message: `this entry is dated after ${given.version}, so that one is moved to ${entry.date} to stay on top.`,
        line: stored[0].line,
      });
    }
    const lines = trimmedLines(rpmText({ ...context, entries: [entry] }, template).replace(/^%changelog\s*\n/, ''));
    const below = stored[at];
    if (below) return insertAbove(source, below.line, [...lines, '']);
    return insertBelow(source, last, last === heading && given === context.entries[0] ? lines : ['', ...lines]);
  });
  return applyEdits(existing, edits);
}
