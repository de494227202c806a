import { lastLineOf, pendingOf, readLayout, type Layout } from '../changelog/layout';
import { compareVersions } from '../changelog/version';
import type { RuleSettings } from '../check/finding';
import { ruleById } from '../check/registry';
import { checkLayout, type DetailedFinding } from '../check/run';
import { retitle } from '../rst/edits';
import { applyEdits } from '../text/edit';
import { InputError } from '../text/errors';
import { removeMarkers } from './marker';

/** The text with a section for `version`; nothing if there is no such section and no pending one to stamp. */
export function stamped(layout: Layout | undefined, version: string, date: string): string | undefined {
  if (!layout) return undefined;
  const pending = pendingOf(layout);
  const existing = layout.releases.find(({ heading }) => compareVersions(heading.version, version) === 0);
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

/** The errors and warnings in the section that is about to be released. Old history does not count. */
export function blockingFindings(
  file: string,
  text: string,
  version: string,
  settings: RuleSettings,
): DetailedFinding[] {
  const layout = readLayout(text);
  const parts = layout.parts.filter(({ heading }) => heading.kind === 'pending' || heading.version === version);
  return checkLayout(file, layout, { now: Infinity }, { settings }).filter(
    ({ line, severity, rule }) =>
      severity !== 'info' &&
      (ruleById(rule)?.stopsAnyRelease || parts.some((part) => line >= part.title.line && line <= lastLineOf(part))),
  );
}
