/** Finds the commits that changed each package, and follows a package back across moves and renames. */
import type { ChangedFile, Commit } from '../git/log';
import { CHANGELOG_NAME, isManifestPath, MANIFEST_NAME } from '../manifest/file-names';
import { getOrCreate, memoize } from '../text/collections';
import { foldersAbove, lastPathPart, parentFolder, pathInFolder } from '../text/folders';
import type { History } from './commits';
import type { Graph } from './graph';
import { oldManifest, versionSetInManifest } from './old-manifests';

type Revisions = Pick<ChangedFile, 'before' | 'after'>;

/** What one commit did to a package. */
export interface PackageChange {
  commit: Commit;
  /** The folder that the package had in that commit. */
  folder: string;
  /** The files of the package that it changed, without changelogs. */
  files: ChangedFile[];
  /** The version that it wrote into package.xml. `isNewPackage` is true if it added that file. */
  newVersion?: { version: string; isNewPackage: boolean };
  /** Set if it changed the package's changelog. */
  changelog?: Revisions;
}

/** The commits that HEAD reaches and that changed the package, newest first. */
export type PackageHistory = PackageChange[];

export interface PackageLocation {
  name: string;
  /** Both are paths from the root of the repository. The changelog is in another folder if the package links to it. */
  folder: string;
  changelog: string;
  /** Tells the further files, by their paths from the root, whose commits are the package's too. */
  isIncluded?: (path: string) => boolean;
}

function isInFolder(path: string, folder: string): boolean {
  return folder === '' || (path.startsWith(folder) && path[folder.length] === '/');
}

/** The settings of CI services, git hooks and rep132, in the root of a repository. They are no part of a package that is there. */
const CI_SETTING =
  /^(?:\.(?:github|gitlab|gitea|forgejo|circleci|buildkite|woodpecker|azure-pipelines|travis|ci|githooks|husky)\/|\.?(?:gitlab-ci|travis|appveyor|drone|cirrus|woodpecker|azure-pipelines|bitbucket-pipelines|pre-commit-config|mergify|codecov)\.ya?ml$|\.?renovate(?:rc)?\.json5?$|Jenkinsfile$|\.rep132\.json$)/;

function isInPackage(path: string, folder: string): boolean {
  return folder === '' ? !CI_SETTING.test(path) : isInFolder(path, folder);
}

/** A path from the package's folder. A path outside that folder stays as it is. */
export function pathInPackage(path: string, folder: string): string {
  return folder !== '' && isInFolder(path, folder) ? path.slice(folder.length + 1) : path;
}

/** Those of `files` that belong to the package in `folder`, without changelogs. */
export function filesInFolder(files: ChangedFile[], folder: string): ChangedFile[] {
  return files.filter(({ path }) => isInPackage(path, folder) && lastPathPart(path) !== CHANGELOG_NAME);
}

/** The folder of a package, and then those that it had before. */
export function listFolders(folder: string, changes: PackageHistory): string[] {
  const folders = new Set([folder]);
  for (const change of changes) if (change.files.length > 0) folders.add(change.folder);
  return [...folders];
}

/** A folder that a package is in, or was in. */
interface PackageFolder {
  folder: string;
  changes: PackageHistory;
  /** The commits in which the folder is not this package's: after the package left it, or before it came. */
  otherCommits?: Set<string>;
  /** The commit in which the package left the folder, if it has. */
  leftIn?: string;
  /** For a folder that it has left: the commits of the repository that it was made in, where several were merged. */
  ownCommits?: Set<string>;
}

/** Where the files of all packages are and were. */
interface PackageMap {
  byFolder: Map<string, PackageFolder[]>;
  /** Former names are in here too. */
  byName: Map<string, PackageHistory>;
  /** The packages whose changelog is a link, by the file that it points to. */
  byLinkedChangelog: Map<string, PackageHistory[]>;
  withIncludedFiles: (PackageFolder & Required<Pick<PackageLocation, 'isIncluded'>>)[];
}

/** Whether two package.xml files differ in nothing but the package's name. */
function differOnlyInName(history: History, oldId: string | undefined, newId: string | undefined): boolean {
  const [oldText, newText] = [oldId, newId].map((id) => {
    const name = oldManifest(history, id)?.name;
    return name && history.texts.get(id ?? '')?.replaceAll(name, '');
  });
  return !!oldText && oldText === newText;
}

