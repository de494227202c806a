/** What the rules know of the repository around a package. Outside git, packages with one parent folder share one. */
import { dirname } from 'node:path';
import { absolute, isInside, makeUpwardSearch } from '../../host/paths';
import { getOrCreate, groupBy, mostCommon } from '../../text/collections';
import { unlessError } from '../../text/errors';
import { makeChangelogAboveSearch, type PackageFiles } from '../../workspace/find-packages';
import type { ManifestFile, Package } from '../../workspace/package';
import type { Neighbours } from '../facts';

export function findNeighbours(packages: Package[]): Map<PackageFiles, Neighbours> {
  const nearest = makeUpwardSearch('.git');
  const neighbours = new Map<PackageFiles, Neighbours>();
  for (const group of groupBy(
    packages,
    ({ files }) => nearest(files.folder) ?? dirname(absolute(files.folder)),
  ).values()) {
    const sources = group.flatMap(({ manifest }) => unlessError(manifest) ?? []);
    const version = mostCommon(sources.map(({ manifest }) => manifest.version));
    const peer = sources.find(({ manifest }) => manifest.version === version)?.manifest;
    const siblings = new Map<string, ManifestFile>();
    for (const { files, manifest } of group) {
      const own = unlessError(manifest);
      const first = own && getOrCreate(siblings, own.manifest.name, () => own);
      neighbours.set(files, { peer, siblings, twin: first?.path === own?.path ? undefined : first?.path });
    }
  }

  // Each such changelog is named once, at the first package that has none of its own.
  const named = new Set<string | undefined>();
  const above = makeChangelogAboveSearch();
  for (const [files, facts] of neighbours) {
    if (files.changelog !== undefined || files.misnamed !== undefined) continue;
    const path = above(
      files.folder,
      nearest(files.folder) ?? (isInside('.', files.folder) ? '.' : dirname(files.folder)),
    );
    if (!named.has(path)) facts.changelogAbove = path;
    named.add(path);
  }
  return neighbours;
}
