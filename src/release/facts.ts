/** What a release is planned from, as plain data. `read/` reads it in three rounds, and each adds to the one before. */
import type { QuotedFinding } from '../check/finding';
import type { PackageConfig } from '../config/load';
import type { Checkout } from '../git/checkout';
import type { GitConfig } from '../git/config';
import type { Commit } from '../git/log';
import type { Branch, TagRef } from '../git/refs';
import type { PlannedPush, RemoteRefs } from '../git/remote';
import type { Unpushed } from '../git/unpushed';
import type { Destination, TagKind } from '../git/write-commands';
import type { ChangeKind } from '../history/conventional';
import type { LaterTag } from '../history/load/later-tags';
import type { PackageTag, TagOwner, VersionTag } from '../history/tags';
import type { FileChange } from '../text/edit';
import type { Message } from '../text/errors';
import type { EditablePackage } from '../workspace/editable';
import type { Difference } from './compare';
import type { Request, Route } from './request';

export interface Package extends EditablePackage {
  config: PackageConfig;
  owner: TagOwner;
  /** Its tags name it, as `sonar-1.0.0` does. */
  hasOwnTags: boolean;
  /** Its package.xml and its changelog, from the root. */
  gitPaths: { manifest: string; changelog: string };
}

export interface Clone extends Checkout {
  isShallow: boolean;
  /** A merge, a rebase or a cherry-pick is in progress. */
  isOperationUnfinished: boolean;
  tags: TagRef[];
  branches: Branch[];
  remoteUrls: Map<string, string>;
  settings: GitConfig;
}

export interface CloneFacts {
  request: Request;
  clone: Clone;
  /** The packages that are released together, as the work tree has them. */
  packages: Package[];
  /** The other packages of the repository, without those under `ignore`. */
  otherPackages: { owner: TagOwner; configFile: string | undefined; hasMarkers: boolean }[];
  /** Whether `packages` is meant to be all of the repository. */
  isWholeRepository: boolean;
  /** The release branch: that of `--branch`, or else the one that is checked out. */
  branch: string | undefined;
  /** For `--commit`: that commit, and the packages as it has them. */
  chosen?: { commit: string; packages: Package[] };
  /** The releases whose push has not succeeded, newest first. */
  recorded: (Unpushed & { isOnOtherBranch: boolean })[];
  /** What drafting and the other readers have reported. */
  messages: Message[];
}

export interface Push extends Destination {
  isMirror: boolean;
  /** What `git push` would do. It is asked only if the release pushes its branch. */
  planned: PlannedPush | undefined;
  /** What each URL has that the remote pushes to. */
  targets: RemoteRefs[];
  /** The commit of the pushed branch, on each target that has the branch. */
  tips: { remote: RemoteRefs; commit: string; isInHead: boolean }[];
  /** For the question: the URLs, without their passwords. */
  urlsToShow: string[];
}

/** The first round: the clone, and what its remote says. */
export interface RemoteFacts extends CloneFacts {
  route: Route;
  /** It is `undefined` if nothing is pushed, or if there is no remote to push to. */
  push: Push | undefined;
  /** The remotes that have answered: those that a push goes to, and the one that the branch fetches from. */
  remotes: RemoteRefs[];
  /** A remote that has not answered, with git's error. */
  unreachable?: { address: string; error: string; isPushedTo: boolean };
  /** The version tags of the clone, and those that only a remote has. */
  tags: VersionTag[];
  /** Those of `tags` that are past releases of the packages, each package's newest first. */
  packageTags: PackageTag[];
  /** The tags that a remote has, by name. It is `undefined` if that is not known. */
  publishedTags: Map<string, TagRef> | undefined;
  /** The tips of the branches that lack the previous release. It is read only on a branch with an unusual name. */
  tipsWithoutPreviousRelease: Set<string>;
  /** If `--generate` has found nothing to release: how many commits changed no package. */
  outsideCount?: number;
}

/** How the entries of a release match its commits. */
export interface Entries {
  /** The commits that no section lists. `isInEarlierTag` is set if the tag of an earlier run has the commit. */
  unlisted: { commit: Commit; needsEntry: boolean; isInEarlierTag: boolean; isReleaseCommit: boolean }[];
  /** It is `false` if a shallow clone can hide more such commits. */
  isComplete: boolean;
  /** The sections have markers of `generate`, or had them until they were stamped. */
  hadMarkers: boolean;
  /** The commit of a committed release added entries, as `release --generate` does. */
  addedByReleaseCommit: boolean;
  /** Some entries of a committed release are the subjects of its commits. */
  hasSubjects: boolean;
  /** How many commits changed no package. */
  outsideCount: number;
}

export interface ReleaseBranch {
  name: string;
  commit: string;
  /** The one in its package.xml. */
  version: string;
}

/** The releases of the repository, across its branches. The next version, and all advice on it, are read from this. */
export interface Releases {
  /** The version of this branch's last release, wherever its tag is. */
  last: string | undefined;
  /** The higher tags that this branch got after the release of the version in package.xml, newest first. */
  laterTags: LaterTag[];
  /** The other release branches. One is listed twice if the clone and the remote have it at different commits. */
  branches: ReleaseBranch[];
  /** The packages' tags by their series, from this branch's series on. Each list is newest first. */
  series: Map<string, PackageTag[]>;
}

