/** Runs the gate on a tag or a commit that anyone has made, for `rep132 verify`. It asks no remote and changes nothing. */
import { versionKey } from '../../changelog/version';
import type { QuotedFinding } from '../../check/finding';
import { warnOfRemovedPackages } from '../../draft/load/warnings';
import { requireCommit } from '../../git/commits';
import type { Commit } from '../../git/log';
import { shortId } from '../../history/commits';
import { unlistedCommits } from '../../history/ledger';
import type { Repository } from '../../history/load/repository';
import { isNoRelease } from '../../history/tags';
import { displayPath } from '../../host/paths';
import type { Reporter } from '../../host/reporter';
import { getOrCreate } from '../../text/collections';
import { InputError, unlessError, UserError } from '../../text/errors';
import { IGNORE_MARKERS } from '../../workspace/find-packages';
import { packageName, packagesUnderTag } from '../tag-scope';
import { releasedVersion, tagHasVersion, verify, type Candidate, type CommittedPackage } from '../verify';
import {
  loadCommitContents,
  readLedgersAtCommit,
  RepositoryAtCommit,
  toEditablePackage,
  type CommitContents,
} from './committed-packages';
import { hasOwnTags } from './release-groups';

export interface VerifiedRevision {
  commit: string;
  /** The tags whose names were judged. */
  tags: string[];
  /** The names of the packages that were judged. */
  packages: string[];
  version: string | undefined;
  findings: QuotedFinding[];
  /** It is `false` if the history could not be read far enough to find every commit with no entry. */
  isComplete: boolean;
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
    return editable && hasOwnTags(atCommit, editable);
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

/** The commits since the previous release that no section of the candidate lists, or `undefined` if the history cannot tell. */
async function findUnlistedCommits(
  repository: Repository,
  contents: CommitContents,
  candidate: Candidate,
  reporter: Reporter,
): Promise<Map<Commit, CommittedPackage[]> | undefined> {
  const version = releasedVersion(candidate);
  const released = candidate.packages.filter(
    (pkg) => toEditablePackage(pkg) && unlessError(pkg.manifest)?.manifest.version === version,
  );
  const unlisted = new Map<Commit, CommittedPackage[]>();
  if (version === undefined || released.length === 0) return unlisted;
  // A tag with another version is an error. Its commits would be compared with the sections of an earlier release.
  if (candidate.tag !== undefined && !tagHasVersion(candidate.tag, version)) return unlisted;

  const cannotTell = (cause: string): undefined =>
    void reporter.warn(undefined, { message: `cannot look for commits with no entry: ${cause}` });
  const packages = released.flatMap((pkg) => toEditablePackage(pkg) ?? []);
  const result = await readLedgersAtCommit(
    repository,
    contents,
    packages,
    { releasing: versionKey(version) },
    reporter,
  ).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    return cannotTell(error.message);
  });
  if (!result) return undefined;
  if (result.ledgers.some(({ complete }) => !complete))
    return cannotTell('this clone is shallow. Run "git fetch --unshallow --tags", or check out with fetch-depth: 0.');

  result.ledgers.forEach((ledger, index) => {
    for (const commit of unlistedCommits(result.graph, [ledger]))
      getOrCreate(unlisted, commit, () => []).push(released[index] as CommittedPackage);
  });
  warnOfRemovedPackages(result.removedPackages, reporter);
  return unlisted;
}

/** Only a package in the root can have such a file and still be found. bloom skips it there too. */
function hasIgnoreMarker({ files }: CommittedPackage): boolean {
  return (files.fileNames ?? []).some((name) => IGNORE_MARKERS.includes(name));
}

export async function verifyRevision(
  repository: Repository,
  ref: string,
  configFile: string | undefined,
  reporter: Reporter,
): Promise<VerifiedRevision> {
  const { commit, tags } = findTagsToJudge(repository, ref);
  const contents = loadCommitContents(repository, commit, { configFile });
  if (contents.packages.every(hasIgnoreMarker))
    throw new InputError(
      `${ref} holds no package.xml outside hidden and ignored folders, so bloom has nothing to release.`,
      {
        file: displayPath(repository.root),
      },
    );
  if (tags.length === 0)
    reporter.note(`${shortId(commit)} has no version tag, so it is checked as if you tagged it now.`);

  const candidates = listCandidates(repository, contents, tags);
  // Two tags on one commit find the same faults.
  const findings = new Map<string, QuotedFinding>();
  let isComplete = true;
  for (const candidate of candidates) {
    const unlisted = await findUnlistedCommits(repository, contents, candidate, reporter);
    if (!unlisted) isComplete = false;
    for (const finding of verify({ ...candidate, unlistedCommits: unlisted }))
      findings.set([finding.file, finding.line, finding.message].join('\n'), finding);
  }
  const versions = new Set(candidates.map(releasedVersion));
  const judged = new Set(candidates.flatMap(({ packages }) => packages));
  return {
    commit,
    tags,
    packages: [...judged].map((pkg) => packageName(pkg) ?? pkg.files.folder),
    version: versions.size === 1 ? [...versions][0] : undefined,
    findings: [...findings.values()],
    isComplete,
  };
}
