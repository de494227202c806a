import builtIn from '../../../templates/rpm.hbs';
import type { Changelog, Content, Person } from '../../changelog/model';
import { calendarDay, formatMoment } from '../../changelog/timestamp';
import { requireConvertible } from '../../check/caveats';
import { memoize } from '../../text/collections';
import { collectEntries, entryLines } from './entries';
import { warnAboutEntry } from './entry-warnings';
import { chooseIncrement, applyLimit, choosePackageName, systemPackageName } from './option-values';
import type { PackagingOptions } from './options';
import type { PlainStyle } from '../plain';
import { applyTemplate } from '../template';

export interface RpmEntry {
  /** With its release: `1.2.3-1`. */
  version: string;
  upstreamVersion: string;
  date: string;
  /** The start of its day in UTC. */
  epoch: number;
  signer: Person;
  /** Wrapped, and safe for a spec file. */
  changes: string;
  body: Content[];
}

export interface RpmContext {
  name: string;
  source: string;
  entries: RpmEntry[];
}

/** rpm deletes a line that starts with `#`, and obeys one that starts with `%if`, however it is indented or escaped. */
const STYLE: PlainStyle = { bullet: '-', width: 80, unsafe: /^[#%]/, bulletAll: true };

/**
 * Doubles each `%`, so that no macro runs. When rpm looks for unclosed macros it skips the character after a
 * backslash, which would split `\%%{` into `\%` and `%{`, so a space is put there.
 */
function escapeMacros(text: string): string {
  return text.includes('%') ? text.replace(/\\(?=%+[{([])/g, '\\ ').replaceAll('%', '%%') : text;
}

export const rpmDate = memoize((epoch: number): string => formatMoment({ epoch, offsetMinutes: 0 }, 'ddd MMM DD YYYY'));

export function rpmContext(changelog: Changelog | null, options: PackagingOptions): RpmContext {
  const release = chooseIncrement(options);
  const name = choosePackageName(changelog, options);
  const [top, ...older] = collectEntries(changelog, options, [1990, 2105]).map((entry) => ({
    ...entry,
    day: calendarDay(entry.moment),
  }));
  // rpm drops all entries from the first one that is newer than the entry above it, so they are sorted by day.
  older.sort((a, b) => b.day - a.day);
  const [second] = older;
  if (top && second && second.day > top.day) {
    top.day = second.day;
    const message = `${top.version} is dated before ${second.version}, so its RPM entry gets the date ${rpmDate(top.day)} to stay on top. Check both dates.`;
    warnAboutEntry(top.version, { message, line: top.line }, options);
  }
  return {
    name,
    source: systemPackageName(name, options),
    entries: applyLimit(top ? [top, ...older] : [], options).map((entry) => ({
      version: `${entry.version}-${release}`,
      upstreamVersion: entry.version,
      date: rpmDate(entry.day),
      epoch: entry.day,
      signer: { name: escapeMacros(entry.signer.name), email: escapeMacros(entry.signer.email) },
      // A backslash at the very end of a spec is an unfinished line continuation, and rpm fails on it.
      changes: escapeMacros(entryLines(entry, STYLE).join('\n')).replace(/\\$/, '\\ '),
      body: entry.body,
    })),
  };
}

export function formatRpm(context: RpmContext, template?: string): string {
  return applyTemplate(template ?? builtIn, context);
}

/** An RPM section that starts with the `%changelog` line. `changelog` is `null` for a package that has none. */
export function renderRpm(changelog: Changelog | null, options: PackagingOptions): string {
  requireConvertible(changelog, 'packaging', options);
  return formatRpm(rpmContext(changelog, options), options.template);
}
