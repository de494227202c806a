/** Decides which headings start a release, by their words and by their place among the other headings. */
import { FORTHCOMING, meansPending } from '../changelog/heading';
import { bareText } from '../changelog/spans';
import { groupBy } from '../text/collections';
import { findDateOrder, parseImportedHeading, type ImportedHeading } from './headings';
import type { HeadingPiece, Piece } from './model';

/** What a heading starts. It is `undefined` for an ordinary heading, and `'series'` for one that groups releases. */
export type Meaning = ImportedHeading | 'unsupportedVersion' | 'series' | undefined;

/** Whether a heading starts a release or a pending section. */
export function isRelease(meaning: Meaning): meaning is ImportedHeading {
  return typeof meaning === 'object';
}

/** The depth of the outermost heading whose meaning passes `test`, or `Infinity` if there is none. */
export function outermostDepth(meanings: Map<HeadingPiece, Meaning>, test: (meaning: Meaning) => boolean): number {
  let outermost = Infinity;
  for (const [{ depth }, meaning] of meanings) if (test(meaning)) outermost = Math.min(outermost, depth);
  return outermost;
}

/** The depth of the outermost release. If all headings with a version are wordy, it is the outermost that two share. */
function findReleaseDepth(meanings: Map<HeadingPiece, Meaning>, wordy: HeadingPiece[]): number {
  const depth = outermostDepth(meanings, (meaning) => isRelease(meaning) && !meaning.isWordy);
  if (depth !== Infinity) return depth;
  const shared = [...groupBy(wordy, (heading) => heading.depth)].filter(([, headings]) => headings.length > 1);
  return Math.min(...shared.map(([sharedDepth]) => sharedDepth));
}

/** A heading such as "Sonar driver 1.2 for Humble" is a release only at the level of the other releases. */
function markWordyHeadings(meanings: Map<HeadingPiece, Meaning>): void {
  const wordy = [...meanings].flatMap(([heading, meaning]) => (isRelease(meaning) && meaning.isWordy ? [heading] : []));
  const releaseDepth = findReleaseDepth(meanings, wordy);
  for (const heading of wordy) if (heading.depth !== releaseDepth) meanings.set(heading, undefined);
}

/** A heading such as "Gazebo 11.0.0" is a topic, and not a release, if it is deeper than the certain releases. */
function markTopics(meanings: Map<HeadingPiece, Meaning>): void {
  const releaseDepth = outermostDepth(meanings, (meaning) => isRelease(meaning) && !meaning.mayBeTopic);
  for (const [heading, meaning] of meanings) {
    if (isRelease(meaning) && meaning.mayBeTopic && heading.depth > releaseDepth) meanings.set(heading, undefined);
  }
}

/** A version with no date starts a series if the next heading is a deeper release with the same X.Y. */
function markSeries(meanings: Map<HeadingPiece, Meaning>): void {
  const entries = [...meanings];
  entries.forEach(([heading, meaning], index) => {
    const [nextHeading, next] = entries[index + 1] ?? [];
    if (!isRelease(meaning) || meaning.dated || !nextHeading || !isRelease(next)) return;
    const seriesPrefix = meaning.key.replace(/\d+$/, '');
    if (nextHeading.depth > heading.depth && next.key.startsWith(seriesPrefix)) meanings.set(heading, 'series');
  });
}

/** A heading such as "Next release" is the pending section, if it is the last one above the releases at their level. */
function markPending(meanings: Map<HeadingPiece, Meaning>): void {
  const headings = [...meanings.keys()];
  const first = headings.find((heading) => isRelease(meanings.get(heading)));
  if (!first) return;
  const above = headings.findLast(({ line, depth }) => line < first.line && depth === first.depth);
  if (above && meansPending(bareText(above.spans))) meanings.set(above, parseImportedHeading(FORTHCOMING));
}

export function classifyHeadings(pieces: Piece[]): Map<HeadingPiece, Meaning> {
  const meanings = new Map<HeadingPiece, Meaning>();
  const headings = pieces.filter((piece) => piece.type === 'heading');
  const dateOrder = findDateOrder(headings.map(({ spans }) => bareText(spans)));
  for (const heading of headings) {
    meanings.set(
      heading,
      heading.freeText ? 'unsupportedVersion' : parseImportedHeading(bareText(heading.spans), dateOrder),
    );
  }
  markWordyHeadings(meanings);
  markTopics(meanings);
  markSeries(meanings);
  markPending(meanings);
  return meanings;
}
