import { contentOfPart } from '../changelog/content';
import { lastLineOf, pendingOf, readLayout, type Layout, type ReleasePart } from '../changelog/layout';
import type { Content } from '../changelog/model';
import { headingForm, readTimestamp } from '../changelog/timestamp';
import { compareVersions, isVersion } from '../changelog/version';
import type { RuleSettings } from '../check/finding';
import { ruleById } from '../check/registry';
import { checkLayout, type DetailedFinding } from '../check/run';
import { removeMarkers } from '../history/markers';
import { MANIFEST_NAME } from '../manifest/file-names';
import { parseManifest } from '../manifest/parse';
import { retitle } from '../rst/edits';
import { applyEdits, type FileChange } from '../text/edit';
import { keepByteOrderMark, type Decoded } from '../text/encoding';
import { InputError, RunError, tryOrUndefined } from '../text/errors';
import { lastPathPart } from '../text/folders';
import { quote } from '../text/strings';

/** The text with a section for `version`; nothing if there is no such section and no pending one to stamp. */
export function stamped(layout: Layout | undefined, version: string, date: string): string | undefined {
  if (!layout) return undefined;
  const pending = pendingOf(layout);
  const existing = sectionOf(layout, version);
  if (existing && pending) {
    throw new InputError(
      `${version} has a section already, and there is a pending one too. Merge the two, or choose another version.`,
      {
        line: existing.title.textLine,
      },
    );
  }
  const { source } = layout.document;
  if (existing) return source.text;
  return (
    pending &&
    applyEdits(source.text, [retitle(source, pending.title, `${version} (${date})`), ...removeMarkers(layout, pending)])
  );
}

function sectionOf(layout: Layout | undefined, version: string): ReleasePart | undefined {
  return layout?.releases.find(({ heading }) => compareVersions(heading.version, version) === 0);
}

/** The lines of the stamped section for `version`, to tell whether two revisions have the same one. */
export function sectionText(layout: Layout | undefined, version: string): string | undefined {
  const part = sectionOf(layout, version);
  const rows = part && layout?.document.source.rows.slice(part.title.line - 1, lastLineOf(part));
  return rows
    ?.map((row) => row.trimEnd())
    .join('\n')
    .trim();
}

/** What is to be released as `version`: its stamped section, or else the pending one. */
export function releasedContent(layout: Layout | undefined, version: string): Content[] {
  const part = sectionOf(layout, version) ?? layout?.pending[0];
  return part ? contentOfPart(part) : [];
}

/** The errors and warnings in the section that is about to be released. Old history counts only where a rule says so. */
export function blockingFindings(
  file: string,
  layout: Layout,
  decoded: Decoded | undefined,
  version: string,
  settings: RuleSettings,
): DetailedFinding[] {
  const parts = layout.parts.filter(
    ({ heading }) => heading.version === version || (heading.kind === 'pending' && !sectionOf(layout, version)),
  );
  return checkLayout(file, layout, { decoded, now: Infinity }, { settings }).filter(
    ({ line, severity, rule }) =>
      severity !== 'info' &&
      (ruleById(rule)?.stopsAnyRelease || parts.some((part) => line >= part.title.line && line <= lastLineOf(part))),
  );
}

/** Whether a file, as it was committed, has what a release planned for it. A hook may have tidied it. */
export function stillHolds({ path, after }: FileChange, committed: string, version: string): boolean {
  if (committed === after) return true;
  if (lastPathPart(path) === MANIFEST_NAME) return tryOrUndefined(() => parseManifest(committed))?.version === version;
  const wordsOf = (text: string): string | undefined =>
    sectionText(readLayout(text), version)?.replace(/[^\p{L}\p{N}]+/gu, '');
  const planned = wordsOf(after);
  return planned === undefined ? committed.includes(version) : planned === wordsOf(committed);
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
  return keepByteOrderMark(changelog, text);
}
