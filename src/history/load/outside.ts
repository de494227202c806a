/** Reads which packages a commit has, to tell which of the unreleased commits are outside all of them. */
import type { Commit } from '../../git/log';
import { listTree } from '../../git/objects';
import { CHANGELOG_NAME, isManifestPath, MANIFEST_NAME } from '../../manifest/file-names';
import { lastPathPart, parentFolder, pathInFolder } from '../../text/folders';
import { IGNORE_MARKERS } from '../../workspace/find-packages';
import type { FileContents } from '../file-contents';
import type { Graph } from '../graph';
import { searchManifest } from '../old-manifests';
import {
  findPackageFolders,
  findRemovedPackages,
  isReleaseCommitOutsidePackages,
  type PackagesToday,
  type RemovedPackage,
} from '../outside';
import { splitHistoryByPackage, type PackageHistory, type PackageLocation } from '../package-changes';
import type { KnownVersions } from '../release-commits';
import { mapWithFileContents, readTexts } from './file-contents';
import type { Repository } from './repository';

export interface OutsidePackages {
  /** The unreleased commits that changed no package of the repository, newest first. No merges or release commits. */
  outside: Commit[];
  /** The packages that were removed since the last release. */
  removedPackages: RemovedPackage[];
}

export interface OutsideRequest extends KnownVersions {
  /** The packages whose ledgers were asked for. */
  packages: (PackageLocation & { changes: PackageHistory })[];
  /** These commits and their ancestors are released. */
  releasedTips: string[];
}

/** The packages of `head` that are not among `known`, and the paths of all its files. */
function readOtherPackages(
  repository: Repository,
  head: string,
  known: PackageLocation[],
): { others: PackageLocation[]; paths: string[] } {
  const tree = listTree(repository.root, head);
  const paths = [...tree.keys()];
  const knownFolders = new Set(known.map(({ folder }) => folder));
  const folders = findPackageFolders(paths, IGNORE_MARKERS).filter((folder) => !knownFolders.has(folder));
  const manifestId = (folder: string): string => tree.get(pathInFolder(folder, MANIFEST_NAME))?.id ?? '';
  const manifests = readTexts(repository, folders.map(manifestId));
  const others = folders.map((folder) => ({
    name: searchManifest(manifests.get(manifestId(folder)) ?? '').name ?? lastPathPart(folder),
    folder,
    changelog: pathInFolder(folder, CHANGELOG_NAME),
  }));
  return { others, paths };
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

export function readOutsidePackages(
  repository: Repository,
  graph: Graph,
  contents: FileContents,
  request: OutsideRequest,
): OutsidePackages {
  const { history, head, reached, cutOff } = graph;
  const released = graph.ancestorsOf(request.releasedTips);
  const unreleased = [...history.commits.values()].filter(
    ({ id, parents }) => reached.has(id) && !released.has(id) && !cutOff.has(id) && parents.length < 2,
  );
  const candidates = withoutPackageChanges(
    unreleased,
    request.packages.map(({ changes }) => changes),
  );
  const deletesManifest = unreleased.some(({ files }) =>
    files.some(({ path, after }) => !after && isManifestPath(path)),
  );
  if (candidates.length === 0 && !deletesManifest) return { outside: [], removedPackages: [] };

  const { others, paths } = readOtherPackages(repository, head, request.packages);
  const outside = withoutPackageChanges(candidates, others.length > 0 ? splitHistoryByPackage(graph, others) : []);
  const isReleaseCommit = mapWithFileContents(repository, contents, outside, (commit) =>
    isReleaseCommitOutsidePackages(history, contents, commit, request),
  );
  const today = describePackagesToday([...request.packages, ...others], paths);
  return {
    outside: outside.filter((_, index) => !isReleaseCommit[index]),
    removedPackages: findRemovedPackages(history, unreleased, today),
  };
}
