/** Tells whether `release` makes a new release, or resumes one that is committed and not published. */
import { compareVersions, versionKey } from '../../changelog/version';
import type { Unpushed } from '../../git/unpushed';
import type { VersionTag } from '../../history/tags';
import { tryOrUndefined } from '../../text/errors';
import type { VersionedPackage } from '../../workspace/editable';
import { commonVersion, NO_VERSION } from './version';
import type { ReleaseChoices, VersionFlags } from '../request';
import { findReleaseSection } from '../stamp';

export interface RouteEvidence {
  packages: VersionedPackage[];
  /** The packages' tags, in the clone and on its remote. */
  tags: VersionTag[];
  unpushed: Unpushed | undefined;
  /** It is `undefined` if no remote was asked. */
  isOnRemote: ((tag: string) => boolean) | undefined;
  /** Whether a remote has this tag on a commit that the branch lacks. */
  isOtherRelease: (tag: string) => boolean;
}

/** A release that is committed, and whose tag is not on the remote as far as is known. */
export interface WaitingRelease {
  version: string;
  /** The name of its tag, if an earlier run has made that and failed to push it. */
  unpushedTag?: string;
}

/** The version that package.xml and a stamped section agree on. It throws if the packages that have one differ. */
export function stampedVersion(packages: VersionedPackage[]): string | undefined {
  const stamped = packages.filter(
    ({ manifest, layout }) => manifest.version !== NO_VERSION && findReleaseSection(layout, manifest.version),
  );
  return stamped.length > 0 ? commonVersion(stamped) : undefined;
}

/** Whether the flags can have led to this version: `--bump minor` to 1.2.0, but not to 1.2.1. */
export function flagsFitVersion({ bump, version: requested }: VersionFlags, version: string): boolean {
  if (requested !== undefined) return requested === version;
  const [, minor, patch] = versionKey(version).split('.');
  if (bump === 'patch') return patch !== '0';
  if (bump === 'minor') return patch === '0' && minor !== '0';
  return bump !== 'major' || (patch === '0' && minor === '0');
}

function hasPendingSection({ packages }: RouteEvidence): boolean {
  return packages.some(({ layout }) => layout?.pending.length);
}

/** The release whose push has failed, if the work tree still has it. */
function findFailedPush(evidence: RouteEvidence, choices: ReleaseChoices): WaitingRelease | undefined {
  const { packages, unpushed, isOnRemote } = evidence;
  if (!unpushed) return undefined;
  const { version, tag } = unpushed;
  const orders = packages.map(({ manifest }) => compareVersions(manifest.version, version));
  if (!orders.includes(0) || orders.some((order) => order > 0)) return undefined;
  if (isOnRemote && !isOnRemote(tag)) return { version, unpushedTag: tag };
  if (!flagsFitVersion(choices, version)) return undefined;
  // The user may have pushed the tag with git, and now wants the next release. But if someone else has released this
  // version, resuming stops and says so.
  const wantsNext = (hasPendingSection(evidence) || choices.generate) && !evidence.isOtherRelease(tag);
  return wantsNext ? undefined : { version, unpushedTag: tag };
}

/** The version of package.xml, if it has its section and no published tag. */
export function findUnpublishedVersion(evidence: RouteEvidence, choices: VersionFlags = {}): string | undefined {
  const { packages, tags, isOnRemote } = evidence;
  const version = tryOrUndefined(() => stampedVersion(packages));
  if (version === undefined) return undefined;
  if (tags.some((tag) => tag.version === versionKey(version) && (isOnRemote?.(tag.name) ?? true))) return undefined;
  // The first version of a changelog can be older than the repository, and so have no tag.
  const headings = packages.flatMap(({ layout }) => layout?.releases.map(({ heading }) => heading) ?? []);
  const followsAnother = [...tags, ...headings].some((each) => compareVersions(each.version, version) < 0);
  return followsAnother || choices.version === version ? version : undefined;
}

/** The release that `release` would resume. If there is none, it makes a new one. */
export function findWaitingRelease(evidence: RouteEvidence, choices: ReleaseChoices): WaitingRelease | undefined {
  const failedPush = findFailedPush(evidence, choices);
  if (failedPush) return failedPush;
  const version = findUnpublishedVersion(evidence, choices);
  if (version === undefined || hasPendingSection(evidence)) return undefined;
  if (evidence.packages.some(({ manifest }) => manifest.version !== version)) return undefined;
  // After --no-push the clone has the tag, and the same flags mean the same release. With no tag, they mean the next.
  const isTaggedHere = evidence.tags.some((tag) => tag.version === versionKey(version));
  const meansThisOne = isTaggedHere
    ? flagsFitVersion(choices, version)
    : !choices.bump && !choices.generate && (choices.version ?? version) === version;
  return meansThisOne ? { version } : undefined;
}
