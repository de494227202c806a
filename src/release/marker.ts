import { pendingOf, readLayout, type Layout, type PendingPart } from '../changelog/layout';
import { isBlank } from '../rst/edits';
import { lineStart } from '../rst/source';
import type { Block } from '../rst/tree';
import { applyEdits, type Edit } from '../text/edit';

/** The comment that names the last commit that `generate` has read. Users' files hold it, so its form must stay. */
const MARKER = 'rep132-generated-through:';

export function markerLine(commit: string): string {
  return `.. ${MARKER} ${commit}`;
}

export function markersOf(part: PendingPart | undefined): (Block & { value: string })[] {
  const blocks = part ? [part, ...part.subsections].flatMap((section) => section.blocks) : [];
  return blocks.flatMap((block) => (block.type === 'comment' && block.value.startsWith(MARKER) ? [block] : []));
}

/** The commits that earlier runs read through. A merge of two branches can leave two. */
export function markedCommits(layout: Layout): string[] {
  return markersOf(pendingOf(layout)).flatMap(
    ({ value }) => /^\s*([0-9a-f]{7,64})\b/.exec(value.slice(MARKER.length))?.[1] ?? [],
  );
}

/** Removes each marker's own line, and the blank line above it unless that still parts two blocks. */
export function removeMarkers({ document: { source } }: Layout, part: PendingPart): Edit[] {
  return markersOf(part).map(({ line }) => {
    const first = isBlank(source, line - 1) && isBlank(source, line + 1) ? line - 1 : line;
    return { start: lineStart(source, first), end: lineStart(source, line + 1), text: '' };
  });
}

export function withoutMarkers(text: string): string {
  const layout = readLayout(text);
  return applyEdits(
    text,
    layout.pending.flatMap((part) => removeMarkers(layout, part)),
  );
}
