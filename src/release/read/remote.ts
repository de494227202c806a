/** Asks the remote for its branches and tags, and git for what `git push` would do. That settles the route. */
import { versionKey } from '../../changelog/version';
import { findForkPoint, isAncestor } from '../../git/commits';
import { readFlagSetting } from '../../git/config';
import { listBranchTipsWithout, markReachedTags, type TagRef } from '../../git/refs';
import { listRemoteRefs, readPlannedPush, readPushUrls, readPushUrlsToShow, type RemoteRefs } from '../../git/remote';
import { tagsOfPackage, versionTags, type PackageTag, type VersionTag } from '../../history/tags';
import { tryOrError, UserError } from '../../text/errors';
import { branchName, findFetchRemote, findPushRemote, listPushedRefs, targetBranch } from '../choose/destination';
import { isKnownReleaseBranch } from '../choose/release-branch';
import { chooseRoute } from '../choose/route';
import type { CloneFacts, Push, RemoteFacts } from '../facts';
import { findUnpushedRelease } from '../unfinished';

type Answers = Pick<RemoteFacts, 'push' | 'remotes' | 'unreachable' | 'publishedTags'>;

function listPackageTags({ packages }: CloneFacts, tags: VersionTag[]): PackageTag[] {
  return packages.flatMap(({ owner }) => tagsOfPackage(tags, owner));
}

function hasCurrentVersion({ packages }: CloneFacts, { version }: VersionTag): boolean {
  return packages.some(({ owner }) => owner.version === version);
}

function addAnswers(facts: CloneFacts, answers: Answers): RemoteFacts {
  const inClone = new Set(facts.clone.tags.map(({ name }) => name));
  const onlyRemote = [...(answers.publishedTags?.values() ?? [])].filter(({ name }) => !inClone.has(name));
  const tags = versionTags([...facts.clone.tags, ...onlyRemote]);
  const known = { ...facts, ...answers, tags, packageTags: listPackageTags(facts, tags) };
  const route = chooseRoute(known);

  const branch = targetBranch(known);
  const previous = known.packageTags.find(({ version }) => !route.version || version !== versionKey(route.version));
  const isUnusual = branch !== undefined && !isKnownReleaseBranch(known, branch);
  const tips = isUnusual && previous?.reached ? listBranchTipsWithout(facts.clone.root, previous.commit) : [];
  return { ...known, route, tipsWithoutPreviousRelease: new Set(tips) };
}

/** If several remotes have a tag of one name, the first counts. */
function readPublishedTags({ clone }: CloneFacts, remotes: RemoteRefs[]): Map<string, TagRef> {
  const tags = [...new Map([...remotes].reverse().flatMap(({ tags }) => tags.map((tag) => [tag.name, tag]))).values()];
  const isReached = new Map(clone.tags.map(({ commit, reached }) => [commit, reached]));
  const unknown = versionTags(tags).filter(({ commit }) => !isReached.has(commit));
  for (const { commit, reached } of markReachedTags(clone.root, clone.head, unknown)) isReached.set(commit, reached);
  return new Map(tags.map((tag) => [tag.name, { ...tag, reached: isReached.get(tag.commit) ?? false }]));
}

function readPush({ request, clone }: CloneFacts, remote: string, targets: RemoteRefs[]): Push {
  const { root, head, branch, settings } = clone;
  const pushesBranch = request.route.kind !== 'finish' && branch !== undefined;
  const planned = pushesBranch ? readPlannedPush(root) : undefined;
  const ref =
    planned && (listPushedRefs(clone, planned).find((to) => to.startsWith('refs/heads/')) ?? `refs/heads/${branch}`);
  const tips = targets.flatMap((target) => {
    const commit = ref && target.branches.get(branchName(ref));
    return commit ? { remote: target, commit, isInHead: isAncestor(root, commit, head) } : [];
  });
  const isMirror = readFlagSetting(root, `remote.${remote}.mirror`, settings);
  return {
    remote,
    ref,
    isMirror,
    planned,
    targets,
    tips,
    urlsToShow: request.canAsk ? readPushUrlsToShow(root, remote) : [],
  };
}

/** If nothing is pushed, the remote is asked only for what the clone cannot tell. */
function needsRemote(facts: CloneFacts): boolean {
  const { route, bump } = facts.request;
  if (route.upTo === 'push' || bump === 'auto' || findUnpushedRelease(facts)) return true;
  const isLastRelease = (tag: VersionTag): boolean => tag.reached && hasCurrentVersion(facts, tag);
  return route.upTo === 'tag' && !listPackageTags(facts, versionTags(facts.clone.tags)).some(isLastRelease);
}

export function fetchRemoteFacts(facts: CloneFacts): RemoteFacts {
  const { request, clone } = facts;
  const pushRemote = request.route.upTo === 'push' ? findPushRemote(clone) : undefined;
  const pushUrls = pushRemote === undefined ? [] : readPushUrls(clone.root, pushRemote, clone.settings);
  const source = needsRemote(facts) ? (findFetchRemote(clone) ?? findPushRemote(clone)) : undefined;
  const remotes: RemoteRefs[] = [];
  let unreachable: RemoteFacts['unreachable'];
  for (const address of new Set(source === undefined ? pushUrls : [...pushUrls, source])) {
    const answer = tryOrError(() => listRemoteRefs(clone.root, address));
    if (answer instanceof UserError) {
      unreachable = { address, error: answer.message, isPushedTo: pushUrls.includes(address) };
      break;
    }
    remotes.push(answer);
  }
  const targets = remotes.filter(({ address }) => pushUrls.includes(address));
  const push = pushRemote === undefined || unreachable?.isPushedTo ? undefined : readPush(facts, pushRemote, targets);
  const publishedTags = remotes.length > 0 ? readPublishedTags(facts, remotes) : undefined;
  return addAnswers(facts, { push, remotes, unreachable, publishedTags });
}

/** A tag that was made here seems to be pushed once a remote's branch has its commit. */
function seemsPushed(facts: CloneFacts, { name, commit, reached }: TagRef): boolean {
  const { root, branch, branches } = facts.clone;
  const remoteBranches = branches.filter(({ remote }) => remote !== undefined);
  const sameNamed = remoteBranches.filter((each) => each.name === branch);
  // --no-push leaves no record, but its tag is on a commit that this branch has, or had before a rebase.
  const mayBeFromNoPush =
    sameNamed.length > 0 && (reached || findForkPoint(root, `refs/heads/${branch}`, commit) === commit);
  if (name !== findUnpushedRelease(facts)?.tag && !mayBeFromNoPush) return true;
  const tips = new Set([...sameNamed, ...remoteBranches].map((each) => each.commit));
  return [...tips].some((tip) => isAncestor(root, commit, tip));
}

/** For the commands that ask no remote, such as `status`: the remote-tracking branches answer in place of the remote. */
export function readLastFetchedFacts(facts: CloneFacts): RemoteFacts {
  const current = listPackageTags(facts, versionTags(facts.clone.tags)).filter((tag) => hasCurrentVersion(facts, tag));
  const inDoubt = new Set([findUnpushedRelease(facts)?.tag, ...current.map(({ name }) => name)]);
  const published = facts.clone.tags.filter((tag) => !inDoubt.has(tag.name) || seemsPushed(facts, tag));
  return addAnswers(facts, {
    push: undefined,
    remotes: [],
    publishedTags: new Map(published.map((tag) => [tag.name, tag])),
  });
}