/** The newest tag in a series, which this branch has not made, and the branch that has, if that is known. */
export interface SharedSeries {
  tag: PackageTag;
  branch: string | undefined;
}

/** What decides `--bump auto`. */
export interface AutoBump {
  /** The oldest commit of the largest kind of change. */
  change: { commit: Commit; kind: ChangeKind } | undefined;
  lacksCommits: boolean;
  lacksFiles: boolean;
}

/** The newest commit of a remote's branch, compared with the release. */
export interface BranchTip {
  name: string;
  commit: string;
  /** How many commits of HEAD it lacks. */
  lackingCount: number;
  hasPackages: boolean;
  /** The version of its packages, if that has a stamped section. */
  version: string | undefined;
  differences: Difference[];
}

/** The tag of this release, if the remote has it already. */
export interface PublishedTag {
  name: string;
  commit: string;
  remote: RemoteRefs;
  isInHead: boolean;
  /** The clone has its commit, or could fetch it. */
  isFetched: boolean;
  differences: Difference[];
  findings: QuotedFinding[];
  /** The commits that its pull request got after the tag was made. */
  lacking: Commit[];
  /** In how many files it differs from HEAD. It is read only if HEAD does not reach the tag. */
  otherFileCount: number;
  /** For `--finish`: the checked-out branch on the remotes, where that is not at HEAD. */
  branchTips: BranchTip[];
}

/** The second round: the version and the tag. */
export interface VersionFacts extends RemoteFacts {
  version: string;
  /** The packages that get or have the version. With `--generate`, their changelogs have the drafted entries. */
  released: Package[];
  /** The name of the tag. If the evidence does not settle it, `tagDoubt` says why. */
  tag: string | undefined;
  tagDoubt?: string;
  /** It is `false` if git does not allow that name. */
  isTagValid: boolean;
  releases: Releases;
  /** It is set if `version` is in the series of another branch. */
  sharedSeries?: SharedSeries;
  /** The tag exists, and HEAD lacks it while this branch is behind the remote. */
  isTagToPull?: boolean;
  /** The remote's default branch, if this branch is only a copy of it. */
  trailedBranch?: string;
  auto?: AutoBump;
  entries?: Entries;
  published?: PublishedTag;
}

interface NewCommitFacts {
  changes: FileChange[];
  /** The files of `changes` from the root, and those of them that git does not track yet. */
  paths: string[];
  created: string[];
  /** The changelogs, from the root, whose uncommitted edits go into the commit. */
  editedPaths: string[];
  /** The manifests that HEAD has, and the work tree lacks. */
  missingManifests: string[];
}

/** The commit on the first-parent history of HEAD that brought a release in. */
export interface Landing extends Commit {
  committerEmail: string;
}

export interface ExistingCommitFacts {
  /** The commit that gets the tag, with the packages as it has them. */
  commit: string;
  packages: EditablePackage[];
  /** Why that is a later commit than the release commit, if it is. */
  reason?: string;
  releaseCommit: string;
  /** It is `undefined` with `--commit`. */
  landing: Landing | undefined;
  isInHead: boolean;
  /** The commits of HEAD that `commit` lacks, without merges, and whether any of them was made in this clone. */
  laterCommits: Commit[];
  leavesCommitsOut: boolean;
  madeAfterFailedPush: Commit[];
  /** For `--commit`: how HEAD differs from the release. */
  differencesAtHead: Difference[];
  /** For `--finish`: whether a release branch has the commit. If none has, another remote can have it. */
  isMerged?: boolean;
  mergedOnRemote?: string;
  /** The remote's branch that has the release, or should have it. It is read only if it can differ from the release. */
  remoteTip?: BranchTip & { hasStamping?: boolean };
}

/** The commits of HEAD that the pushed branch once had on the remote, and has no more. The newest comes first. */
export interface ForcePush {
  tip: string;
  removed: Commit[];
  /** The commits of HEAD that it never had. */
  own: Commit[];
}

/** The third round: the commit that is planned or chosen. */
export interface CommitFacts extends VersionFacts {
  newCommit?: NewCommitFacts;
  existing?: ExistingCommitFacts;
  /** The commit that stamped the version which the work tree has, and the other files that it changed. */
  stamping?: { commit: Commit; isPushed: boolean; otherFiles: string[] };
  /** The files that the release reads or writes, and that are not committed. `git status` does not show a hidden one. */
  uncommitted: { file: string; isHidden: boolean }[];
  /** What the gate finds in the commit. */
  findings: QuotedFinding[];
  forcePush?: ForcePush;
  /** The kinds of the previous tag and of the clone's own tag for this release, and git's settings for signing. */
  signing: { previous?: TagKind; own?: TagKind; signsAll: boolean; signsAnnotated: boolean };
}

export type Facts = RemoteFacts | VersionFacts | CommitFacts;
