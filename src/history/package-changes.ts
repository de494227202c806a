/** Follows each package back through the history, across moves and renames. */
import type { Commit, ChangedFile } from '../git/log';
import { CHANGELOG_NAME, isManifestPath, MANIFEST_NAME } from '../manifest/file-names';
import { getOrCreate } from '../text/collections';
import { foldersAbove, lastPathPart, parentFolder } from '../text/folders';
import type { Graph } from './graph';
import { manifestFactsOf } from './old-manifests';

/** What one commit did to a package. */
export interface PackageChange {
  commit: Commit;
  /** Without its changelogs. */
  files: ChangedFile[];
  /** The version that it set in package.xml. `created` if the manifest was added with it, not changed to it. */
  sets?: { version: string; created: boolean };
  /** The content of the package's own changelog, if it changed that. */
  changelog?: Omit<ChangedFile, 'path'>;
}

/** The commits that HEAD reaches and that changed the package, newest first. */
export type PackageHistory = PackageChange[];

/** A folder that a package has, or had. */
interface Home {
  trail: PackageHistory;
  /** For a former folder: the commits made after the package left it. */
  after?: Set<string>;
}

/** The package that a commit created from files that it deleted in `folder`. */
function successorOf(commit: Commit, folder: string, homes: Map<string, Home[]>): PackageHistory | undefined {
  const deleted = commit.files.filter(({ path, after }) => !after && foldersAbove(path).includes(folder));
  const moved = new Map(deleted.map(({ path, before }) => [before, lastPathPart(path)]));
  const created = new Set(
    commit.files.filter((file) => isManifestPath(file.path) && !file.before).map(({ path }) => parentFolder(path)),
  );
  const same = commit.files.filter(
    ({ path, before, after }) =>
      !before && moved.get(after) === lastPathPart(path) && !/^(?:LICENSE|__init__)/.test(lastPathPart(path)),
  );
  const home = same.flatMap(({ path }) => foldersAbove(path)).find((above) => created.has(above));
  return home === undefined ? undefined : homes.get(home)?.[0]?.trail;
}

function findFormerHomes(
  graph: Graph,
  homes: Map<string, Home[]>,
  byName: Map<string | undefined, PackageHistory>,
): void {
  const factsOf = manifestFactsOf(graph.history);
  for (const commit of graph.history.commits.values()) {
    if (!graph.reached.has(commit.id)) continue;
    let after: Set<string> | undefined;
    for (const file of commit.files.filter(({ path }) => isManifestPath(path))) {
      const [folder, name] = [parentFolder(file.path), factsOf(file.before)?.name];
      if (name === undefined) continue;
      const trail = file.after
        ? byName.get(factsOf(file.after)?.name ?? '')
        : (byName.get(name) ?? successorOf(commit, folder, homes));
      if (!trail) continue;
      if (!byName.has(name)) byName.set(name, trail);
      if (file.after || homes.get(folder)?.some((home) => home.trail === trail)) continue;
      getOrCreate(homes, folder, () => []).push({ trail, after: (after ??= graph.descendantsOf(commit.id)) });
    }
  }
}

export interface PackageLocation {
  name: string;
  /** Both from the root of the repository. The changelog is elsewhere if the package only links to it. */
  folder: string;
  changelog: string;
}

/** The trail of each package, in the order given. */
export function splitHistoryByPackage(graph: Graph, packages: PackageLocation[]): PackageHistory[] {
  const factsOf = manifestFactsOf(graph.history);
  const homes = new Map<string, Home[]>();
  const byName = new Map<string | undefined, PackageHistory>();
  const linked = new Map<string, PackageHistory[]>();
  const trails = packages.map(({ name, folder, changelog }) => {
    const trail: PackageHistory = [];
    homes.set(folder, [{ trail }]);
    byName.set(name, trail);
    if (parentFolder(changelog) !== folder || lastPathPart(changelog) !== CHANGELOG_NAME)
      getOrCreate(linked, changelog, () => []).push(trail);
    return trail;
  });
  findFormerHomes(graph, homes, byName);

  const homesByFolder = new Map<string, [string, Home][]>();
  const homesAbove = (path: string): [string, Home][] =>
    getOrCreate(homesByFolder, parentFolder(path), () =>
      foldersAbove(path).flatMap((folder) => (homes.get(folder) ?? []).map((home): [string, Home] => [folder, home])),
    );
  // A move is a deletion and an addition, which together give the file's content before and after.
  const joined = (file: ChangedFile, other?: PackageChange['changelog']): PackageChange['changelog'] => ({
    before: other?.before ?? file.before,
    after: other?.after ?? file.after,
  });

  for (const commit of graph.history.commits.values()) {
    if (!graph.reached.has(commit.id)) continue;
    const touchIn = (trail: PackageHistory): PackageChange => {
      if (trail.at(-1)?.commit !== commit) trail.push({ commit, files: [] });
      return trail.at(-1) as PackageChange;
    };
    const manifests = new Map<PackageChange, PackageChange['changelog']>();
    for (const file of commit.files) {
      const sharing = linked.get(file.path);
      for (const trail of sharing ?? []) touchIn(trail).changelog = file;
      for (const [folder, { trail, after }] of homesAbove(file.path)) {
        if (after?.has(commit.id) || sharing?.includes(trail)) continue;
        const touch = touchIn(trail);
        const name = file.path.slice(folder === '' ? 0 : folder.length + 1);
        if (name === CHANGELOG_NAME) touch.changelog = joined(file, touch.changelog);
        if (name === MANIFEST_NAME) manifests.set(touch, joined(file, manifests.get(touch)));
        if (lastPathPart(name) !== CHANGELOG_NAME) touch.files.push(file);
      }
    }
    for (const [touch, manifest] of manifests) {
      const [before, version] = [factsOf(manifest?.before), factsOf(manifest?.after)?.version];
      if (version !== undefined && version !== before?.version) touch.sets = { version, created: !before };
    }
  }
  return trails;
}
