/** Plans the stamping of several changelogs. */
import { parseLayout } from '../../changelog/layout';
import { formatHeadingDate } from '../../changelog/timestamp';
import { addToPending } from '../../draft/pending';
import { parseDateOption } from '../../emit/packaging/option-values';
import { today } from '../../host/clock';
import { realPath } from '../../host/paths';
import type { FileChange } from '../../text/edit';
import { inFile } from '../../text/errors';
import type { EditablePackage } from '../../workspace/editable';
import { findSectionToRelease, stampSection } from '../stamp';

/** `--date` as a heading has it, or else today's date. */
export function readReleaseDate(date: string | undefined): string {
  return date === undefined ? today() : formatHeadingDate(parseDateOption(date));
}

/** Whether a package has a pending section, or one that is stamped as `version` already. */
export function hasSectionToRelease({ layout }: EditablePackage, version: string): boolean {
  return findSectionToRelease(layout, version) !== undefined;
}

/** The same package, with an empty pending section in its changelog. */
export function withEmptyPendingSection(pkg: EditablePackage): EditablePackage {
  const { layout, manifest, changelogPath } = pkg;
  const text = inFile(changelogPath, () => addToPending(layout?.document.source.text, manifest.name, { bullets: [] }));
  return { ...pkg, layout: parseLayout(text) };
}

/** The new text of each changelog that has a section to release. A file that several packages share is there once. */
export function planStamps(packages: EditablePackage[], version: string, date: string): FileChange[] {
  const stamps = packages.flatMap(({ layout, changelogPath: path, changelogFile: before }) => {
    const after = inFile(path, () => stampSection(layout, version, date));
    return after === undefined ? [] : [{ path, before, after }];
  });
  return [...new Map(stamps.map((stamp) => [realPath(stamp.path), stamp])).values()];
}