/** If the commit that deleted `manifest` only renamed its package, returns the new folder of that package. */
export function findRenamedFolder(history: History, commit: Commit, manifest: ChangedFile): string | undefined {
  const added = commit.files.filter(({ before }) => !before);
  const newManifests = added.filter(({ path }) => isManifestPath(path));
  if (newManifests.length === 0) return undefined;
  const newFolders = new Set(newManifests.map(({ path }) => parentFolder(path)));
  const folder = parentFolder(manifest.path);
  const deleted = commit.files.filter(({ path, after }) => !after && foldersAbove(path).includes(folder));
  const deletedNames = new Map(deleted.map(({ path, before }) => [before, lastPathPart(path)]));
  // Unrelated packages have the same licence and the same empty __init__.py.
  const moved = added.filter(({ path, after }) => {
    const name = lastPathPart(path);
    return deletedNames.get(after) === name && !/^(?:LICENSE|__init__)/.test(name);
  });
  const alike = newManifests.filter(({ after }) => differOnlyInName(history, manifest.before, after));
  const evidence = alike.length === 1 ? [...moved, ...alike] : moved;
  return evidence.flatMap(({ path }) => foldersAbove(path)).find((above) => newFolders.has(above));
}

/** The package that an edited or deleted package.xml belongs to today. */
function findPackageToday(
  history: History,
  { byFolder, byName }: PackageMap,
  commit: Commit,
  manifest: ChangedFile,
): PackageHistory | undefined {
  const name = oldManifest(history, manifest.after ?? manifest.before)?.name;
  const sameName = byName.get(name ?? '');
  const hasName = ({ path, after }: ChangedFile): boolean =>
    isManifestPath(path) && oldManifest(history, after)?.name === name;
  if (manifest.after || (sameName && commit.files.some(hasName))) return sameName;
  // After a rename, a new package can take the old name.
  const renamed = findRenamedFolder(history, commit, manifest);
  return (renamed === undefined ? undefined : byFolder.get(renamed)?.[0]?.changes) ?? sameName;
}

/** Goes back through the changes to package.xml files, and adds the names and folders that the packages had before. */
function addFormerNamesAndFolders(graph: Graph, packages: PackageMap): void {
  const { history } = graph;
  for (const commit of history.commits.values()) {
    if (!graph.reached.has(commit.id)) continue;
    let commitsAfterMove: Set<string> | undefined;
    for (const manifest of commit.files.filter(({ path }) => isManifestPath(path))) {
      const formerName = oldManifest(history, manifest.before)?.name;
      const changes = formerName === undefined ? undefined : findPackageToday(history, packages, commit, manifest);
      if (formerName === undefined || !changes) continue;
      // A package.xml that was copied from another package, and corrected later, does not take that package's name.
      if (!manifest.after || !packages.byName.has(formerName)) packages.byName.set(formerName, changes);

      const folder = parentFolder(manifest.path);
      if (manifest.after || packages.byFolder.get(folder)?.some((known) => known.changes === changes)) continue;
      commitsAfterMove ??= graph.descendantsOf(commit.id);
      const holders = getOrCreate(packages.byFolder, folder, () => []);
      for (const later of holders) later.otherCommits ??= graph.ancestorsOf([commit.id]);
      holders.push({ folder, changes, otherCommits: commitsAfterMove, leftIn: commit.id });
    }
  }
}

/**
 * Repositories that are each moved into a folder and then merged all had their package in the same place, the root.
 * So a former folder counts only in the commits that share a first commit with the one that put the package there.
 */
function separateMergedRepositories(graph: Graph, { byFolder, byName }: PackageMap): void {
  const commits = [...graph.history.commits.values()];
  const roots = commits.filter(({ id, parents }) => parents.length === 0 && !graph.cutOff.has(id));
  if (roots.length < 2) return;
  const grownFrom = memoize((root: string): string[] => [root, ...graph.descendantsOf(root)]);
  for (const holder of [...byFolder.values()].flat()) {
    const { folder, changes, leftIn } = holder;
    if (leftIn === undefined) continue;
    const manifestPath = pathInFolder(folder, MANIFEST_NAME);
    const additions = commits.flatMap(({ id, files }) => {
      const added = files.find(({ path, before }) => !before && path === manifestPath);
      return added && graph.isAncestor(id, leftIn) ? { id, name: oldManifest(graph.history, added.after)?.name } : [];
    });
    // A package.xml can start as a copy, with the name of another package.
    const named = additions.filter(({ name = '' }) => byName.get(name) === changes);
    const own = named.length > 0 ? named : additions;
    const ownRoots = roots.filter((root) => own.some(({ id }) => graph.isAncestor(root.id, id)));
    if (ownRoots.length > 0) holder.ownCommits = new Set(ownRoots.flatMap(({ id }) => grownFrom(id)));
  }
}

