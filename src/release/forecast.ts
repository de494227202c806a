/** What `status` shows: the version and the tag that `release` would plan, from the facts of the clone alone. */
import type { Message } from '../text/errors';
import { findIgnoredAtOtherVersion } from './choose/groups';
import type { Package, VersionFacts } from './facts';
import { findStop, note, runGuards } from './guards/guard';
import { TAG_GUARDS, VERSION_GUARDS } from './guards/registry';
import { versionsDiffer } from './guards/versions-differ';
import { findUnpublishedVersion, findUnpushedRelease } from './unfinished';

/** The version and the tag are `undefined` where `release` would stop, and a warning then says why. */
export interface Forecast {
  version: string | undefined;
  tag: string | undefined;
  /** The id of the guard that would stop it. */
  stop: string | undefined;
  messages: Message[];
}

function describeUnfinished(facts: VersionFacts): Message[] {
  const { route, packages, version } = facts;
  if (route.kind === 'resume') {
    const [first, second] = packages;
    const path = first?.hasOwnTags && !second && first.files.folder !== '.' ? ` ${first.files.folder}` : '';
    const nextStep =
      route.upTo === 'commit'
        ? `Once it is merged into its release branch, run "rep132 release --finish${path}" there.`
        : `"rep132 release${path}" tags and pushes it.`;
    return note(`${version} is stamped, but its tag does not seem to be pushed. ${nextStep}`);
  }
  const skipped = findUnpublishedVersion(facts);
  if (skipped !== undefined)
    return note(
      `${skipped} is stamped, but its tag does not seem to be pushed. "rep132 release" goes on to the next version. To tag ${skipped}, run "rep132 release --finish" first.`,
    );
  const unpushed = findUnpushedRelease(facts);
  if (!unpushed || !packages.some(({ manifest }) => manifest.version === unpushed.version)) return [];
  return note(
    `the push of ${unpushed.tag} did not finish. If the remote still lacks that tag, "rep132 release" resumes it first.`,
  );
}

function withoutStop({ severity, message, file, line }: Message): Message {
  return { severity: severity === 'error' ? 'warning' : severity, message, file, line };
}

/** `all` has every package of the repository. */
export function forecastRelease(facts: VersionFacts, all: Package[]): Forecast {
  const ofVersion = runGuards([versionsDiffer, ...VERSION_GUARDS], facts);
  // `release` takes all packages that share a tag, so it stops at their different versions before it comes to the tag.
  const leftAlone = findIgnoredAtOtherVersion(all);
  const packages = all.filter((pkg) => !leftAlone.includes(pkg));
  const sharesTag = facts.tagDoubt !== undefined && !packages.some(({ hasOwnTags }) => hasOwnTags);
  const withTag: VersionFacts = { ...facts, route: { ...facts.route, upTo: 'tag' } };
  const ofTag = findStop(ofVersion)
    ? []
    : runGuards([versionsDiffer, ...TAG_GUARDS], sharesTag ? { ...withTag, packages } : withTag);
  return {
    version: findStop(ofVersion) ? undefined : facts.version,
    tag: findStop([...ofVersion, ...ofTag]) ? undefined : facts.tag,
    stop: findStop([...ofVersion, ...ofTag])?.guard,
    messages: [...describeUnfinished(facts), ...[...ofVersion, ...ofTag].map(withoutStop)],
  };
}
