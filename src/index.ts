/** The public API. It takes and returns text and data, opens no file, and runs no program. */
import { parseLayout } from './changelog/layout';
import type { Finding, RuleSettings } from './check/finding';
import { fixText } from './check/fix';
import { checkLayout, toPublicFinding } from './check/run';
import { parseRuleSettings } from './check/settings';
import { CHANGELOG_NAME } from './manifest/file-names';
import type { Manifest } from './manifest/model';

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
export {
  renderNotes,
  type NamedChangelog,
  type NotesFormat,
  type NotesOptions,
  type NotesWarning,
} from './emit/notes/notes';
export { renderDebian } from './emit/packaging/debian';
export type { DebianOptions, PackagingOptions, SnapshotCommit, UpdateOptions } from './emit/packaging/options';
export { renderRpm } from './emit/packaging/rpm';
export { updateDebian } from './emit/packaging/update-debian';
export { updateSpec } from './emit/packaging/update-spec';
export { importChangelog, type ImportChangelogOptions, type ImportFormat } from './import/import';
export type { Manifest } from './manifest/model';
export { parseManifest } from './manifest/parse';
export { addEntry } from './draft/entry';
export { stampChangelog } from './release/stamp';
export { InputError, RunError, type Message, type Warning } from './text/errors';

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
  return checkLayout(
    file,
    parseLayout(text),
    { manifest, now: Date.now() / 1000 },
    { settings: parseRuleSettings(rules) },
  ).map(toPublicFinding);
}

/** The text after `check --fix`: each problem that has one safe fix is fixed. */
export function fixChangelog(text: string, { rules = {}, manifest }: Omit<CheckOptions, 'file'> = {}): string {
  return fixText(text, parseRuleSettings(rules), { manifest });
}
