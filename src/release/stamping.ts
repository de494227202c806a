import { contentOfPart } from '../changelog/content';
import { lastLineOf, pendingOf, type Layout, type ReleasePart } from '../changelog/layout';
import type { Content } from '../changelog/model';
import { compareVersions } from '../changelog/version';
import type { RuleSettings } from '../check/finding';
import { ruleById } from '../check/registry';
import { checkLayout, type DetailedFinding } from '../check/run';
import { retitle } from '../rst/edits';
import { applyEdits } from '../text/edit';
import type { Decoded } from '../text/encoding';
import { InputError } from '../text/errors';
import { removeMarkers } from '../history/marker';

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
