/** Reads, once, the state of a repository and its remote that a release is planned from. */
import { versionKey } from '../changelog/version';
import { readCheckout, type Checkout } from '../git/checkout';
import { isAncestor } from '../git/commits';
import { markReachedTags, type TagRef } from '../git/refs';
import { fetchObject, listRemoteRefs, readPushUrls, type RemoteRefs } from '../git/remote';
import type { Unpushed } from '../git/unpushed';
import type { Destination } from '../git/write';
import type { Repository } from '../history/load/repository';
import { tagsOfPackage, versionTags, type PackageTag, type VersionTag } from '../history/tags';
import type { Reporter } from '../host/reporter';
import { tryOrUndefined } from '../text/errors';
import type { EditablePackage } from '../workspace/editable';
import type { RouteEvidence } from './choose/route';
import { findBranchToPush, findFetchRemote, findPushRemote, requirePushRemote } from './read/destination';
import { findOwnUnpushed } from './read/unpushed';
import type { ReleaseChoices } from './request';

/** What the next version and tag depend on. */
export interface RepositoryState {
  repository: Repository;
  /** The packages that are released together. */
  packages: EditablePackage[];
  /** The release branch: that of `--branch`, or else the one that is checked out. */
  branch: string | undefined;
  /** The remotes that were asked: those that a push goes to, and the one that the branch fetches from. */
  remotes: RemoteRefs[];
  /** The tags of the clone, and those that only a remote has. */
  tags: VersionTag[];
  /** The clone is shallow and its remote did not answer, so there can be tags that are not known here. */
  mayLackTags: boolean;
  unpushed: Unpushed | undefined;
}

export interface ReleaseState extends RepositoryState {
  checkout: Checkout;
  /** Whether `packages` is meant to be all of the repository. */
  isWholeRepository: boolean;
  /** It is `undefined` if nothing is pushed. */
  destination: Destination | undefined;
  /** What a push to `destination` goes to. A remote can have several URLs to push to. */
  pushTargets: RemoteRefs[];
  /** For `--edit`: the sections to release can have uncommitted edits, since the user sees them in the editor. */
  acceptsEditedSections?: boolean;
}

/** The state as far as the clone knows it, for the commands that ask no remote. */
export function readLocalState(repository: Repository, packages: EditablePackage[]): RepositoryState {
  const branch = repository.readRefs().current;
  return {
    repository,
    packages,
    branch,
    remotes: [],
    tags: repository.readTags(),
    mayLackTags: false,
    unpushed: findOwnUnpushed({ repository, packages, branch }),
  };
}

/** The tags of the released packages, each package's newest first. */
export function findPackageTags({
  repository,
  packages,
  branch,
  tags,
}: Pick<RepositoryState, 'repository' | 'packages' | 'branch' | 'tags'>): PackageTag[] {
  return packages.flatMap((pkg) => tagsOfPackage(tags, repository.loadTagOwner(pkg, branch)));
}

/** The branch on the remote that the release is pushed to. With `--no-push` or `--finish`, it is the checked-out one. */
export function targetBranchName({ destination, checkout }: ReleaseState): string | undefined {
  return destination?.ref?.replace('refs/heads/', '') ?? checkout.branch;
}

/** The tag of this name, on the first remote that has it. */
export function findRemoteTag(
  { remotes }: Pick<RepositoryState, 'remotes'>,
  name: string,
): { tag: TagRef; remote: RemoteRefs } | undefined {
  return remotes.flatMap((remote) => remote.tags.filter((tag) => tag.name === name).map((tag) => ({ tag, remote })))[0];
}

export function collectRouteEvidence(state: RepositoryState): RouteEvidence {
  const { repository, packages, unpushed, remotes } = state;
  const isOnRemote = (name: string): boolean => findRemoteTag(state, name) !== undefined;
  const isOtherRelease = (name: string): boolean => {
    const published = findRemoteTag(state, name);
    return !!published && !isAncestor(repository.root, published.tag.commit, 'HEAD');
  };
  const tags = findPackageTags(state);
  return { packages, unpushed, tags, isOnRemote: remotes.length > 0 ? isOnRemote : undefined, isOtherRelease };
}

