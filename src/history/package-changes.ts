/** Follows each package back through the history, across moves and renames. */
import type { Commit, FileTouch } from '../git/log';
import { CHANGELOG_NAME, isManifestPath, MANIFEST_NAME } from '../manifest/file-names';
import { entryOf } from '../text/collections';
import { foldersAbove, nameOf, parentOf } from '../text/folders';
import type { Graph } from './graph';
import { manifestFactsOf } from './old-manifests';

/** What one commit did to a package. */
export interface Touch {
  commit: Commit;
  /** Without its changelogs. */
  files: FileTouch[];
  /** The version that it set in package.xml. `created` if the manifest was added with it, not changed to it. */
  sets?: { version: string; created: boolean };
  /** The content of the package's own changelog, if it changed that. */
  changelog?: Omit<FileTouch, 'path'>;
}

/** The commits that HEAD reaches and that changed the package, newest first. */
export type Trail = Touch[];

/** A folder that a package has, or had. */
interface Home {
  trail: Trail;
  /** For a former folder: the commits made after the package left it. */
  after?: Set<string>;
}

/** The package that a commit created from files that it deleted in `folder`. */
function successorOf(commit: Commit, folder: string, homes: Map<string, Home[]>): Trail | undefined {
  const deleted = commit.files.filter(({ path, after }) => !after && foldersAbove(path).includes(folder));
  const moved = new Map(deleted.map(({ path, before }) => [before, nameOf(path)]));
  const created = new Set(
    commit.files.filter((file) => isManifestPath(file.path) && !file.before).map(({ path }) => parentOf(path)),
  );
  const same = commit.files.filter(
    ({ path, before, after }) =>
      !before && moved.get(after) === nameOf(path) && !/^(?:LICENSE|__init__)/.test(nameOf(path)),
  );
  const home = same.flatMap(({ path }) => foldersAbove(path)).find((above) => created.has(above));
  return home === undefined ? undefined : homes.get(home)?.[0]?.trail;
}

function findFormerHomes(graph: Graph, homes: Map<string, Home[]>, byName: Map<string | undefined, Trail>): void {
  const factsOf = manifestFactsOf(graph.history);
  for (const commit of graph.history.commits.values()) {
    if (!graph.reached.has(commit.id)) continue;
    let after: Set<string> | undefined;
    for (const file of commit.files.filter(({ path }) => isManifestPath(path))) {
      const [folder, name] = [parentOf(file.path), factsOf(file.before)?.name];
      if (name === undefined) continue;
      const trail = file.after
        ? byName.get(factsOf(file.after)?.name ?? '')
        : (byName.get(name) ?? successorOf(commit, folder, homes));
      if (!trail) continue;
      if (!byName.has(name)) byName.set(name, trail);
      if (file.after || homes.get(folder)?.some((home) => home.trail === trail)) continue;
      entryOf(homes, folder, () => []).push({ trail, after: (after ??= graph.descendantsOf(commit.id)) });
    }
  }
}

export interface TrailStart {
  name: string;
  /** Both from the root of the repository. The changelog is elsewhere if the package only links to it. */
  folder: string;
  changelog: string;
}

/** The trail of each package, in the order given. */
export function trailsOf(graph: Graph, packages: TrailStart[]): Trail[] {
  const factsOf = manifestFactsOf(graph.history);
  const homes = new Map<string, Home[]>();
  const byName = new Map<string | undefined, Trail>();
  const linked = new Map<string, Trail[]>();
  const trails = packages.map(({ name, folder, changelog }) => {
    const trail: Trail = [];
    homes.set(folder, [{ trail }]);
    byName.set(name, trail);
    if (parentOf(changelog) !== folder || nameOf(changelog) !== CHANGELOG_NAME)
      entryOf(linked, changelog, () => []).push(trail);
    return trail;
  });
  findFormerHomes(graph, homes, byName);

  const homesByFolder = new Map<string, [string, Home][]>();
  const homesAbove = (path: string): [string, Home][] =>
    entryOf(homesByFolder, parentOf(path), () =>
      foldersAbove(path).flatMap((folder) => (homes.get(folder) ?? []).map((home): [string, Home] => [folder, home])),
    );
  // A move is a deletion and an addition, which together give the file's content before and after.
  const joined = (file: FileTouch, other?: Touch['changelog']): Touch['changelog'] => ({
    before: other?.before ?? file.before,
    after: other?.after ?? file.after,
  });

  for (const commit of graph.history.commits.values()) {
    if (!graph.reached.has(commit.id)) continue;
    const touchIn = (trail: Trail): Touch => {
      if (trail.at(-1)?.commit !== commit) trail.push({ commit, files: [] });
      return trail.at(-1) as Touch;
    };
    const manifests = new Map<Touch, Touch['changelog']>();
    for (const file of commit.files) {
      const sharing = linked.get(file.path);
      for (const trail of sharing ?? []) touchIn(trail).changelog = file;
      for (const [folder, { trail, after }] of homesAbove(file.path)) {
        if (after?.has(commit.id) || sharing?.includes(trail)) continue;
        const touch = touchIn(trail);
        const name = file.path.slice(folder === '' ? 0 : folder.length + 1);
        if (name === CHANGELOG_NAME) touch.changelog = joined(file, touch.changelog);
        if (name === MANIFEST_NAME) manifests.set(touch, joined(file, manifests.get(touch)));
        if (nameOf(name) !== CHANGELOG_NAME) touch.files.push(file);
      }
    }
    for (const [touch, manifest] of manifests) {
      const [before, version] = [factsOf(manifest?.before), factsOf(manifest?.after)?.version];
      if (version !== undefined && version !== before?.version) touch.sets = { version, created: !before };
    }
  }
  return trails;
}
