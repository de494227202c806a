/** Reads as much of a repository's history as the ledgers of some packages need. */
import { versionKey } from '../../changelog/version';
import { findCommonAncestor, isShallow } from '../../git/commits';
import { readCommits, type ChangedFile, type Commit } from '../../git/log';
import { readBlobIds } from '../../git/objects';
import { decodeFile } from '../../host/read';
import type { Reporter } from '../../host/reporter';
import { isManifestPath, MANIFEST_NAME } from '../../manifest/file-names';
import { tryOrUndefined, unlessError } from '../../text/errors';
import { lastPathPart, pathInFolder } from '../../text/folders';
import { isVersionFile } from '../../version-files/build-files';
import { loadPackage } from '../../workspace/package';
import type { History } from '../commits';
import { commitSubject, versionInSubject } from '../messages';
import type { PackageTag } from '../tags';
import type { Repository } from './repository';

export interface HistoryRequest {
  head: string;
  /** Further commits to read the ancestors of: tags on other branches, and markers. */
  tips: string[];
  /** For each package: its folder from the root, and its tags. With none, all of the history is read. */
  packages: { folder: string; tags: PackageTag[] }[];
  /** Paths from the root that the config names as holding the version. */
  versionFiles: Set<string>;
}

/** The commit of the newest tag that HEAD reaches, if it is that of all packages, and each had its version there. */
function floorOf({ root, readBlobs }: Repository, { packages }: HistoryRequest): string | undefined {
  const newest = packages.map(({ tags }) => tags.find(({ reached }) => reached));
  const [tag] = newest;
  if (!tag || newest.some((each) => each?.commit !== tag.commit)) return undefined;
  const paths = packages.map(({ folder }) => pathInFolder(folder, MANIFEST_NAME));
  const ids = [...readBlobIds(root, tag.commit, paths).values()];
  const versions = [...readBlobs(ids).values()].map((bytes) => {
    const { manifest } = loadPackage({ folder: '', manifest: MANIFEST_NAME, changelog: undefined }, (path) =>
      decodeFile(path, bytes),
    );
    return versionKey(unlessError(manifest)?.manifest.version ?? '');
  });
  return ids.length === paths.length && versions.every((version) => version === tag.version) ? tag.commit : undefined;
}

/** The commits below the floor that not all of `recent` descend from. Only those can be the same change as one of them. */
async function readBeside(root: string, floor: string, recent: Commit[], head: string): Promise<Commit[]> {
  const byId = new Map(recent.map((commit) => [commit.id, commit]));
  const reached = new Set([head]);
  for (const id of reached) for (const parent of byId.get(id)?.parents ?? []) reached.add(parent);
  const edge = [...reached].filter((id) => !byId.has(id) && id !== floor);
  if (edge.length === 0) return [];
  const shared = findCommonAncestor(root, [floor, ...edge]);
  return readCommits(root, { tips: [floor], after: shared });
}

/** The manifests that commits touched, and the files that can have changed only by a new version along with them. */
function filesToRead(commits: Commit[], versionFiles: Set<string>): ChangedFile[] {
  return commits.flatMap((commit) => {
    const manifests = commit.files.filter(({ path }) => isManifestPath(path));
    if (manifests.length === 0 || versionInSubject(commitSubject(commit))) return manifests;
    const copies = commit.files.filter(
      ({ path, before, after }) => before && after && (isVersionFile(lastPathPart(path)) || versionFiles.has(path)),
    );
    return [...manifests, ...copies];
  });
}

export async function readHistory(
  repository: Repository,
  request: HistoryRequest,
  reporter: Reporter,
): Promise<History> {
  const { root } = repository;
  const { head, tips } = request;
  const floor = floorOf(repository, request);
  const range = { tips: [head, ...new Set(tips)], after: floor };
  const isWhole = !floor && tips.length === 0 && head === repository.readHead();
  const reading =
    (isWhole ? repository.wholeLog : undefined) ??
    readCommits(root, range, (commits) => reporter.progress({ commits }));
  const shallow = isShallow(root);
  const recent = await reading;
  const commits = floor ? recent.concat(await readBeside(root, floor, recent, head)) : recent;
  const ids = filesToRead(commits, request.versionFiles).flatMap(({ before, after }) =>
    [before ?? [], after ?? []].flat(),
  );
  const texts = new Map<string, string>();
  for (const [id, bytes] of repository.readBlobs(ids))
    texts.set(id, tryOrUndefined(() => decodeFile('', bytes))?.text ?? '');
  return { commits: new Map(commits.map((commit) => [commit.id, commit])), texts, readDownTo: floor, shallow };
}