/** The change of `commit` in a package's history. It is added if this is the first file of that commit. */
function changeFor(changes: PackageHistory, commit: Commit, folder: string): PackageChange {
  const last = changes.at(-1);
  if (last?.commit === commit) return last;
  const change: PackageChange = { commit, folder, files: [] };
  changes.push(change);
  return change;
}

/** git shows a move as a deletion and an addition. Together they give the file's content before and after. */
function joinRevisions(file: Revisions, other: Revisions | undefined): Revisions {
  return { before: other?.before ?? file.before, after: other?.after ?? file.after };
}

function findNewVersion(history: History, manifest: Revisions): PackageChange['newVersion'] {
  const version = versionSetInManifest(history, manifest);
  return version === undefined ? undefined : { version, isNewPackage: !manifest.before };
}

/** Adds a commit to the history of each package that it changed. */
function addCommit(
  history: History,
  commit: Commit,
  { byLinkedChangelog, withIncludedFiles }: PackageMap,
  packagesAround: (path: string) => PackageFolder[],
): void {
  const manifests = new Map<PackageChange, Revisions>();
  for (const file of commit.files) {
    const linkingPackages = byLinkedChangelog.get(file.path);
    for (const changes of linkingPackages ?? []) changeFor(changes, commit, parentFolder(file.path)).changelog = file;
    for (const { folder, changes, otherCommits, ownCommits } of packagesAround(file.path)) {
      if (otherCommits?.has(commit.id) || ownCommits?.has(commit.id) === false) continue;
      if (linkingPackages?.includes(changes) || !isInPackage(file.path, folder)) continue;
      const change = changeFor(changes, commit, folder);
      if (change.files.length === 0) change.folder = folder;
      const path = pathInPackage(file.path, folder);
      if (path === CHANGELOG_NAME) change.changelog = joinRevisions(file, change.changelog);
      if (path === MANIFEST_NAME) manifests.set(change, joinRevisions(file, manifests.get(change)));
      if (lastPathPart(path) !== CHANGELOG_NAME) change.files.push(file);
    }
    for (const { folder, changes, isIncluded } of withIncludedFiles) {
      if (lastPathPart(file.path) === CHANGELOG_NAME || !isIncluded(file.path)) continue;
      const { files } = changeFor(changes, commit, folder);
      if (files.at(-1) !== file) files.push(file);
    }
  }
  for (const [change, manifest] of manifests) change.newVersion = findNewVersion(history, manifest);
}

/** The history of each package, in the order given. */
export function splitHistoryByPackage(graph: Graph, locations: PackageLocation[]): PackageHistory[] {
  const packages: PackageMap = {
    byFolder: new Map(),
    byName: new Map(),
    byLinkedChangelog: new Map(),
    withIncludedFiles: [],
  };
  const histories = locations.map(({ name, folder, changelog, isIncluded }) => {
    const changes: PackageHistory = [];
    if (isIncluded) packages.withIncludedFiles.push({ folder, changes, isIncluded });
    packages.byFolder.set(folder, [{ folder, changes }]);
    packages.byName.set(name, changes);
    if (changelog !== pathInFolder(folder, CHANGELOG_NAME))
      getOrCreate(packages.byLinkedChangelog, changelog, () => []).push(changes);
    return changes;
  });
  addFormerNamesAndFolders(graph, packages);
  separateMergedRepositories(graph, packages);

  const cache = new Map<string, PackageFolder[]>();
  const packagesAround = (path: string): PackageFolder[] =>
    getOrCreate(cache, parentFolder(path), () =>
      foldersAbove(path).flatMap((folder) => packages.byFolder.get(folder) ?? []),
    );
  for (const commit of graph.history.commits.values())
    if (graph.reached.has(commit.id)) addCommit(graph.history, commit, packages, packagesAround);
  return histories;
}
