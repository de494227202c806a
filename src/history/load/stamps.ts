/** Reads earlier revisions of changelogs, to find the commits that stamped their sections. */
import { readLayout, type Layout } from '../../changelog/layout';
import { decodeFile } from '../../host/read';
import { tryOrUndefined } from '../../text/errors';
import type { Graph } from '../graph';
import type { PackageHistory } from '../package-changes';
import { findStamps, type PastRelease, type Stamp } from '../releases';
import type { Repository } from './repository';

export interface StampSearch {
  changes: PackageHistory;
  /** The versions whose stamps are wanted. */
  versions: Set<string>;
  tagged: PastRelease[];
}

function parseOldChangelog(bytes: Buffer | undefined): Layout {
  return readLayout((bytes && tryOrUndefined(() => decodeFile('', bytes).text)) ?? '');
}

/** The stamps of each search, by version. A stamp is mostly recent, so changelogs are read in batches that grow. */
export function readStamps(repository: Repository, graph: Graph, searches: StampSearch[]): Map<string, Stamp>[] {
  const layouts = new Map<string, Layout>();
  for (let batchSize = 2; ; batchSize *= 4) {
    const results = searches.map(({ changes, versions, tagged }) => {
      const taggedCommits = tagged.map(({ commit }) => commit);
      return findStamps(graph, changes, versions, taggedCommits, (id) => layouts.get(id));
    });
    const wanted = results.flatMap(({ unread }) => unread.filter((id) => !layouts.has(id)).slice(0, batchSize));
    if (wanted.length === 0) return results.map(({ stamps }) => stamps);
    const blobs = repository.readBlobs(wanted);
    for (const id of wanted) layouts.set(id, parseOldChangelog(blobs.get(id)));
  }
}
