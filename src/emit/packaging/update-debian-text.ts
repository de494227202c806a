/** Completes the text of the entries that a debian/changelog has. Their headers and trailers stay. */
import { lineStart, type Source } from '../../rst/source';
import { mapDefined } from '../../text/collections';
import type { Edit } from '../../text/edit';
import { completeEntries, indexReleases, type EntryText } from './complete-entries';
import type { DebianContext, DebianEntry } from './debian';
import type { StoredEntry } from './debian-file';
import { upstreamReleaseKey, type Diagnostics } from './update-common';

/** The existing file, and the entries that it should have. */
export interface DebianFileAndEntries {
  source: Source;
  stored: StoredEntry[];
  top: StoredEntry;
  context: DebianContext;
  /** The entry of the version being packaged. */
  packaged: DebianEntry;
  diagnostics: Diagnostics;
}

export function storedReleaseKey(entry: StoredEntry): string | undefined {
  return upstreamReleaseKey(entry.bloom?.upstream ?? entry.version);
}

export function sliceEntry({ rows }: Source, { line, endLine }: StoredEntry): string {
  return rows.slice(line, endLine - 1).join('\n');
}

/** Returns the edits, and the text for a new entry on top, which may be a rebuild. */
export function completeDebianTexts(
  update: DebianFileAndEntries,
  onTop: boolean,
): { edits: Edit[]; packagedText: string } {
  const { source, stored, context, packaged, top, diagnostics } = update;
  const releases = indexReleases([...context.entries, packaged]);
  const entries = stored
    .filter(({ signer }) => signer)
    .map((entry) => ({
      version: entry.version,
      line: entry.line,
      endLine: entry.endLine,
      text: sliceEntry(source, entry),
      release: onTop && entry === top ? packaged : releases.get(storedReleaseKey(entry)),
      isFromBloom: !!entry.bloom,
    }));
  const added: EntryText = { ...packaged, line: top.line, text: '', release: packaged, isFromBloom: !!top.bloom };
  const texts = completeEntries(onTop ? entries : [added, ...entries], '  *', diagnostics);
  const edits = mapDefined(entries, (entry) => {
    const lines = texts.get(entry)?.split('\n');
    const [start, end] = [lineStart(source, entry.line + 1), lineStart(source, entry.endLine)];
    return lines && { start, end, text: ['', ...lines, '', ''].join(source.eol) };
  });
  return { edits, packagedText: texts.get(added) ?? packaged.changes };
}
