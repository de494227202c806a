/** Reads what the gate needs of a tag or a commit that anyone has made, for `rep132 verify`. It asks no remote. */
import { versionKey } from '../../changelog/version';
import { warnOfRemovedPackages } from '../../draft/load/warnings';
import { requireCommit } from '../../git/commits';
import type { Commit } from '../../git/log';
import { unlistedCommits } from '../../history/ledger';
import type { Repository } from '../../history/load/repository';
import { hasOwnTags, isNoRelease } from '../../history/tags';
import type { Reporter } from '../../host/reporter';
import { getOrCreate } from '../../text/collections';
import { unlessError, UserError } from '../../text/errors';
import { IGNORE_MARKERS } from '../../workspace/find-packages';
import { hadMarkers } from '../entries';
import { packagesUnderTag } from '../tag-scope';
import { releasedVersion, tagHasVersion, type Candidate, type CommittedPackage } from '../verify';
import {
  loadCommitContents,
  readLedgersAtCommit,
  RepositoryAtCommit,
  toEditablePackage,
  toEditablePackages,
  type CommitContents,
} from './committed-packages';

export interface Revision {
  commit: string;
  /** The tags whose names are judged. */
  tags: string[];
  /** It is `false` if bloom would find no package in the commit. */
  hasPackages: boolean;
  /** With `historyError`, the history could not be read far enough to find the commits with no entry. */
  candidates: (Candidate & { historyError?: UserError | 'shallow' })[];
}

/** A name such as `1.2.3`, `lidar-1.2` or `v2`. Others, such as `latest` and `ros2-stable`, only name a commit. */
const NAME_WITH_VERSION = /\d\.\d|^v?\d+$/;

/** The tag that `ref` names or, for a commit, its version tags. */
function findTagsToJudge(repository: Repository, ref: string): { commit: string; tags: string[] } {
  const named = repository.readRefs().tags.find(({ name }) => name === ref.replace(/^(?:refs\/)?tags\//, ''));
  const commit = requireCommit(repository.root, named ? `refs/tags/${named.name}` : ref);
  if (named && NAME_WITH_VERSION.test(named.name)) return { commit, tags: [named.name] };
  const onCommit = repository.readTags().filter((tag) => tag.commit === commit && !isNoRelease(tag));
  return { commit, tags: onCommit.map(({ name }) => name) };
}

/** With no tag to go by: each package that has tags of its own alone, and all the others together. */
function groupWithoutTag(
  repository: Repository,
  contents: CommitContents,
  packages: CommittedPackage[],
): CommittedPackage[][] {
  const atCommit = new RepositoryAtCommit(repository, contents);
  const alone = packages.filter((pkg) => {
    const editable = toEditablePackage(pkg);
    return editable && hasOwnTags(atCommit.readTags(), atCommit.loadTagOwner(editable));
  });
  const together = packages.filter((pkg) => !alone.includes(pkg));
  return [...(together.length > 0 ? [together] : []), ...alone.map((pkg) => [pkg])];
}

function listCandidates(repository: Repository, contents: CommitContents, tags: string[]): Candidate[] {
  const judged = contents.packages.filter(({ ignored }) => !ignored);
  const groups =
    tags.length > 0
      ? tags.map((tag) => ({
          tag,
          packages: (packagesUnderTag(tag, contents.packages) ?? judged).filter(({ ignored }) => !ignored),
        }))
      : groupWithoutTag(repository, contents, judged).map((packages) => ({ tag: undefined, packages }));
  return groups.map(({ tag, packages }) => {
    const otherPackages = contents.packages.filter((pkg) => !packages.includes(pkg));
    return { tag, packages, otherPackages };
  });
}

/** The commits since the previous release that no section of the candidate lists, or else why the history cannot tell. */
async function findUnlistedCommits(
  repository: Repository,
  contents: CommitContents,
  candidate: Candidate,
  reporter: Reporter,
): Promise<Pick<Revision['candidates'][number], 'unlistedCommits' | 'hadMarkers' | 'historyError'>> {
  const version = releasedVersion(candidate);
  const released = candidate.packages.filter(
    (pkg) => toEditablePackage(pkg) && unlessError(pkg.manifest)?.manifest.version === version,
  );
  const unlisted = new Map<Commit, CommittedPackage[]>();
  if (version === undefined || released.length === 0) return {};
  // A tag with another version is an error. Its commits would be compared with the sections of an earlier release.
  if (candidate.tag !== undefined && !tagHasVersion(candidate.tag, version)) return {};

  const options = { releasing: versionKey(version) };
  const result = await readLedgersAtCommit(repository, contents, toEditablePackages(released), options, reporter).catch(
    (error: unknown) => {
      if (error instanceof UserError) return error;
      throw error;
    },
  );
  if (result instanceof UserError) return { historyError: result };
  if (result.ledgers.some(({ complete }) => !complete)) return { historyError: 'shallow' };

  result.ledgers.forEach((ledger, index) => {
    for (const commit of unlistedCommits(result.graph, [ledger]))
      getOrCreate(unlisted, commit, () => []).push(released[index] as CommittedPackage);
  });
  warnOfRemovedPackages(result.removedPackages, reporter);
  return { unlistedCommits: unlisted, hadMarkers: hadMarkers(result.ledgers) };
}

/** Only a package in the root can have such a file and still be found. bloom skips it there too. */
function hasIgnoreMarker({ files }: CommittedPackage): boolean {
  return (files.fileNames ?? []).some((name) => IGNORE_MARKERS.includes(name));
}

export async function readRevision(
  repository: Repository,
  ref: string,
  configFile: string | undefined,
  reporter: Reporter,
): Promise<Revision> {
  const { commit, tags } = findTagsToJudge(repository, ref);
  const contents = loadCommitContents(repository, commit, { configFile });
  const hasPackages = !contents.packages.every(hasIgnoreMarker);
  const candidates: Revision['candidates'] = [];
  for (const candidate of hasPackages ? listCandidates(repository, contents, tags) : []) {
    candidates.push({ ...candidate, ...(await findUnlistedCommits(repository, contents, candidate, reporter)) });
  }
  return { commit, tags, hasPackages, candidates };
}
