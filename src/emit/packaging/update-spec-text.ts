/** Completes the text of the entries that a spec has. Their headers stay, because they record who built it and when. */
import { insertBelow, isBlank, replaceLines } from '../../rst/edits';
import type { Source } from '../../rst/source';
import { mapDefined } from '../../text/collections';
import type { Edit } from '../../text/edit';
import { completeEntries, indexReleases, type EntryText } from './complete-entries';
import type { RpmEntry } from './rpm';
import type { SpecChangelog, SpecEntry } from './spec-changelog';
import { isBloomPlaceholder, upstreamReleaseKey, type Diagnostics } from './update-common';
import { compareRpmVersions, splitVersion } from './version-order';

/** bloom's specs use one of these macros. */
const MACRO_OF_BLOOM = /%\{\?(?:release_suffix|bloom_package)\}/;

/**
 * Whether a stored entry is for the version being packaged. Packagers often leave out the epoch or the release, or
 * add the `.el9` of their system.
 */
export function isForVersion({ version }: SpecEntry, packaged: RpmEntry): boolean {
  const [stored, wanted] = [splitVersion(version), splitVersion(packaged.version)];
  const releases = [stored.revision || wanted.revision, stored.revision.replace(/\.[a-z]+\d[\d_]*$/, '')];
  const fullVersion = (release: string): string => `${stored.epoch || wanted.epoch}${stored.upstream}-${release}`;
  return version !== '' && releases.some((release) => compareRpmVersions(fullVersion(release), packaged.version) === 0);
}

export function specEntryText({ body }: SpecEntry): string {
  return body.map(({ text }) => text).join('\n');
}

/** Whether no comment or conditional stands between the lines of the text, so that they can be replaced as one. */
function isTextInOnePiece(source: Source, { body }: SpecEntry): boolean {
  return body.every(({ line }, index) => {
    for (let between = (body[index - 1]?.line ?? line) + 1; between < line; between++)
      if (!isBlank(source, between)) return false;
    return true;
  });
}

function replaceText(source: Source, { line, body }: SpecEntry, text: string): Edit {
  const [first, last] = [body[0], body.at(-1)];
  const lines = text.split('\n');
  return first && last ? replaceLines(source, first.line, last.line, lines) : insertBelow(source, line, lines);
}

/** Returns the edits, and the text for a new entry on top, which may be a rebuild. `wanted` starts with that entry. */
export function completeSpecTexts(
  source: Source,
  sections: SpecChangelog[],
  stored: SpecEntry[],
  wanted: [RpmEntry, ...RpmEntry[]],
  diagnostics: Diagnostics,
): { edits: Edit[]; packagedText: string } {
  const [packaged] = wanted;
  const isFromBloom =
    MACRO_OF_BLOOM.test(source.text) || stored.some(({ body }) => body.some(({ text }) => isBloomPlaceholder(text)));
  const hasConditionals = sections.length > 1 || sections.some(({ gaps }) => gaps.some((gap) => gap.isConditional));
  const releases = indexReleases(wanted);
  const entries = stored.map((entry) => {
    const release = isForVersion(entry, packaged) ? packaged : releases.get(upstreamReleaseKey(entry.version));
    return {
      entry,
      version: entry.version,
      line: entry.line,
      text: specEntryText(entry),
      // rpm may see only one of two entries, so neither can leave the text to the other.
      release: release && hasConditionals ? { ...release } : release,
      isFromBloom: isFromBloom && isTextInOnePiece(source, entry),
    };
  });
  const added: EntryText = { ...packaged, line: 1, text: '', release: packaged, isFromBloom };
  const isStored = stored.some((entry) => isForVersion(entry, packaged));
  const texts = completeEntries(isStored ? entries : [added, ...entries], '-', diagnostics);
  const edits = mapDefined(entries, (each) => {
    const text = texts.get(each);
    return text === undefined ? undefined : replaceText(source, each.entry, text);
  });
  return { edits, packagedText: texts.get(added) ?? packaged.changes };
}
