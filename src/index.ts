/** The public API. It takes and returns text and data, opens no file, and runs no program. */
import { parseLayout } from './changelog/layout';
import { parseChangelog as parsedChangelog } from './check/caveats';
import type { Finding, RuleSettings } from './check/finding';
import { fixText } from './check/fix';
import { checkWithFixable } from './check/fixable';
import { toPublicFinding } from './check/run';
import { parseRuleSettings } from './check/settings';
import { IMPORT_OPTIONS, NOTES_OPTIONS, PACKAGING_OPTIONS, withCheckedArguments } from './checked-calls';
import { addEntry as textWithEntry } from './draft/entry';
import { renderNotes as notesText } from './emit/notes/notes';
import { renderDebian as debianText } from './emit/packaging/debian';
import { renderRpm as rpmText } from './emit/packaging/rpm';
import { updateDebian as updatedDebianText } from './emit/packaging/update-debian';
import { updateSpec as updatedSpecText } from './emit/packaging/update-spec';
import { importChangelog as importedText } from './import/import';
import { CHANGELOG_NAME } from './manifest/file-names';
import type { Manifest } from './manifest/model';
import { parseManifest as parsedManifest } from './manifest/parse';
import { stampChangelog as stampedText } from './release/stamp';
import type { OptionKinds } from './text/option-kinds';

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
export type { Finding, RuleSettings, Severity } from './check/finding';
export { listRules, type RuleInfo } from './check/manual';
export type { NamedChangelog, NotesFormat, NotesOptions, NotesWarning } from './emit/notes/notes';
export type { DebianOptions, PackagingOptions, SnapshotCommit, UpdateOptions } from './emit/packaging/options';
export type { ImportChangelogOptions, ImportFormat } from './import/import';
export type { Manifest } from './manifest/model';
export { InputError, RunError, type Message, type Warning } from './text/errors';

export interface CheckOptions {
  /** The name that findings carry. Default: `CHANGELOG.rst`. */
  file?: string;
  /** Also checks the changelog against this manifest. */
  manifest?: Manifest;
  rules?: RuleSettings;
}

const CHECK_OPTIONS: OptionKinds<CheckOptions> = { file: 'string', manifest: 'manifest', rules: 'object' };

function findingsInText(text: string, { file = CHANGELOG_NAME, manifest, rules = {} }: CheckOptions = {}): Finding[] {
  const facts = { manifest, now: Date.now() / 1000 };
  return checkWithFixable(file, parseLayout(text), facts, parseRuleSettings(rules)).map(toPublicFinding);
}

function fixedText(text: string, { rules = {}, manifest }: Omit<CheckOptions, 'file'> = {}): string {
  return fixText(text, parseRuleSettings(rules), { manifest });
}

const TEXT = { text: 'string' } as const;
const RENDER = { changelog: 'changelogOrNull' } as const;
const UPDATE = { existing: 'string', changelog: 'changelogOrNull' } as const;

/** Reads the text of a CHANGELOG.rst. It accepts any text; `checkChangelog` reports what is wrong with it. */
export const parseChangelog: typeof parsedChangelog = withCheckedArguments(parsedChangelog, TEXT);
export const parseManifest: typeof parsedManifest = withCheckedArguments(parsedManifest, TEXT);
/** The findings in the text of a CHANGELOG.rst, in the order of the file. */
export const checkChangelog: typeof findingsInText = withCheckedArguments(findingsInText, TEXT, CHECK_OPTIONS);
/** The text after `check --fix`: each problem that has one safe fix is fixed. */
export const fixChangelog: typeof fixedText = withCheckedArguments(fixedText, TEXT, CHECK_OPTIONS);
export const renderNotes: typeof notesText = withCheckedArguments(
  notesText,
  { changelogs: 'changelogs' },
  NOTES_OPTIONS,
);
export const renderDebian: typeof debianText = withCheckedArguments(debianText, RENDER, PACKAGING_OPTIONS);
export const renderRpm: typeof rpmText = withCheckedArguments(rpmText, RENDER, PACKAGING_OPTIONS);
export const updateDebian: typeof updatedDebianText = withCheckedArguments(
  updatedDebianText,
  UPDATE,
  PACKAGING_OPTIONS,
);
export const updateSpec: typeof updatedSpecText = withCheckedArguments(updatedSpecText, UPDATE, PACKAGING_OPTIONS);
export const importChangelog: typeof importedText = withCheckedArguments(importedText, TEXT, IMPORT_OPTIONS);
export const addEntry: typeof textWithEntry = withCheckedArguments(
  textWithEntry,
  { text: 'stringOrNull', entry: 'string' },
  { name: 'string' },
);
export const stampChangelog: typeof stampedText = withCheckedArguments(stampedText, TEXT, {
  version: 'requiredString',
  date: 'requiredString',
});
