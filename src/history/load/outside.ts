/** Reads which packages a commit has, to tell which of the unreleased commits are outside all of them. */
import { readDiffs } from '../../git/diffs';
import type { ChangedFile, Commit } from '../../git/log';
import { listTree } from '../../git/objects';
import { CHANGELOG_NAME, isManifestPath, MANIFEST_NAME } from '../../manifest/file-names';
import { lastPathPart, parentFolder, pathInFolder } from '../../text/folders';
import { IGNORE_MARKERS } from '../../workspace/find-packages';
import type { FileContents } from '../file-contents';
import type { Graph } from '../graph';
import { searchManifest } from '../old-manifests';
import {
  findHiddenPackageFolders,
  findPackageFolders,
  findRemovedPackages,
  isReleaseCommitOutsidePackages,
  type PackagesToday,
  type RemovedPackage,
} from '../outside';
import { splitHistoryByPackage, type PackageHistory, type PackageLocation } from '../package-changes';
import type { KnownVersions } from '../release-commits';
import { readDiffsToParents } from './balance';
import { mapWithFileContents, readTexts } from './file-contents';
import { readManifests } from './history';
import type { Repository } from './repository';

type Tree = ReturnType<typeof listTree>;

export interface OutsidePackages {
  /** The unreleased commits that changed no package of the repository, newest first. No merges or release commits. */
  outside: Commit[];
  /** The packages that were removed or hidden since the last release. */
  removedPackages: RemovedPackage[];
}

interface OutsideRequest extends KnownVersions {
  /** The packages whose ledgers were asked for. */
  packages: (PackageLocation & { changes: PackageHistory })[];
  /** These commits and their ancestors are released. */
  releasedTips: string[];
}

/** The packages in these folders of a commit. */
function readPackageLocations(repository: Repository, tree: Tree, folders: string[]): PackageLocation[] {
  const manifestId = (folder: string): string => tree.get(pathInFolder(folder, MANIFEST_NAME))?.id ?? '';
  const manifests = readTexts(repository, folders.map(manifestId).filter(Boolean));
  return folders.map((folder) => ({
    name: searchManifest(manifests.get(manifestId(folder)) ?? '').name ?? lastPathPart(folder),
    folder,
    changelog: pathInFolder(folder, CHANGELOG_NAME),
  }));
}

function readHiddenPackages(repository: Repository, tree: Tree, unreleased: Commit[]): RemovedPackage[] {
  const hidden = findHiddenPackageFolders(unreleased, [...tree.keys()], IGNORE_MARKERS);
  const folders = hidden.map(({ folder }) => folder);
  const locations = readPackageLocations(repository, tree, folders);
  return hidden.map(({ commit, hiddenBy }, index) => ({ name: locations[index]?.name ?? '', commit, hiddenBy }));
}

function describePackagesToday(packages: PackageLocation[], paths: string[]): PackagesToday {
  return {
    names: new Set(packages.map(({ name }) => name)),
    wasPackage(commit, manifest) {
      const added = new Set(commit.files.filter(({ before }) => !before).map(({ path }) => path));
      const deleted = commit.files.filter(({ after }) => !after).map(({ path }) => path);
      const pathsBefore = [...paths.filter((path) => !added.has(path)), ...deleted];
      return findPackageFolders(pathsBefore, IGNORE_MARKERS).includes(parentFolder(manifest.path));
    },
  };
}

function withoutPackageChanges(commits: Commit[], histories: PackageHistory[]): Commit[] {
  const remaining = new Set(commits);
  for (const changes of histories) for (const { commit } of changes) remaining.delete(commit);
  return [...remaining];
}

function isDeletedManifest({ path, after }: ChangedFile): boolean {
  return after === undefined && isManifestPath(path);
}

/** The merges that deleted a released package.xml which no commit deleted. Each has the files that it changed. */
function readMergesDeletingManifests(root: string, graph: Graph, unreleased: Commit[], tips: string[]): Commit[] {
  const merges = unreleased.filter(({ parents }) => parents.length > 1);
  const reachedTips = tips.filter((id) => graph.isReachedRelease(id));
  const [from] = reachedTips.sort((a, b) => graph.position(a) - graph.position(b));
  if (merges.length === 0 || from === undefined) return [];
  const [sinceRelease = []] = readDiffs(root, [{ from, to: graph.head }]);
  const explained = new Set(unreleased.flatMap(({ files }) => files.filter(isDeletedManifest).map(({ path }) => path)));
  const unexplained = sinceRelease.filter((file) => isDeletedManifest(file) && !explained.has(file.path));
  if (unexplained.length === 0) return [];

  const diffs = readDiffsToParents(root, merges);
  const causes = unexplained.flatMap(
    ({ path }) => diffs.findLast(({ fileByPath }) => fileByPath.has(path) && !fileByPath.get(path)?.after) ?? [],
  );
  return [...new Set(causes)].map(({ merge, fileByPath }) => ({ ...merge, files: [...fileByPath.values()] }));
}

export function readOutsidePackages(
  repository: Repository,
  graph: Graph,
  contents: FileContents,
  request: OutsideRequest,
): OutsidePackages {
  const { history, head, reached, cutOff } = graph;
  const released = graph.ancestorsOf(request.releasedTips);
  const unreleased = [...history.commits.values()].filter(
    ({ id }) => reached.has(id) && !released.has(id) && !cutOff.has(id),
  );
  const commits = unreleased.filter(({ parents }) => parents.length < 2);
  const requestedHistories = request.packages.map(({ changes }) => changes);
  const candidates = withoutPackageChanges(commits, requestedHistories);
  const merges = readMergesDeletingManifests(repository.root, graph, unreleased, request.releasedTips);
  const mayRemove = merges.length > 0 || commits.some(({ files }) => files.some(isDeletedManifest));
  const mayHide = commits.some(({ files }) => files.some(({ path }) => IGNORE_MARKERS.includes(lastPathPart(path))));
  if (candidates.length === 0 && !mayRemove && !mayHide) return { outside: [], removedPackages: [] };

  const tree = listTree(repository.root, head);
  const paths = [...tree.keys()];
  const requestedFolders = new Set(request.packages.map(({ folder }) => folder));
  const otherFolders = findPackageFolders(paths, IGNORE_MARKERS).filter((folder) => !requestedFolders.has(folder));
  const others = readPackageLocations(repository, tree, otherFolders);
  const outside = withoutPackageChanges(candidates, others.length > 0 ? splitHistoryByPackage(graph, others) : []);
  const isReleaseCommit = mapWithFileContents(repository, contents, outside, (commit) =>
    isReleaseCommitOutsidePackages(history, contents, commit, request),
  );
  const today = describePackagesToday([...request.packages, ...others], paths);
  const texts = new Map([...history.texts, ...readManifests(repository, merges)]);
  const newestFirst = graph.sortNewestFirst([...commits, ...merges]);
  const removed = mayRemove ? findRemovedPackages({ ...history, texts }, newestFirst, today) : [];
  const hidden = mayHide ? readHiddenPackages(repository, tree, commits) : [];
  return {
    outside: outside.filter((_, index) => !isReleaseCommit[index]),
    removedPackages: [...removed, ...hidden.filter(({ name }) => !today.names.has(name))],
  };
}
