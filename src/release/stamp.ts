/** Stamps a pending section with a version and a date, and finds the section of a release and its faults. */
import { partToContent } from '../changelog/content';
import {
  parseLayout,
  partEndLine,
  singlePendingSection,
  type Layout,
  type Part,
  type ReleasePart,
} from '../changelog/layout';
import type { Content } from '../changelog/model';
import { formatHeadingDate, parseTimestamp } from '../changelog/timestamp';
import { compareVersions, isVersion } from '../changelog/version';
import type { QuotedFinding, RuleSettings } from '../check/finding';
import { ruleById } from '../check/registry';
import { checkLayout } from '../check/run';
import { removeMarkers } from '../history/markers';
import { retitle } from '../rst/edits';
import { applyEdits } from '../text/edit';
import { keepByteOrderMark } from '../text/encoding';
import { InputError, RunError } from '../text/errors';
import { escapeRegExp, quote } from '../text/strings';
import type { ChangelogFile } from '../workspace/package';

export function findReleaseSection(layout: Layout | undefined, version: string): ReleasePart | undefined {
  return layout?.releases.find(({ heading }) => compareVersions(heading.version, version) === 0);
}

/** Why stamping would give `version` a second heading, if it would. */
export function findSecondHeading(
  layout: Layout,
  version: string,
): { message: string; heading: string; line: number } | undefined {
  const existing = findReleaseSection(layout, version);
  if (existing && layout.pending.length === 0) return undefined;
  if (existing)
    return {
      message: `${version} has a section already, and there is a pending one too. Merge the two, or choose another version.`,
      heading: existing.text,
      line: existing.title.textLine,
    };
  // A pre-release such as 1.1.0-rc1 is another version.
  const namesVersion = new RegExp(`(?<![\\d.])${escapeRegExp(version)}(?![\\w.+~-]?\\w)`);
  const other = layout.sections.find(
    ({ heading, text, owner }) => heading.kind === 'nearMiss' && !owner && namesVersion.test(text),
  );
  if (!other) return undefined;
  const message = `${version} has this heading already, but in a form that is not read as a release, so its entries would be left out. Put them under the one heading "Forthcoming" and commit, or choose another version.`;
  return { message, heading: other.text, line: other.title.textLine };
}

/** The changelog's text with a section for `version`. It is `undefined` if there is neither that nor a pending section. */
export function stampSection(layout: Layout | undefined, version: string, date: string): string | undefined {
  if (!layout) return undefined;
  const pending = singlePendingSection(layout);
  const second = findSecondHeading(layout, version);
  if (second) throw new InputError(second.message, second);
  const { source } = layout.document;
  if (findReleaseSection(layout, version)) return source.text;
  if (!pending) return undefined;
  return applyEdits(source.text, [
    retitle(source, pending.title, `${version} (${date})`),
    ...removeMarkers(layout, pending),
  ]);
}

/** The lines of the section for `version`, to tell whether two revisions of a changelog have the same section. */
export function sectionText(layout: Layout | undefined, version: string): string | undefined {
  const section = findReleaseSection(layout, version);
  if (!layout || !section) return undefined;
  const rows = layout.document.source.rows.slice(section.title.line - 1, partEndLine(section));
  return rows
    .map((row) => row.trimEnd())
    .join('\n')
    .trim();
}

/** What is to be released as `version`: its stamped section, or else the pending one. */
export function findSectionToRelease(layout: Layout | undefined, version: string): Part | undefined {
  return findReleaseSection(layout, version) ?? layout?.pending[0];
}

export function releasedContent(layout: Layout | undefined, version: string): Content[] {
  const section = findSectionToRelease(layout, version);
  return section ? partToContent(section) : [];
}

/** The errors and warnings in the section of `version`. Older sections count only for the rules that stop any release. */
export function findFaultsInNewSection(
  { path, layout, decoded }: ChangelogFile,
  version: string,
  settings: RuleSettings,
): QuotedFinding[] {
  const section = findReleaseSection(layout, version);
  const isInSection = (line: number): boolean =>
    !!section && line >= section.title.line && line <= partEndLine(section);
  return checkLayout(path, layout, { decoded, now: Infinity }, { settings }).filter(({ line, severity, rule: id }) => {
    const rule = ruleById(id);
    const isFault = severity === 'error' || (severity === 'warning' && !rule?.isAllowedInRelease);
    return isFault && (rule?.stopsAnyRelease || isInSection(line));
  });
}

/** Gives the pending section a version and a date. A changelog that has that version, and nothing pending, stays as it is. */
export function stampChangelog(changelog: string, { version, date }: { version: string; date: string }): string {
  if (!isVersion(version))
    throw new RunError(`${quote(String(version))} is not a version. Use three numbers, such as 1.2.0.`);
  const { timestamp } = parseTimestamp(String(date));
  if (!timestamp) throw new RunError(`${quote(String(date))} is not a valid date. Use YYYY-MM-DD.`);
  const layout = parseLayout(changelog);
  const disagreeing = layout.pending.find(({ heading }) => (heading.version ?? version) !== version);
  if (disagreeing)
    throw new InputError(`this heading says ${disagreeing.heading.version}, not ${version}. Make them agree.`, {
      line: disagreeing.title.textLine,
    });
  const text = stampSection(layout, version, formatHeadingDate(timestamp));
  if (text === undefined) throw new InputError('there is no pending section to stamp. Add an entry first.');
  return keepByteOrderMark(changelog, text);
}
