/** Decides what the markers of a pending section record after a run of `generate`. */
import type { Layout } from '../changelog/layout';
import type { Graph } from '../history/graph';
import type { LedgerLine } from '../history/ledger';
import { commitFingerprint, parseMarkers, type Markers } from '../history/markers';

export function isNew({ state }: LedgerLine): boolean {
  return state === 'new';
}

/**
 * Records HEAD. A rebase or a squash can remove HEAD, so this also records `lastPermanent`, the newest commit that
 * cannot be rewritten, and a fingerprint of each offered commit after it.
 */
export function markersAfterFullRun(graph: Graph, lines: LedgerLine[], lastPermanent: string | undefined): Markers {
  if (lastPermanent === graph.head) return { through: [graph.head], offered: [] };
  const anchors = lastPermanent === undefined ? [] : [lastPermanent];
  const permanent = graph.ancestorsOf(anchors);
  const fingerprints = lines
    .filter(({ commit, state }) => (state === 'new' || state === 'drafted') && !permanent.has(commit.id))
    .map(({ commit }) => commitFingerprint(commit));
  const needsAnchor = lines.some(({ commit }) => permanent.has(commit.id));
  return { through: [graph.head], offered: [...(needsAnchor ? anchors : []), ...new Set(fingerprints)] };
}

/** After a run that skipped new commits, recording HEAD would hide them. So only the offered commits are added. */
export function markersAfterPartialRun(layout: Layout | undefined, offered: LedgerLine[]): Markers {
  const old = parseMarkers(layout?.pending[0]);
  const fingerprints = offered.map(({ commit }) => commitFingerprint(commit));
  return { ...old, offered: [...new Set([...old.offered, ...fingerprints])] };
}

/** Markers that cover all commits stay as they are, so that work on one package does not change other changelogs. */
export function needsNewMarkers(lines: LedgerLine[]): boolean {
  return lines.some((line) => isNew(line) || line.isMarked === false);
}
