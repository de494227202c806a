/** The public API. It takes and returns text and data, opens no file, and runs no program. */
import { parseLayout } from './changelog/layout';
import type { Finding, RuleSettings } from './check/finding';
import { fixText } from './check/fix';
import { checkWithFixable } from './check/fixable';
import { toPublicFinding } from './check/run';
import { parseRuleSettings } from './check/settings';
import { renderNotes as notesText } from './emit/notes/notes';
import { renderDebian as debianText } from './emit/packaging/debian';
import { renderRpm as rpmText } from './emit/packaging/rpm';
import { updateDebian as updatedDebianText } from './emit/packaging/update-debian';
import { updateSpec as updatedSpecText } from './emit/packaging/update-spec';
import { importChangelog as importedText } from './import/import';
import { CHANGELOG_NAME } from './manifest/file-names';
import type { Manifest } from './manifest/model';
import { replaceFlags, withRewordedErrors } from './text/flags';

export type {
  Caveat,
  Changelog,
  ChangelogSection,
  Content,
  ListItem,
  Pending,
  Person,
  Release,
  Span,
  Timestamp,
} from './changelog/model';
export { parseChangelog } from './check/caveats';
export type { Finding, RuleSettings, Severity } from './check/finding';
export { listRules, type RuleInfo } from './check/manual';
export type { NamedChangelog, NotesFormat, NotesOptions, NotesWarning } from './emit/notes/notes';
export type { DebianOptions, PackagingOptions, SnapshotCommit, UpdateOptions } from './emit/packaging/options';
export type { ImportChangelogOptions, ImportFormat } from './import/import';
export type { Manifest } from './manifest/model';
export { parseManifest } from './manifest/parse';
export { addEntry } from './draft/entry';
export { stampChangelog } from './release/stamp';
export { InputError, RunError, type Message, type Warning } from './text/errors';

/** The options of the converters that an error can name by their flags. */
const OPTIONS_WITH_FLAGS = ['name', 'maintainer', 'increment', 'native', 'date', 'limit', 'release', 'from', 'to'];

function nameOptions(message: string): string {
  // Here the maintainer is an object, where the flag takes a text.
  return replaceFlags(message, OPTIONS_WITH_FLAGS).replace(/`maintainer: "[^"]*"`/, '`maintainer: { name, email }`');
}

export const renderNotes: typeof notesText = withRewordedErrors(notesText, nameOptions);
export const renderDebian: typeof debianText = withRewordedErrors(debianText, nameOptions);
export const renderRpm: typeof rpmText = withRewordedErrors(rpmText, nameOptions);
export const updateDebian: typeof updatedDebianText = withRewordedErrors(updatedDebianText, nameOptions);
export const updateSpec: typeof updatedSpecText = withRewordedErrors(updatedSpecText, nameOptions);
export const importChangelog: typeof importedText = withRewordedErrors(importedText, nameOptions);

export interface CheckOptions {
  /** The name that findings carry. Default: `CHANGELOG.rst`. */
  file?: string;
  /** Also checks the changelog against this manifest. */
  manifest?: Manifest;
  rules?: RuleSettings;
}

/** The findings in the text of a CHANGELOG.rst, in the order of the file. */
export function checkChangelog(
  text: string,
  { file = CHANGELOG_NAME, manifest, rules = {} }: CheckOptions = {},
): Finding[] {
  const facts = { manifest, now: Date.now() / 1000 };
  return checkWithFixable(file, parseLayout(text), facts, parseRuleSettings(rules)).map(toPublicFinding);
}

/** The text after `check --fix`: each problem that has one safe fix is fixed. */
export function fixChangelog(text: string, { rules = {}, manifest }: Omit<CheckOptions, 'file'> = {}): string {
  return fixText(text, parseRuleSettings(rules), { manifest });
}
