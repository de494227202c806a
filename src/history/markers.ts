/** The comments in which a pending section remembers what `generate` has offered. Users' files hold them, so their form must stay. */
import { pendingOf, readLayout, type Layout, type PendingPart } from '../changelog/layout';
import type { Commit } from '../git/log';
import { isBlank } from '../rst/edits';
import { lineStart } from '../rst/source';
import type { Block } from '../rst/tree';
import { applyEdits, type Edit } from '../text/edit';
import { rebaseProofKey } from './duplicates';

const THROUGH = 'rep132-generated-through:';
const OFFERED = 'rep132-offered:';
const FINGERPRINT_LENGTH = 12;
const WORDS_IN_A_LINE = 6;

export interface Marks {
  /** The commits that runs read through. A merge of two branches can leave two. */
  through: string[];
  /**
   * What still holds if a rebase or a squash takes those away: a commit of a lasting branch that the run read through
   * too, and a fingerprint of each change that it offered above that.
   */
  offered: string[];
}

export const NO_MARKS: Marks = { through: [], offered: [] };

/** It stays the same through a rebase. */
export function commitFingerprint(commit: Commit): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(rebaseProofKey(commit)))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, '0').slice(-FINGERPRINT_LENGTH);
}

export function markedCommits({ through, offered }: Marks): string[] {
  return [...through, ...offered.filter((word) => word.length > FINGERPRINT_LENGTH)];
}

export function markerLines({ through, offered }: Marks): string[] {
  const rows = Array.from({ length: Math.ceil(offered.length / WORDS_IN_A_LINE) }, (_, row) =>
    offered.slice(row * WORDS_IN_A_LINE, (row + 1) * WORDS_IN_A_LINE),
  );
  return [
    ...through.map((commit) => `.. ${THROUGH} ${commit}`),
    ...rows.map((row) => `.. ${OFFERED} ${row.join(' ')}`),
  ];
}

export function markerComments(part: PendingPart | undefined): (Block & { value: string })[] {
  const blocks = part ? [part, ...part.subsections].flatMap((section) => section.blocks) : [];
  return blocks.flatMap((block) =>
    block.type === 'comment' && [THROUGH, OFFERED].some((name) => block.value.startsWith(name)) ? [block] : [],
  );
}

export function parseMarks(part: PendingPart | undefined): Marks {
  const after = (name: string): string[] =>
    markerComments(part).flatMap(({ value }) => (value.startsWith(name) ? [value.slice(name.length)] : []));
  return {
    through: after(THROUGH).flatMap((text) => /^\s*([0-9a-f]{7,64})\b/.exec(text)?.[1] ?? []),
    offered: after(OFFERED).flatMap((text) => text.match(/\b[0-9a-f]{12,64}\b/g) ?? []),
  };
}

/** Removes each marker's own line, and the blank line above a run of them unless that still parts two blocks. */
export function removeMarkers({ document: { source } }: Layout, part: PendingPart): Edit[] {
  const lines = new Set(markerComments(part).map(({ line }) => line));
  return [...lines]
    .filter((line) => !lines.has(line - 1))
    .map((line) => {
      let next = line;
      while (lines.has(next)) next++;
      const first = isBlank(source, line - 1) && isBlank(source, next) ? line - 1 : line;
      return { start: lineStart(source, first), end: lineStart(source, next), text: '' };
    });
}

export function withoutMarkers(text: string): string {
  const layout = readLayout(text);
  const part = pendingOf(layout);
  return part ? applyEdits(text, removeMarkers(layout, part)) : text;
}
