/** Finds the commit at which each release of a package ends. */
import { compareVersions, newestFirst, versionKey } from '../changelog/version';
import type { Commit, History } from './commits';
import type { PackageTag } from './tags';
import type { Trail } from './trail';

export interface Boundary {
  version: string;
  commit: Commit;
  tagged: boolean;
}

export interface ReleaseEvidence {
  /** The version in package.xml. */
  version: string;
  /** The versions that have a section in the changelog, newest first. */
  listed: string[];
  /** Its tags on any branch. */
  tags: Map<string, PackageTag>;
  trail: Trail;
}

/** The commit of a version: its tag if that is in this history, or else the commit that set it in the manifest. */
function boundaryOf(
  version: string,
  { listed, tags, trail }: ReleaseEvidence,
  history: History,
  reachable: Set<string>,
): Boundary | undefined {
  const tag = tags.get(version);
  const tagged = tag && reachable.has(tag.commit) ? history.commits.get(tag.commit) : undefined;
  if (tagged) return { version, commit: tagged, tagged: true };
  const change = trail.versions.find((each) => each.version === version && reachable.has(each.commit.id));
  // A package that merely started out at some version has not been released at it.
  const released = change && (!change.created || tag || listed.includes(version));
  return released ? { version, commit: change.commit, tagged: false } : undefined;
}

export function lastRelease(evidence: ReleaseEvidence, history: History, reachable: Set<string>): Boundary | undefined {
  const onTags = [...evidence.tags.values()].filter(({ usual }) => usual).sort(newestFirst);
  const current = versionKey(evidence.version);
  for (const version of [current, ...evidence.listed, ...onTags.map((tag) => tag.version)]) {
    const boundary =
      compareVersions(version, current) <= 0 ? boundaryOf(version, evidence, history, reachable) : undefined;
    if (boundary) return boundary;
  }
  return undefined;
}

/** Every release up to the manifest's version, in no order. */
export function allReleases(evidence: ReleaseEvidence, history: History, reachable: Set<string>): Boundary[] {
  const onTags = [...evidence.tags.values()].filter(({ usual, commit }) => usual && reachable.has(commit));
  const versions = new Set([...onTags, ...evidence.trail.versions].map(({ version }) => version));
  return [...versions]
    .filter((version) => /^\d+\.\d+\.\d+$/.test(version) && compareVersions(version, evidence.version) <= 0)
    .flatMap((version) => boundaryOf(version, evidence, history, reachable) ?? []);
}
