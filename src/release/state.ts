/** The one look at a repository and its remote that a release is planned from. */
import { versionKey } from '../changelog/version';
import { readCheckout, readUnpushed, type Checkout, type Unpushed } from '../git/checkout';
import { isShallow } from '../git/commits';
import { markReachedTags, type TagRef } from '../git/refs';
import { fetchObject, listRemoteRefs, readPushUrls, type RemoteRefs } from '../git/remote';
import type { Destination } from '../git/write';
import type { Repository } from '../history/load/repository';
import { tagsOfPackage, versionTags, type VersionTag } from '../history/tags';
import { tryOrUndefined } from '../text/errors';
import type { EditablePackage } from '../workspace/editable';
import { branchDestination, fetchRemoteOf, pushRemoteOf, tagDestination } from './load/destination';

export interface ReleaseSnapshot {
  repository: Repository;
  checkout: Checkout;
  packages: EditablePackage[];
  /** The branch that releases are made from: that of `--branch`, or else the one that is checked out. */
  branch: string | undefined;
  /** Nothing where nothing is pushed. */
  destination: Destination | undefined;
  /** What a push goes to. */
  targets: RemoteRefs[];
  /** Those, and the remote that the branch fetches from. Empty if none was asked. */
  remotes: RemoteRefs[];
  /** Those of the clone, and those that only a remote has. */
  tags: VersionTag[];
  /** Whether there can be tags that are not known here. */
  mayLackTags: boolean;
  unpushed: Unpushed | undefined;
}

export interface SnapshotRequest {
  pushes: 'branch' | 'tag' | 'nothing';
  makesTag: boolean;
  branch?: string;
}

export function takeSnapshot(
  repository: Repository,
  packages: EditablePackage[],
  { pushes, makesTag, branch: named }: SnapshotRequest,
): ReleaseSnapshot {
  const { root } = repository;
  const checkout = readCheckout(root);
  const settings = repository.readGitConfig();
  const branch = named ?? checkout.branch;
  const unpushed = readUnpushed(checkout);
  const destination =
    pushes === 'nothing'
      ? undefined
      : (pushes === 'tag' ? tagDestination : branchDestination)(settings, checkout.branch);
  const targets = destination
    ? readPushUrls(root, destination.remote).map((address) => listRemoteRefs(root, address, destination.remote))
    : [];

  // With nothing to push, the remote is asked only for what the clone cannot tell, and need not answer.
  const isTagged = (own: EditablePackage): boolean =>
    tagsOfPackage(repository.readTags(), repository.loadTagOwner(own, branch)).some(
      ({ version }) => version === versionKey(own.manifest.version),
    );
  const source = fetchRemoteOf(settings, checkout.branch) ?? pushRemoteOf(settings, checkout.branch);
  const wanted =
    source !== undefined && source !== '.' && (destination || unpushed || (makesTag && !packages.some(isTagged)));
  const asked =
    wanted && !targets.some(({ address }) => address === source)
      ? tryOrUndefined(() => listRemoteRefs(root, source))
      : undefined;
  const remotes = asked ? [...targets, asked] : targets;

  const known = new Set(repository.readTags().map(({ name }) => name));
  const remoteOnly = new Map<string, TagRef>(
    remotes.flatMap(({ tags }) => tags.filter(({ name }) => !known.has(name)).map((tag) => [tag.name, tag])),
  );
  const tags = [
    ...repository.readTags(),
    ...markReachedTags(root, checkout.head, versionTags([...remoteOnly.values()])),
  ];
  const mayLackTags = !!wanted && remotes.length === 0 && isShallow(root);
  return { repository, checkout, packages, branch, destination, targets, remotes, tags, mayLackTags, unpushed };
}

/** The tag of this name, on the first remote that has it. */
export function remoteTag(
  { remotes }: Pick<ReleaseSnapshot, 'remotes'>,
  name: string,
): { tag: TagRef; remote: RemoteRefs } | undefined {
  return remotes.flatMap((remote) => remote.tags.filter((tag) => tag.name === name).map((tag) => ({ tag, remote })))[0];
}

/** The tags whose commits the clone has, which a ledger can go by. It fetches the last release if that is on another branch. */
export function tagsAtHand(snapshot: ReleaseSnapshot): VersionTag[] {
  const { repository, packages, tags } = snapshot;
  const local = new Set(repository.readTags().map(({ name }) => name));
  const last = new Set(packages.map((own) => tagsOfPackage(tags, repository.loadTagOwner(own))[0]?.name));
  return tags.filter(({ name, reached, commit }) => {
    if (reached || local.has(name)) return true;
    const { remote } = (last.has(name) && !isShallow(repository.root) && remoteTag(snapshot, name)) || {};
    return !!remote && fetchObject(repository.root, remote, `refs/tags/${name}`, commit);
  });
}
