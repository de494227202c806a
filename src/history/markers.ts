/** The comments in which a pending section records what `generate` has offered. Users' files have them, so their form must stay. */
import { singlePendingSection, parseLayout, type Layout, type PendingPart } from '../changelog/layout';
import type { Commit } from '../git/log';
import { isBlank } from '../rst/edits';
import { lineStart } from '../rst/source';
import type { Block } from '../rst/tree';
import { applyEdits, type Edit } from '../text/edit';
import { authorDateAndSubject } from './messages';

const THROUGH = 'rep132-generated-through:';
const OFFERED = 'rep132-offered:';
const FINGERPRINT_LENGTH = 12;
const WORDS_IN_A_LINE = 6;

/** What the markers of one section say. */
export interface Markers {
  /** The newest commit that `generate` read. A merge of two branches can leave two. */
  through: string[];
  /**
   * These still work after a rebase or a squash has replaced the commits of `through`. They are the id of the newest
   * commit that was on a release branch, and the fingerprint of each later commit that was offered.
   */
  offered: string[];
}

export const NO_MARKERS: Markers = { through: [], offered: [] };

/** A short hash (FNV-1a) of a commit that stays the same through a rebase. */
export function commitFingerprint(commit: Commit): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(authorDateAndSubject(commit)))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0').slice(-FINGERPRINT_LENGTH);
}

/** The commit ids in the markers, without the fingerprints. */
export function markedCommits({ through, offered }: Markers): string[] {
  return [...through, ...offered.filter((word) => word.length > FINGERPRINT_LENGTH)];
}

export function markerLines({ through, offered }: Markers): string[] {
  const lines = through.map((commit) => `.. ${THROUGH} ${commit}`);
  for (let start = 0; start < offered.length; start += WORDS_IN_A_LINE)
    lines.push(`.. ${OFFERED} ${offered.slice(start, start + WORDS_IN_A_LINE).join(' ')}`);
  return lines;
}

export function markerComments(part: PendingPart | undefined): (Block & { value: string })[] {
  const blocks = part ? [part, ...part.subsections].flatMap((section) => section.blocks) : [];
  return blocks.flatMap((block) =>
    block.type === 'comment' && [THROUGH, OFFERED].some((name) => block.value.startsWith(name)) ? [block] : [],
  );
}

export function parseMarkers(part: PendingPart | undefined): Markers {
  const textsAfter = (name: string): string[] =>
    markerComments(part).flatMap(({ value }) => (value.startsWith(name) ? [value.slice(name.length)] : []));
  return {
    through: textsAfter(THROUGH).flatMap((text) => /^\s*([0-9a-f]{7,64})\b/.exec(text)?.[1] ?? []),
    offered: textsAfter(OFFERED).flatMap((text) => text.match(/\b[0-9a-f]{12,64}\b/g) ?? []),
  };
}

/** Removes each group of marker lines. If it has a blank line both above and below, the one above goes too. */
export function removeMarkers({ document: { source } }: Layout, part: PendingPart): Edit[] {
  const lines = new Set(markerComments(part).map(({ line }) => line));
  const groupStarts = [...lines].filter((line) => !lines.has(line - 1));
  return groupStarts.map((start) => {
    let lineBelow = start;
    while (lines.has(lineBelow)) lineBelow++;
    const firstRemoved = isBlank(source, start - 1) && isBlank(source, lineBelow) ? start - 1 : start;
    return { start: lineStart(source, firstRemoved), end: lineStart(source, lineBelow), text: '' };
  });
}

export function withoutMarkers(text: string): string {
  const layout = parseLayout(text);
  const part = singlePendingSection(layout);
  return part ? applyEdits(text, removeMarkers(layout, part)) : text;
}
