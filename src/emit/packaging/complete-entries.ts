/** Decides which entries of an existing debian/changelog or spec get new text. */
import { groupBy } from '../../text/collections';
import { nameFirstFew, quote } from '../../text/strings';
import { NO_CHANGES, NO_SECTION } from './entries';
import { findMissingWords, hasDocutilsMessage, hasOwnWords } from './entry-words';
import { isPlaceholder, upstreamReleaseKey, type Diagnostics } from './update-common';

/** The text that CHANGELOG.rst has for a release, ready for the format. */
export interface ReleaseText {
  upstreamVersion: string;
  changes: string;
}

export interface EntryText {
  version: string;
  line: number;
  text: string;
  /** Entries with the same object here are builds of one release. Undefined if CHANGELOG.rst does not have it. */
  release: ReleaseText | undefined;
  isFromBloom: boolean;
}

/** The releases by their `upstreamReleaseKey`. A snapshot is not among them. */
export function indexReleases(entries: ReleaseText[]): Map<string | undefined, ReleaseText> {
  const releases = new Map(entries.map((entry) => [upstreamReleaseKey(entry.upstreamVersion), entry]));
  releases.delete(undefined);
  return releases;
}

function isOnly(bullet: string, changes: string): boolean {
  return changes.trim().slice(2) === bullet;
}

function isLeftEmptyByBloom({ text, isFromBloom }: EntryText): boolean {
  return isFromBloom && text.trim() === '';
}

function hasNoText(entry: EntryText): boolean {
  return isLeftEmptyByBloom(entry) || isPlaceholder(entry.text);
}

/** An entry is `partial` if it can be replaced without losing a word, and `edited` if it cannot. */
type EntryState = 'whole' | 'partial' | 'edited';

function judgeEntry(entry: EntryText, changes: string): EntryState {
  const { text, isFromBloom } = entry;
  if (hasNoText(entry)) return 'partial';
  if (!isFromBloom) return 'edited';
  const isSectionEmpty = isOnly(NO_CHANGES, changes) || isPlaceholder(changes);
  if (isSectionEmpty || (findMissingWords(text, changes).length === 0 && !hasDocutilsMessage(text))) return 'whole';
  return hasOwnWords(text, changes) ? 'edited' : 'partial';
}

/** An entry that a person edited, and the words of its section that no entry of that release has. */
interface IncompleteEntry {
  entry: EntryText;
  missing: string[];
}

/**
 * Gives the text of a release to the oldest of its `builds` that can take it, and adds the new texts to `texts`. If none
 * can, it returns what is missing.
 */
function completeRelease(
  builds: EntryText[],
  { upstreamVersion, changes }: ReleaseText,
  marker: string,
  texts: Map<EntryText, string>,
): IncompleteEntry | undefined {
  let hasText = false;
  for (const entry of builds) {
    if (hasText) {
      if (hasNoText(entry)) texts.set(entry, `${marker} Rebuild of version ${upstreamVersion}.`);
      continue;
    }
    const state = judgeEntry(entry, changes);
    if (state === 'partial') texts.set(entry, changes);
    hasText = state !== 'edited';
  }
  const entry = builds.find(({ isFromBloom }) => isFromBloom);
  if (hasText || !entry) return undefined;
  const missing = findMissingWords(builds.map(({ text }) => text).join('\n'), changes);
  return missing.length > 0 ? { entry, missing } : undefined;
}

function warnOfIncompleteEntries([first, ...others]: IncompleteEntry[], diagnostics: Diagnostics): void {
  if (!first) return;
  const words = quote(first.missing.slice(0, 8).join(' '));
  const alsoFor =
    others.length > 0 ? ` The same is true of ${nameFirstFew(others.map(({ entry }) => entry.version))}.` : '';
  diagnostics.warn(
    `the entry for ${first.entry.version} lacks words of its section in CHANGELOG.rst, such as ${words}. It stays, because it has words that the section lacks.${alsoFor} Add the missing text by hand, or delete the text of the entry and run this again.`,
    first.entry.line,
  );
}

/**
 * Returns the new text of each entry that is empty, is a placeholder, or lacks words of its section. `entries` are newest
 * first, and `marker` is the format's bullet with its indent.
 */
export function completeEntries(
  entries: EntryText[],
  marker: string,
  diagnostics: Diagnostics,
): Map<EntryText, string> {
  const texts = new Map<EntryText, string>();
  const incomplete: IncompleteEntry[] = [];
  for (const [release, builds] of groupBy(entries, (entry) => entry.release)) {
    if (release && !isOnly(NO_SECTION, release.changes)) {
      const problem = completeRelease(builds.reverse(), release, marker, texts);
      if (problem) incomplete.push(problem);
    } else {
      // One placeholder is as good as another, but dpkg and rpm misread an empty entry.
      for (const entry of builds.filter(isLeftEmptyByBloom))
        texts.set(entry, release?.changes ?? `${marker} ${NO_SECTION}`);
    }
  }
  warnOfIncompleteEntries(incomplete, diagnostics);
  return texts;
}