function readDestination(
  repository: Repository,
  checkout: Checkout,
  choices: ReleaseChoices,
  reporter: Reporter,
): Pick<ReleaseState, 'destination' | 'pushTargets'> {
  if (choices.push === false || choices.tag === false) return { destination: undefined, pushTargets: [] };
  const { root } = repository;
  const remote = requirePushRemote(repository, checkout.branch, !choices.finish);
  const pushUrls = readPushUrls(root, remote, repository.readGitConfig());
  const pushTargets = pushUrls.map((address) => listRemoteRefs(root, address));
  if (choices.finish) return { destination: { remote }, pushTargets };
  const ref = findBranchToPush(repository, checkout.branch ?? '', remote, !!choices.dryRun, reporter);
  return { destination: { remote, ref }, pushTargets };
}

function addTagsOfRemotes(repository: Repository, head: string, remotes: RemoteRefs[]): VersionTag[] {
  const local = repository.readTags();
  const localNames = new Set(local.map(({ name }) => name));
  const onlyRemote = remotes.flatMap(({ tags }) => tags.filter(({ name }) => !localNames.has(name)));
  const eachOnce = new Map(onlyRemote.map((tag) => [tag.name, tag]));
  return [...local, ...markReachedTags(repository.root, head, versionTags([...eachOnce.values()]))];
}

function askRemoteOrWarn(root: string, remote: string, reporter: Reporter): RemoteRefs | undefined {
  const refs = tryOrUndefined(() => listRemoteRefs(root, remote));
  if (refs) return refs;
  reporter.warn(undefined, {
    message: `the remote "${remote}" cannot be reached, so the version and the tag are chosen without its newest tags and branches.`,
  });
  return undefined;
}

export function readReleaseState(
  repository: Repository,
  { packages, isWholeRepository }: Pick<ReleaseState, 'packages' | 'isWholeRepository'>,
  choices: ReleaseChoices,
  reporter: Reporter,
): ReleaseState {
  const { root } = repository;
  const checkout = readCheckout(repository.facts, repository.requireHead());
  const branch = choices.branch ?? checkout.branch;
  const unpushed = findOwnUnpushed({ repository, packages, branch });
  const { destination, pushTargets } = readDestination(repository, checkout, choices, reporter);

  // If nothing is pushed, the remote is asked only for what the clone cannot tell, and it need not answer.
  const currentVersions = new Set(packages.map(({ manifest }) => versionKey(manifest.version)));
  const lacksCurrentTag = (): boolean =>
    !findPackageTags({ repository, packages, branch, tags: repository.readTags() }).some(
      ({ version, reached }) => reached && currentVersions.has(version),
    );
  const source = findFetchRemote(repository, checkout.branch) ?? findPushRemote(repository, checkout.branch);
  const needsRemoteRefs = !!destination || !!unpushed || choices.bump === 'auto';
  const needsSource = source !== undefined && (needsRemoteRefs || (choices.tag !== false && lacksCurrentTag()));
  const sourceRefs =
    needsSource && !pushTargets.some(({ address }) => address === source)
      ? askRemoteOrWarn(root, source, reporter)
      : undefined;
  const remotes = sourceRefs ? [...pushTargets, sourceRefs] : pushTargets;

  return {
    repository,
    packages,
    isWholeRepository,
    checkout,
    branch,
    destination,
    pushTargets,
    remotes,
    tags: addTagsOfRemotes(repository, checkout.head, remotes),
    mayLackTags: needsSource && remotes.length === 0 && repository.facts.isShallow,
    unpushed,
  };
}

/** The tags whose commits the clone has, which a ledger needs. It fetches the last release if that is on another branch. */
export function fetchTagsForLedger(state: RepositoryState): VersionTag[] {
  const { repository, packages, tags } = state;
  const localNames = new Set(repository.readTags().map(({ name }) => name));
  const lastReleases = new Set(packages.map((pkg) => tagsOfPackage(tags, repository.loadTagOwner(pkg))[0]?.name));
  return tags.filter(({ name, reached, commit }) => {
    if (reached || localNames.has(name)) return true;
    if (!lastReleases.has(name) || repository.facts.isShallow) return false;
    const remote = findRemoteTag(state, name)?.remote;
    return !!remote && fetchObject(repository.root, remote, `refs/tags/${name}`, commit);
  });
}
