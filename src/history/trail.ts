/** Follows each package back through the history, across moves and renames. */
import { versionKey } from '../changelog/version';
import { CHANGELOG_NAME, isManifestPath, MANIFEST_NAME, PYTHON_FILES } from '../manifest/file-names';
import { entryOf } from '../text/collections';
import { foldersAbove, nameOf, parentOf } from '../text/folders';
import { descendantsOf, type Commit, type History } from './commits';

export interface VersionChange {
  commit: Commit;
  version: string;
  /** The manifest was added with this version, not changed to it. */
  created: boolean;
}

export interface Trail {
  /** The commits that changed the package, newest first. Those that only release it or edit its changelog are left out. */
  changes: Commit[];
  /** Newest first. */
  versions: VersionChange[];
}

/** A folder that a package has, or had. */
interface Home {
  trail: Trail;
  /** For a former folder: the commits made after the package left it. */
  after?: Set<string>;
}

interface Facts {
  name: string | undefined;
  version: string | undefined;
  /** The text without its version. */
  rest: string;
}

const VERSION = /<version\b[^<>]*>\s*([\d.]+)\s*</;
const RELEASE_FILES = [CHANGELOG_NAME, MANIFEST_NAME, ...PYTHON_FILES];

/** Old revisions need not be well-formed, and there are thousands, so they are searched and not parsed. */
function factsReader({ manifests }: History): (id: string | undefined) => Facts | undefined {
  const known = new Map<string, Facts>();
  return (id) =>
    id === undefined
      ? undefined
      : entryOf(known, id, () => {
          const text = (manifests.get(id) ?? '').replace(/<!--[^]*?(?:-->|$)/g, '');
          const version = VERSION.exec(text)?.[1];
          return {
            name: /<name>\s*([^<\s]+)/.exec(text)?.[1],
            version: version && versionKey(version),
            rest: text.replace(VERSION, ''),
          };
        });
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

function findFormerHomes(
  history: History,
  homes: Map<string, Home[]>,
  byName: Map<string | undefined, Trail>,
  factsOf: ReturnType<typeof factsReader>,
): void {
  for (const commit of history.commits.values()) {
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
      entryOf(homes, folder, () => []).push({ trail, after: (after ??= descendantsOf(history, commit.id)) });
    }
  }
}

/** The trail of each package, in the order given. `folder` is from the root of the repository. */
export function trailsOf(history: History, packages: { name: string; folder: string }[]): Trail[] {
  const factsOf = factsReader(history);
  const homes = new Map<string, Home[]>();
  const byName = new Map<string | undefined, Trail>();
  const trails = packages.map(({ name, folder }) => {
    const trail: Trail = { changes: [], versions: [] };
    homes.set(folder, [{ trail }]);
    byName.set(name, trail);
    return trail;
  });
  findFormerHomes(history, homes, byName, factsOf);

  const homesByFolder = new Map<string, [string, Home][]>();
  const homesAbove = (path: string): [string, Home][] =>
    entryOf(homesByFolder, parentOf(path), () =>
      foldersAbove(path).flatMap((folder) => (homes.get(folder) ?? []).map((home): [string, Home] => [folder, home])),
    );

  for (const commit of history.commits.values()) {
    const touched = new Map<Trail, { names: string[]; before?: Facts; after?: Facts }>();
    for (const file of commit.files) {
      for (const [folder, { trail, after }] of homesAbove(file.path)) {
        if (after?.has(commit.id)) continue;
        const touch = entryOf(touched, trail, () => ({ names: [] }));
        const name = file.path.slice(folder === '' ? 0 : folder.length + 1);
        touch.names.push(name);
        if (name !== MANIFEST_NAME) continue;
        touch.before ??= factsOf(file.before);
        touch.after ??= factsOf(file.after);
      }
    }
    for (const [trail, { names, before, after }] of touched) {
      const bumped = after?.version !== undefined && after.version !== before?.version;
      if (bumped) trail.versions.push({ commit, version: after.version ?? '', created: !before });
      const onlyReleases = bumped && before?.rest === after.rest && names.every((name) => RELEASE_FILES.includes(name));
      if (!onlyReleases && names.some((name) => nameOf(name) !== CHANGELOG_NAME)) trail.changes.push(commit);
    }
  }
  return trails;
}
