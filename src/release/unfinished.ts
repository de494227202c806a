/**
 * The one place that knows of unfinished releases. A run records its release before it writes, and removes the record
 * once it is done. A version that is stamped and has no published tag is unfinished too, with or without a record.
 */
import { compareVersions, versionKey } from '../changelog/version';
import type { Unpushed } from '../git/unpushed';
import { isDistro, namesBranch, namesDistro } from '../history/branches';
import { candidateTags, packageInTag, parseTagName, tagsOfPastReleases, type VersionTag } from '../history/tags';
import { findStampedVersion, flagsFitVersion } from './choose/version';
import type { CloneFacts, RemoteFacts } from './facts';
import type { Route } from './request';

type Evidence = CloneFacts & Pick<RemoteFacts, 'tags' | 'packageTags' | 'publishedTags'>;
type WaitingRelease = Pick<Route, 'version' | 'unpushedTag'>;

/** Each branch, and each package with tags of its own, can have an unfinished release. Its tag tells them apart. */
function namesOtherRelease({ packages, branch }: CloneFacts, name: string): boolean {
  const tag = parseTagName(name);
  if (!tag) return false;
  const distro = tag.words.find(isDistro);
  if (distro !== undefined && branch !== undefined && namesDistro(branch) && !namesBranch(distro, branch)) return true;
  return packages.every(
    ({ owner }) => packageInTag(tag, owner.siblings) !== undefined && candidateTags([tag], owner).length === 0,
  );
}

/** The recorded release that has the version of the packages, or else the newest one that can be theirs. */
export function findUnpushedRelease(facts: CloneFacts): Unpushed | undefined {
  const own = facts.recorded.filter(({ tag }) => !namesOtherRelease(facts, tag));
  return own.find(({ version }) => facts.packages.some(({ manifest }) => manifest.version === version)) ?? own[0];
}

/** What stays in the record once the release with the tag `ownTag` is done. */
export function listOtherUnpushed(facts: CloneFacts, ownTag: string | undefined): Unpushed[] {
  return facts.recorded.filter(
    ({ tag, isOnOtherBranch }) => tag !== ownTag && (isOnOtherBranch || namesOtherRelease(facts, tag)),
  );
}

/** A recorded release can have been pushed with git, or by someone else. This leaves those out. */
export function listStillUnpushed({ recorded, publishedTags }: Evidence): Unpushed[] {
  return recorded.filter(({ tag }) => !publishedTags?.has(tag));
}

/** Whether a tag is known never to have reached the remote. */
export function isOnlyInClone(facts: Evidence, name: string): boolean {
  return facts.publishedTags ? !facts.publishedTags.has(name) : findUnpushedRelease(facts)?.tag === name;
}

/** The version of package.xml, if it has its section and no published tag. */
export function findUnpublishedVersion(facts: Evidence, requested?: string): string | undefined {
  const { packages, tags, packageTags, publishedTags } = facts;
  const version = findStampedVersion(packages);
  if (version === undefined) return undefined;
  const isPublished = (tag: VersionTag): boolean =>
    tag.version === versionKey(version) && (publishedTags?.has(tag.name) ?? true);
  if (packageTags.some(isPublished)) return undefined;
  // Distributions can have released it under tags of their own. It then gets one here only if the user asks for that.
  if (requested !== version && packages.some(({ owner }) => tagsOfPastReleases(tags, owner).some(isPublished)))
    return undefined;
  // The first version of a changelog can be older than the repository, and so have no tag.
  const headings = packages.flatMap(({ layout }) => layout?.releases.map(({ heading }) => heading) ?? []);
  const followsAnother = [...packageTags, ...headings].some((each) => compareVersions(each.version, version) < 0);
  return followsAnother || requested === version ? version : undefined;
}

function hasPendingSection({ packages }: CloneFacts): boolean {
  return packages.some(({ layout }) => layout?.pending.length);
}

/** The recorded release, if the work tree still has it and the user has not gone on to the next. */
function findFailedPush(facts: Evidence): WaitingRelease | undefined {
  const { request, packages, publishedTags } = facts;
  const unpushed = findUnpushedRelease(facts);
  if (!unpushed) return undefined;
  const { version, tag } = unpushed;
  const orders = packages.map(({ manifest }) => compareVersions(manifest.version, version));
  if (!orders.includes(0) || orders.some((order) => order > 0)) return undefined;
  if (publishedTags && !publishedTags.has(tag)) return { version, unpushedTag: tag };
  if (!flagsFitVersion(request, version)) return undefined;
  // The user may have pushed the tag with git, and now wants the next release. But if someone else has released this
  // version, resuming stops and says so.
  const isOtherRelease = publishedTags?.get(tag)?.reached === false;
  const wantsNext = (hasPendingSection(facts) || request.generate) && !isOtherRelease;
  return wantsNext ? undefined : { version, unpushedTag: tag };
}

/** The release that `release` resumes. If there is none, it makes a new one. */
export function findWaitingRelease(facts: Evidence): WaitingRelease | undefined {
  const { request, packages, packageTags } = facts;
  const failedPush = findFailedPush(facts);
  if (failedPush) return failedPush;
  const version = findUnpublishedVersion(facts, request.version);
  if (version === undefined || hasPendingSection(facts)) return undefined;
  if (packages.some(({ manifest }) => manifest.version !== version)) return undefined;
  // After --no-push the clone has the tag, and the same flags mean the same release. With no tag, they mean the next.
  const meansThisOne = packageTags.some((tag) => tag.version === versionKey(version))
    ? flagsFitVersion(request, version)
    : !request.bump && !request.generate && (request.version ?? version) === version;
  return meansThisOne ? { version } : undefined;
}
