/** Adding to and stamping the pending section, for programs that have the text. */
import { readLayout } from '../changelog/layout';
import { text as plain } from '../changelog/spans';
import { headingForm, readTimestamp } from '../changelog/timestamp';
import { isVersion } from '../changelog/version';
import { InputError, RunError } from '../text/errors';
import { quote } from '../text/strings';
import { entryFromText } from './entry';
import { addToPending } from './pending';
import { stamped } from './stamping';

function withMarkOf(text: string | null, edited: string): string {
  return text?.startsWith('\ufeff') ? `\ufeff${edited}` : edited;
}

/** Adds a bullet of plain text to the pending section. For a package with no changelog yet, give `null` and `name`. */
export function addEntry(changelog: string | null, entry: string, { name }: { name?: string } = {}): string {
  if (!changelog?.trim() && !name)
    throw new RunError('a new changelog needs the name of its package. Give the option "name".');
  const bullet = entryFromText(entry, (line) => [plain(line)]);
  return withMarkOf(changelog, addToPending(changelog ?? undefined, name ?? '', { bullets: [bullet] }));
}

/** Gives the pending section a version and a date. A changelog that has that version, and nothing pending, stays as it is. */
export function stampChangelog(changelog: string, { version, date }: { version: string; date: string }): string {
  if (!isVersion(version))
    throw new RunError(`${quote(String(version))} is no version. Use three numbers, such as 1.2.0.`);
  const { timestamp } = readTimestamp(String(date));
  if (!timestamp) throw new RunError(`${quote(String(date))} is no valid date. Use YYYY-MM-DD.`);
  const layout = readLayout(changelog);
  const announced = layout.pending.find(({ heading }) => (heading.version ?? version) !== version);
  if (announced)
    throw new InputError(`this heading says ${announced.heading.version}, not ${version}. Make them agree.`, {
      line: announced.title.textLine,
    });
  const text = stamped(layout, version, headingForm(timestamp));
  if (text === undefined) throw new InputError('there is no pending section to stamp. Add an entry first.');
  return withMarkOf(changelog, text);
}
