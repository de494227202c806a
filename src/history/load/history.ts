/** Reads as much of a repository's history as the ledgers of some packages need. */
import { findCommonAncestor } from '../../git/commits';
import { readCommits, type Commit } from '../../git/log';
import { readBlobIds } from '../../git/objects';
import type { Reporter } from '../../host/reporter';
import { isManifestPath, MANIFEST_NAME } from '../../manifest/file-names';
import { pathInFolder } from '../../text/folders';
import type { History } from '../commits';
import { mayBeFromOtherBranch } from '../coverage';
import { searchManifest } from '../old-manifests';
import type { PackageTag, TagOwner } from '../tags';
import { readTexts } from './file-contents';
import type { Repository } from './repository';

interface HistoryRequest {
  head: string;
  /** Further commits whose ancestors are needed: tags on other branches, and the commits that markers name. */
  tips: string[];
  /** For each package: its folder from the root, and its tags. If this is empty, the whole history is read. */
  packages: { folder: string; tags: PackageTag[]; owner: TagOwner }[];
}

/**
 * The commit of the last release, if all packages have the same newest tag and each had the tag's version there.
 * The commits before it are released, and most need not be read.
 */
function findSharedRelease(repository: Repository, { packages }: HistoryRequest): string | undefined {
  const newestTags = packages.map(({ tags }) => tags.find(({ reached }) => reached));
  const [tag] = newestTags;
  if (!tag || newestTags.some((other) => other?.commit !== tag.commit)) return undefined;
  const isOnOtherCommit = ({ version, commit }: PackageTag): boolean =>
    version === tag.version && commit !== tag.commit;
  if (packages.some(({ tags }) => tags.some(isOnOtherCommit))) return undefined;
  if (packages.some(({ owner }) => mayBeFromOtherBranch(tag.version, owner))) return undefined;
  const paths = packages.map(({ folder }) => pathInFolder(folder, MANIFEST_NAME));
  const ids = [...readBlobIds(repository.root, tag.commit, paths).values()];
  const texts = readTexts(repository, ids);
  const versions = ids.map((id) => searchManifest(texts.get(id) ?? '').version);
  return ids.length === paths.length && versions.every((version) => version === tag.version) ? tag.commit : undefined;
}

/**
 * If a branch that started before `release` was merged after it, reads the released commits from that start on.
 * One of them can be the same change as a commit of the branch.
 */
async function readParallelCommits(root: string, release: string, recent: Commit[], head: string): Promise<Commit[]> {
  const recentById = new Map(recent.map((commit) => [commit.id, commit]));
  const reached = new Set([head]);
  for (const id of reached) for (const parent of recentById.get(id)?.parents ?? []) reached.add(parent);
  const branchStarts = [...reached].filter((id) => !recentById.has(id) && id !== release);
  if (branchStarts.length === 0) return [];
  return readCommits(root, { tips: [release], after: findCommonAncestor(root, [release, ...branchStarts]) });
}

/** The text of each package.xml before and after `commits`. */
export function readManifests(repository: Repository, commits: Commit[]): Map<string, string> {
  const manifests = commits.flatMap(({ files }) => files.filter(({ path }) => isManifestPath(path)));
  const ids = manifests.flatMap(({ before, after }) => [before, after].filter((id) => id !== undefined));
  return readTexts(repository, ids);
}

export async function readHistory(
  repository: Repository,
  request: HistoryRequest,
  reporter: Reporter,
): Promise<History> {
  const { root } = repository;
  const { head, tips } = request;
  const release = findSharedRelease(repository, request);
  const isWholeLog = !release && tips.length === 0 && head === repository.requireHead();
  const reading =
    (isWholeLog ? repository.wholeLog : undefined) ??
    readCommits(root, { tips: [head, ...new Set(tips)], after: release }, (commits) => reporter.progress({ commits }));
  const recent = await reading;
  const commits = release ? recent.concat(await readParallelCommits(root, release, recent, head)) : recent;
  return {
    commits: new Map(commits.map((commit) => [commit.id, commit])),
    texts: readManifests(repository, commits),
    readDownTo: release,
    shallow: repository.facts.isShallow,
  };
}
