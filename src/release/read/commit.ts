/** The third round: reads the commit that a release makes or tags, and what stands in the way of its push. */
import { isAncestor } from '../../git/commits';
import { readFlagSetting } from '../../git/config';
import { listChangedFiles } from '../../git/log';
import { isSignedTag, type TagRef } from '../../git/refs';
import type { TagKind } from '../../git/write-commands';
import type { Repository } from '../../history/load/repository';
import type { Reporter } from '../../host/reporter';
import { isManifestOrChangelogPath } from '../../manifest/file-names';
import { lastPathPart } from '../../text/folders';
import { isVersionFile } from '../../version-files/build-files';
import { listBaseBranches, listRemoteBranches } from '../choose/release-branch';
import { findTagToFollow } from '../choose/tag-kind';
import type { CommitFacts, VersionFacts } from '../facts';
import { findCloneTag } from '../tags';
import { findUnpublishedVersion } from '../unfinished';
import { ExistingCommitReader } from './existing-commit';
import { fetchTag } from './fetch';
import { fetchForcePush } from './force-push';
import { readNewCommit } from './new-commit';
import { ReleaseCommitSearch } from './release-commit';
import { listWatchedPaths, readUncommitted } from './uncommitted';

function fetchTagKind(facts: VersionFacts, tag: TagRef): TagKind {
  // A tag can be signed afterwards, and "git pull" does not replace the copy that the clone has.
  const published = facts.publishedTags?.get(tag.name)?.object;
  const isInClone = published === findCloneTag(facts, tag.name)?.object;
  const object = published && (isInClone || fetchTag(facts, tag.name, published)) ? published : tag.object;
  if (object === undefined) return 'lightweight';
  return isSignedTag(facts.clone.root, object) ? 'signed' : 'annotated';
}

function fetchSigning(facts: VersionFacts): CommitFacts['signing'] {
  const { root, settings } = facts.clone;
  const isTagged = facts.route.upTo !== 'commit' && !facts.request.tagKind;
  const [previous, own] = isTagged ? [findTagToFollow(facts), findCloneTag(facts, facts.tag)] : [];
  return {
    previous: previous && fetchTagKind(facts, previous),
    own: own && fetchTagKind(facts, own),
    signsAll: readFlagSetting(root, 'tag.gpgSign', settings),
    signsAnnotated: readFlagSetting(root, 'tag.forceSignAnnotated', settings),
  };
}

async function readStamping(facts: VersionFacts, search: ReleaseCommitSearch): Promise<CommitFacts['stamping']> {
  const { route, clone, chosen, remotes } = facts;
  const commit = await search.findStamping(chosen?.commit ?? clone.head);
  if (!commit) return undefined;
  // A new release asks whether the earlier one is merged. Resuming asks whether the commit can still be dropped.
  const branches = route.kind === 'new' ? listBaseBranches(facts) : listRemoteBranches(remotes);
  const isReleaseFile = (path: string): boolean => isManifestOrChangelogPath(path) || isVersionFile(lastPathPart(path));
  const [parent] = commit.parents;
  return {
    commit,
    isPushed: branches.some((branch) => isAncestor(clone.root, commit.id, branch.commit)),
    otherFiles: parent ? listChangedFiles(clone.root, parent, commit.id).filter((path) => !isReleaseFile(path)) : [],
  };
}

async function readCommitOfRoute(
  repository: Repository,
  facts: VersionFacts,
  reporter: Reporter,
): Promise<Pick<CommitFacts, 'newCommit' | 'existing' | 'entries' | 'findings' | 'stamping'>> {
  const { route, packages, released, version } = facts;
  if (route.kind === 'new') {
    const earlier = route.upTo === 'commit' ? findUnpublishedVersion(facts) : undefined;
    const stamping = earlier
      ? await readStamping(facts, new ReleaseCommitSearch(repository, packages, earlier))
      : undefined;
    return { ...readNewCommit(repository, facts, reporter), stamping };
  }
  const search = new ReleaseCommitSearch(repository, released, version);
  const stamping = route.kind === 'resume' ? await readStamping(facts, search) : undefined;
  if (route.upTo === 'commit') return { stamping, findings: [] };
  return {
    ...(await new ExistingCommitReader(repository, facts, search, reporter).read(stamping?.commit.id)),
    stamping,
  };
}

export async function fetchCommitFacts(
  repository: Repository,
  known: VersionFacts,
  reporter: Reporter,
): Promise<CommitFacts> {
  const facts = { ...known, ...(await readCommitOfRoute(repository, known, reporter)) };
  return {
    ...facts,
    uncommitted: facts.chosen ? [] : readUncommitted(facts.clone.root, listWatchedPaths(facts)),
    forcePush: await fetchForcePush(facts),
    signing: fetchSigning(facts),
  };
}
