/** Tells whether `release` makes a new release, or resumes one that is committed and not published. */
import { compareVersions, versionKey } from '../changelog/version';
import type { Unpushed } from '../git/checkout';
import type { Commit } from '../git/log';
import type { VersionTag } from '../history/tags';
import { tryOrUndefined } from '../text/errors';
import { quote } from '../text/strings';
import type { VersionedPackage } from '../workspace/editable';
import { commonVersion, NO_VERSION } from './choose-version';
import type { ReleaseChoices, VersionFlags } from './options';
import { findReleaseSection } from './stamp';

export interface RouteEvidence {
  packages: VersionedPackage[];
  /** The packages' tags, in the clone and on its remote. */
  tags: VersionTag[];
  unpushed: Unpushed | undefined;
  /** It is `undefined` if no remote was asked. */
  isOnRemote: ((tag: string) => boolean) | undefined;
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
function flagsFitVersion({ bump, version: requested }: VersionFlags, version: string): boolean {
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
  // The user may have pushed the tag with git. If anything asks for a newer release, that one is meant.
  const wantsNext = hasPendingSection(evidence) || choices.generate || !flagsFitVersion(choices, version);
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

/** What was settled when a waiting release was committed. */
interface CommittedRelease {
  version: string;
  /** The date in its headings. */
  date: string | undefined;
  /** `--date`, written as in a heading. */
  requestedDate: string | undefined;
  commit: Commit;
  /** `--message`, with its placeholders filled in. */
  requestedMessage: string | undefined;
}

/** The first option that asks for another release than the one that is committed, with what that one has. */
export function findContradiction(release: CommittedRelease, choices: ReleaseChoices): string | undefined {
  const { version, date, requestedDate, commit, requestedMessage } = release;
  if (!flagsFitVersion(choices, version))
    return `${choices.version === undefined ? `--bump ${choices.bump}` : `--version ${choices.version}`} asks for another version`;
  if (requestedDate !== undefined && date !== undefined && requestedDate !== date)
    return `its sections are dated ${date}, and --date asks for ${requestedDate}`;
  if (requestedMessage !== undefined && !commit.message.startsWith(`${requestedMessage.trim().split('\n')[0]}\n`))
    return `its commit says ${quote(commit.message.split('\n')[0] ?? '')}, and --message asks for another text`;
  const isSignedOff = /^Signed-off-by: /m.test(commit.message);
  if (choices.signoff === true && !isSignedOff) return 'its commit has no Signed-off-by, which --signoff asks for';
  if (choices.signoff === false && isSignedOff) return 'its commit has Signed-off-by, which --no-signoff rules out';
  return undefined;
}
